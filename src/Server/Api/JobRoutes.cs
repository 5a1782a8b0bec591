using System.ComponentModel;
using System.Diagnostics;
using Hemivar.Server.Jobs;
using Hemivar.Server.Queue;
using Hemivar.Server.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace Hemivar.Server.Api;

/// <summary>The routes that submit, follow, cancel and delete jobs.</summary>
internal sealed class JobRoutes(JobStore store, Scheduler scheduler, Intake intake, Limits limits, CancellationToken shutdown)
{
    /// <summary>Below the minute after which proxies give up on an answer.</summary>
    private const double LongestWaitSeconds = 30;

    // A log is looked at often at first, so that a small job seems immediate, and then ever less.
    private const int ShortestPauseMilliseconds = 50;
    private const int LongestPauseMilliseconds = 500;

    public void MapTo(IEndpointRouteBuilder api)
    {
        var jobs = api.MapGroup("/jobs").WithTags("Jobs");
        jobs.MapPost("", SubmitAsync).Named("submitJob", "Submit a case with its files.")
            .AddOpenApiOperationTransformer(OpenApiDescription.DescribeSubmission);
        jobs.MapGet("", List).Named("listJobs", "Your jobs, the newest first. An administrator gets everyone's.");
        jobs.MapDelete("", DeleteMany).Named("deleteJobs", "Delete several jobs that have ended. Give state, older_than or all.");
        jobs.MapGet("/{id}", Show).Named("getJob", "One job.");
        jobs.MapDelete("/{id}", Delete).Named("deleteJob", "Delete a job that has ended, with its files.");
        jobs.MapPost("/{id}/cancel", CancelAsync).Named("cancelJob", "Cancel a job. One that has ended stays as it is.");
        jobs.MapGet("/{id}/log", FollowAsync)
            .Named("followJob", "The job with its standard error from a position on: progress, warnings and errors.");
    }

    private static RefusalException BadRequest(string message) => RefusalException.BadRequest("bad-request", message);

    private static JobState? StateOf(string? word) => word is null ? null
        : ApiJson.FromWord<JobState>(word)
            ?? throw BadRequest($"'{word}' is not a state. The states are {ApiJson.Words<JobState>()}.");

    private async Task<Created<Job>> SubmitAsync(Caller caller, HttpContext context)
    {
        var body = context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>();
        body.MaxRequestBodySize = limits.UploadBytes + Upload.MostOverheadBytes;
        var job = await intake.AcceptAsync(caller.User, context.Request);
        return TypedResults.Created($"{PublicAddress.RootOf(context.Request)}/api/jobs/{job.Id}", job);
    }

    private List<Job> List(
        Caller caller,
        [Description("Only jobs in this state.")] string? state,
        [Description("Only this user's jobs.")] string? owner,
        [Description("Leave out this many of the newest.")] uint? skip,
        [Description("Return at most this many.")] uint? limit)
    {
        var wanted = StateOf(state);
        if (!caller.Admin && owner is not null && owner != caller.User)
        {
            return [];
        }

        return [.. store.Newest(caller.Admin ? owner : caller.User)
            .Select(scheduler.WithProgress)
            .Where(job => wanted is null || job.State == wanted)
            .Skip(int.CreateSaturating(skip ?? 0))
            .Take(int.CreateSaturating(limit ?? uint.MaxValue))];
    }

    private Job Show(Caller caller, string id) => scheduler.WithProgress(caller.Own(store, id));

    private NoContent Delete(Caller caller, string id)
    {
        if (!caller.Own(store, id).HasEnded)
        {
            throw RefusalException.Conflict("not-ended", "The job has not ended. Cancel it first.");
        }

        store.Delete(id);
        scheduler.Wake();
        return TypedResults.NoContent();
    }

    private Deletion DeleteMany(
        Caller caller,
        HttpRequest request,
        [Description("Only jobs that are done, failed or cancelled.")] string? state,
        [Description("Only jobs that ended at least this many seconds ago.")][FromQuery(Name = "older_than")] double? olderThan,
        [Description("Needed if neither of these is given.")] bool? all,
        [Description("For administrators: this user's jobs instead of your own, or everyone's for *.")] string? owner,
        [Description("Only count them.")][FromQuery(Name = "dry_run")] bool? dryRun)
    {
        // A mistyped filter would otherwise be passed over, and more would be deleted than was meant.
        string[] known = ["state", "older_than", "all", "owner", "dry_run"];
        if (request.Query.Keys.Except(known).FirstOrDefault() is { } unknown)
        {
            throw BadRequest($"'{unknown}' is none of {string.Join(", ", known)}. Nothing was deleted.");
        }

        var filter = new JobFilter(owner == "*" ? null : owner ?? caller.User, StateOf(state), olderThan);
        if (filter.Owner != caller.User)
        {
            caller.RequireAdmin("delete the jobs of others");
        }

        if (filter.State is JobState.Queued or JobState.Running)
        {
            throw RefusalException.Conflict("not-ended", "Only jobs that have ended can be deleted. Cancel them first.");
        }

        if (olderThan is not (null or >= 0) || (state is null && olderThan is null && all != true))
        {
            throw BadRequest("Say which jobs to delete: state, older_than with a number of seconds, or all=true.");
        }

        var deletion = store.DeleteEnded(filter, dryRun ?? false);
        scheduler.Wake();
        return deletion;
    }

    private async Task<Job> CancelAsync(Caller caller, string id)
    {
        var ended = scheduler.CancelAsync(caller.Own(store, id).Id);
        await Task.WhenAny(ended, Task.Delay(TimeSpan.FromSeconds(LongestWaitSeconds), shutdown));
        return Show(caller, id);
    }

    private async Task<JobLog> FollowAsync(
        Caller caller,
        string id,
        [Description("The 'next' of the previous answer; 0 by default.")] long? from,
        [Description("If nothing is new, wait up to this many seconds (at most 30) for lines or another state.")] double? wait,
        CancellationToken aborted)
    {
        JobLog Read() => JobLog.Read(Show(caller, id), store.FolderOf(id), Math.Max(from ?? 0, 0));

        var clock = Stopwatch.StartNew();
        var first = Read();
        var log = first;
        var longest = TimeSpan.FromSeconds(wait > 0 ? Math.Min(wait.Value, LongestWaitSeconds) : 0);
        while (!HasNews() && clock.Elapsed < longest && !shutdown.IsCancellationRequested)
        {
            var pause = Math.Clamp(clock.ElapsedMilliseconds / 4, ShortestPauseMilliseconds, LongestPauseMilliseconds);
            await Task.Delay(TimeSpan.FromMilliseconds(pause), aborted);
            log = Read();
        }

        return log;

        bool HasNews() =>
            log.Complete || log.Lines.Count > 0 || (log.Job.State, log.Job.Progress) != (first.Job.State, first.Job.Progress);
    }
}
