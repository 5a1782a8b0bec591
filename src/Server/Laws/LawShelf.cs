using System.Diagnostics;
using Hemivar.Server.Running;
using Hemivar.Server.Storage;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace Hemivar.Server.Laws;

/// <summary>What <c>hemivar laws --json</c> printed, and the SVG graphs by their file names.</summary>
internal sealed record LawListing(string Json, IReadOnlyDictionary<string, string> Graphs);

/// <summary>
/// The laws that a member's jobs can use. A child process lists them, so no plugin's code runs in the host. It is asked once
/// for each set of approved offers, and again when a plugin folder changes.
/// </summary>
internal sealed class LawShelf(HostSettings settings, DataFolder data, OfferStore offers, ILogger logger)
{
    /// <summary>The compiler needs this much, however little a job may take.</summary>
    private const long LeastMemory = 1L << 30;

    /// <summary>More than a lab has members; beyond that the listings are of offers that no longer serve.</summary>
    private const int MostListings = 100;

    private static readonly TimeSpan TimeLimit = TimeSpan.FromMinutes(2);
    private static readonly EnumerationOptions Subfolders = new() { RecurseSubdirectories = true, MaxRecursionDepth = 6 };

    private readonly Lock gate = new();
    private readonly Dictionary<string, Task<LawListing>> byOffers = [];
    private string? stampOfFolders;
    private Task latest = Task.CompletedTask;

    public Task<LawListing> ListAsync(string user)
    {
        var (stamp, serving) = (Stamp(), offers.Serving(user));
        var key = string.Join(' ', serving.Select(offer => offer.Id));
        lock (gate)
        {
            if (stamp != stampOfFolders || byOffers.Count > MostListings)
            {
                stampOfFolders = stamp;
                byOffers.Clear();
            }

            if (byOffers.GetValueOrDefault(key) is null or { IsFaulted: true })
            {
                var previous = latest;
                latest = byOffers[key] = Task.Run(() => AskAsync(serving, previous));
            }

            return byOffers[key];
        }
    }

    private static RefusalException Unavailable(string cause) => new(
        StatusCodes.Status503ServiceUnavailable,
        "laws-unavailable",
        $"The laws could not be listed: {cause} Tell the administrator; a plugin may be at fault.");

    private string Stamp() => string.Join('\n',
        from path in settings.PluginFolders
        from file in Directory.Exists(path) ? new DirectoryInfo(path).EnumerateFiles("*", Subfolders) : [new FileInfo(path)]
        let target = file.LinkTarget is null ? file : (FileInfo)file.ResolveLinkTarget(returnFinalTarget: true)!
        where target.Exists
        select $"{file.FullName} {target.Length} {target.LastWriteTimeUtc.Ticks}");

    private async Task<LawListing> AskAsync(List<Offer> serving, Task previous)
    {
        // Both would draw into the same folder.
        await previous.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var folder = Directory.CreateDirectory(data.LawsFolder);
        Array.ForEach(folder.GetFiles(), file => file.Delete());
        var offered = Path.Combine(folder.FullName, "offered");
        offers.WriteTo(offered, serving);

        var launch = Launch.Of(settings.Solver, folder.FullName, ["laws", "--json", "--graphs", folder.FullName]);
        launch.Environment[JobVariables.OfferedLaws] = offered;
        using var process = launch.Start();
        using var lifeline = process.StandardInput;
        var (json, warnings) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await WatchAsync(process);
        if ((await warnings).Trim() is { Length: > 0 } text)
        {
            logger.LawsWarned(text);
        }

        if (process.ExitCode != 0)
        {
            throw Unavailable($"'hemivar laws' ended with status {process.ExitCode}.");
        }

        return new(await json, folder.GetFiles("*.svg").ToDictionary(file => file.Name, file => File.ReadAllText(file.FullName)));
    }

    private async Task WatchAsync(Process process)
    {
        var clock = Stopwatch.StartNew();
        var ended = process.WaitForExitAsync();
        var mostMemory = Math.Max(settings.Limits.JobMemoryBytes, LeastMemory);
        while (await Task.WhenAny(ended, Task.Delay(LocalRunner.WatchInterval)) != ended)
        {
            if (clock.Elapsed > TimeLimit || ProcessTree.ResidentBytes(process.Id) > mostMemory)
            {
                ProcessTree.Kill(process);
                throw Unavailable("'hemivar laws' took too much time or memory.");
            }
        }
    }
}
