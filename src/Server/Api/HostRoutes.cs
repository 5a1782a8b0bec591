using System.Text.Json.Nodes;
using Hemivar.Server.Jobs;
using Hemivar.Server.Laws;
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
public sealed record HostStatus(string Version, string User, bool Admin, long DiskBytes, int Running, int Waiting, bool Slurm, Limits Limits);

/// <summary>The routes that tell about the host itself: its state and its laws.</summary>
internal sealed class HostRoutes(HostSettings settings, JobStore store, Scheduler scheduler, LawShelf laws)
{
    public void MapTo(IEndpointRouteBuilder api)
    {
        var host = api.MapGroup("").WithTags("Host");
        host.MapGet("/status", Status).Named("getStatus", "Who you are, how busy the host is, and its limits.");
        host.MapGet("/laws", LawsAsync).Named("listLaws", "The installed laws, as 'hemivar laws --json' lists them.").Produces<List<JsonObject>>();
        host.MapGet("/laws/graphs/{file}", GraphAsync).Named("getLawGraph", "A law's graph, by the 'graph' of its entry in the list.").Produces<string>(contentType: "image/svg+xml");
    }

    private HostStatus Status(Caller caller) =>
        new(LabHost.Version, caller.User, caller.Admin, store.BytesOf(caller.User), scheduler.Running, store.Waiting(owner: null), settings.UseSlurm, settings.Limits);

    private async Task<ContentHttpResult> LawsAsync() => TypedResults.Text((await laws.ListAsync()).Json, "application/json; charset=utf-8");

    private async Task<ContentHttpResult> GraphAsync(string file) => TypedResults.Text(
        (await laws.ListAsync()).Graphs.GetValueOrDefault(file) ?? throw RefusalException.NotFound($"No law has the graph '{file}'."),
        "image/svg+xml; charset=utf-8");
}
