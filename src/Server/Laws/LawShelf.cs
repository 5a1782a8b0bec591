using System.Diagnostics;
using Hemivar.Server.Running;
using Hemivar.Server.Storage;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace Hemivar.Server.Laws;

/// <summary>What <c>hemivar laws --json</c> printed, and the SVG graphs by their file names.</summary>
internal sealed record LawListing(string Json, IReadOnlyDictionary<string, string> Graphs);

/// <summary>The installed laws. A child process lists them, so no plugin's code runs in the host; it is asked again when a plugin folder changes.</summary>
internal sealed class LawShelf(HostSettings settings, DataFolder data, ILogger logger)
{
    private static readonly TimeSpan TimeLimit = TimeSpan.FromMinutes(2);
    private static readonly EnumerationOptions Subfolders = new() { RecurseSubdirectories = true, MaxRecursionDepth = 6 };

    private readonly Lock gate = new();
    private (string Stamp, Task<LawListing> Listing)? known;

    public Task<LawListing> ListAsync()
    {
        var stamp = Stamp();
        lock (gate)
        {
            if (known?.Stamp != stamp || known.Value.Listing.IsFaulted)
            {
                var previous = known?.Listing ?? Task.CompletedTask;
                known = (stamp, Task.Run(() => AskAsync(previous)));
            }

            return known.Value.Listing;
        }
    }

    private static RefusalException Unavailable(string cause) =>
        new(StatusCodes.Status503ServiceUnavailable, "laws-unavailable", $"The laws could not be listed: {cause} Tell the administrator; a plugin may be at fault.");

    private string Stamp() => string.Join('\n',
        from path in settings.PluginFolders
        from file in Directory.Exists(path) ? new DirectoryInfo(path).EnumerateFiles("*", Subfolders) : [new FileInfo(path)]
        let target = file.LinkTarget is null ? file : (FileInfo)file.ResolveLinkTarget(returnFinalTarget: true)!
        where target.Exists
        select $"{file.FullName} {target.Length} {target.LastWriteTimeUtc.Ticks}");

    private async Task<LawListing> AskAsync(Task previous)
    {
        // Both would draw into the same folder.
        await previous.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var folder = Directory.CreateDirectory(data.LawsFolder);
        Array.ForEach(folder.GetFiles(), file => file.Delete());

        using var process = settings.Solver.For(folder.FullName, "laws", "--json", "--graphs", folder.FullName).Start();
        using var lifeline = process.StandardInput;
        var (json, warnings) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await WatchAsync(process);
        if ((await warnings).Trim() is { Length: > 0 } text)
        {
            logger.LawsWarned(text);
        }

        return process.ExitCode == 0
            ? new LawListing(await json, folder.GetFiles("*.svg").ToDictionary(file => file.Name, file => File.ReadAllText(file.FullName)))
            : throw Unavailable($"'hemivar laws' ended with status {process.ExitCode}.");
    }

    private async Task WatchAsync(Process process)
    {
        var clock = Stopwatch.StartNew();
        var ended = process.WaitForExitAsync();
        while (await Task.WhenAny(ended, Task.Delay(LocalRunner.WatchInterval)) != ended)
        {
            if (clock.Elapsed > TimeLimit || ProcessTree.ResidentBytes(process.Id) > Math.Max(settings.Limits.JobMemoryBytes, 1L << 30))
            {
                ProcessTree.Kill(process);
                throw Unavailable("'hemivar laws' took too much time or memory.");
            }
        }
    }
}
