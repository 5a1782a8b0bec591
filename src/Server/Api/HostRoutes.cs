using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Hemivar.Server.Jobs;
using Hemivar.Server.Laws;
using Hemivar.Server.Queue;
using Hemivar.Server.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace Hemivar.Server.Api;

/// <summary>The host as one user sees it.</summary>
/// <param name="Version">Hemivar's version on the host.</param>
/// <param name="User">The token's owner.</param>
/// <param name="Admin">Whether the token sees every user's jobs.</param>
/// <param name="DiskBytes">What the user's jobs take.</param>
/// <param name="Running">Jobs of all users that run, or are with Slurm.</param>
/// <param name="Waiting">Jobs of all users in the host's queue.</param>
/// <param name="Slurm">Whether jobs go to Slurm.</param>
/// <param name="Limits">What a job and a user may take.</param>
public sealed record HostStatus(
    string Version, string User, bool Admin, long DiskBytes, int Running, int Waiting, bool Slurm, Limits Limits)
{
    /// <summary>Why the queue is held; null if it is not.</summary>
    public string? Trouble { get; init; }

    /// <summary>For an administrator, the offered laws that wait for a decision.</summary>
    public int PendingOffers { get; init; }

    /// <summary>The options that a job may carry.</summary>
    public IReadOnlyList<JobOption> Options { get; init; } = JobOption.All;
}

/// <summary>The routes that tell about the host itself: its state, its use and its laws.</summary>
internal sealed class HostRoutes(
    HostSettings settings, JobStore store, OfferStore offers, Scheduler scheduler, Disk disk, LawShelf laws)
{
    public void MapTo(IEndpointRouteBuilder api)
    {
        var host = api.MapGroup("").WithTags("Host");
        host.MapGet("/status", Status).Named("getStatus", "Who you are, how busy the host is, and its limits.");
        host.MapGet("/usage", Usage).Named("getUsage", "Your jobs, disk space and time. An administrator gets each member's.");
        host.MapGet("/laws", LawsAsync).Named("listLaws", "The laws that your jobs can use, as 'hemivar laws --json' lists them.")
            .Produces<List<JsonObject>>();
        host.MapGet("/laws/graphs/{file}", GraphAsync)
            .Named("getLawGraph", "A law's graph, by the 'graph' of its entry in the list.")
            .Produces<string>(contentType: "image/svg+xml");
    }

    /// <summary>
    /// For a monitor, which has no token: status 200 while jobs can start, and 503 with the cause while they cannot.
    /// </summary>
    public Task HealthAsync(HttpContext context)
    {
        var trouble = Trouble();
        context.Response.StatusCode = trouble is null ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
        return context.Response.WriteAsJsonAsync(new Health(trouble is null ? "ok" : "held", trouble));
    }

    private string? Trouble() => disk.Trouble() ?? scheduler.DatabaseTrouble;

    private HostStatus Status(Caller caller) => new(
        HostSettings.Version, caller.User, caller.Admin, store.BytesOf(caller.User),
        scheduler.Running, store.Waiting(owner: null), settings.UseSlurm, settings.Limits)
    {
        Trouble = Trouble(),
        PendingOffers = caller.Admin ? offers.Pending() : 0,
    };

    private List<Usage> Usage(Caller caller) => store.UsageByMember().FindAll(usage => caller.Admin || usage.User == caller.User);

    private async Task<ContentHttpResult> LawsAsync(Caller caller) =>
        TypedResults.Text((await laws.ListAsync(caller.User)).Json, "application/json; charset=utf-8");

    private async Task<ContentHttpResult> GraphAsync(Caller caller, string file) =>
        (await laws.ListAsync(caller.User)).Graphs.TryGetValue(file, out var graph)
            ? TypedResults.Text(graph, "image/svg+xml; charset=utf-8")
            : throw RefusalException.NotFound($"No law has the graph '{file}'.");

    private sealed record Health(
        string Status, [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Message);
}
