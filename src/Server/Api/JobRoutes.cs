using System.ComponentModel;
using System.Diagnostics;
using System.IO.Compression;
using Hemivar.Server.Jobs;
using Hemivar.Server.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace Hemivar.Server.Api;

/// <summary>Everything under /api/jobs.</summary>
internal sealed class JobRoutes(JobStore store, Scheduler scheduler, Intake intake, Limits limits, CancellationToken shutdown)
{
    private const string Binary = "application/octet-stream";
    private const string PlainText = "text/plain; charset=utf-8";
    private const double LongestWaitSeconds = 30;

    public void MapTo(IEndpointRouteBuilder api)
    {
        var jobs = api.MapGroup("/jobs").WithTags("Jobs");
        jobs.MapPost("", SubmitAsync).Named("submitJob", "Submit a case with its files.").AddOpenApiOperationTransformer(OpenApiDescription.DescribeSubmission);
        jobs.MapGet("", List).Named("listJobs", "Your jobs, the newest first. An administrator gets everyone's.");
        jobs.MapGet("/{id}", Show).Named("getJob", "One job.");
        jobs.MapDelete("/{id}", Delete).Named("deleteJob", "Delete a job that has ended, with its files.");
        jobs.MapPost("/{id}/cancel", CancelAsync).Named("cancelJob", "Cancel a job. One that has ended stays as it is.");
        jobs.MapGet("/{id}/log", FollowAsync).Named("followJob", "The job with its standard error from a position on: progress, warnings and errors.");
        jobs.MapGet("/{id}/output", Output).Named("getOutput", "The job's standard output.").Produces<string>(contentType: "text/plain");
        jobs.MapGet("/{id}/files", Files).Named("listFiles", "The job's result files.");
        jobs.MapGet("/{id}/files/{**path}", Download).Named("getFile", "One result file.").Produces<Stream>(contentType: Binary);
        jobs.MapGet("/{id}/archive", Archive).Named("getArchive", "All result files as a zip archive.").Produces<Stream>(contentType: "application/zip");
    }

    /// <summary>Another user's job is refused exactly as one that does not exist.</summary>
    private Job Visible(Caller caller, string id) =>
        store.Find(id) is { } job && caller.MaySee(job) ? job : throw RefusalException.NotFound($"You have no job '{id}'. It may have been deleted.");

    private JobFolder FolderOf(Caller caller, string id) => store.FolderOf(Visible(caller, id).Id);

    private async Task<Created<Job>> SubmitAsync(Caller caller, HttpContext context)
    {
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = limits.UploadBytes + Upload.MostOverheadBytes;
        var job = await intake.AcceptAsync(caller.User, context.Request);
        return TypedResults.Created($"/api/jobs/{job.Id}", job);
    }

    private List<Job> List(
        Caller caller,
        [Description("Only jobs in this state.")] string? state,
        [Description("Only this user's jobs.")] string? owner,
        [Description("Leave out this many of the newest.")] uint? skip,
        [Description("Return at most this many.")] uint? limit)
    {
        var wanted = state is null ? (JobState?)null
            : ApiJson.FromWord<JobState>(state) ?? throw RefusalException.BadRequest("bad-request", $"'{state}' is not a state. The states are {ApiJson.Words<JobState>()}.");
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

    private Job Show(Caller caller, string id) => scheduler.WithProgress(Visible(caller, id));

    private NoContent Delete(Caller caller, string id)
    {
        var job = Visible(caller, id);
        if (!job.HasEnded)
        {
            throw new RefusalException(StatusCodes.Status409Conflict, "not-ended", "The job has not ended. Cancel it first.");
        }

        store.Delete(job.Id);
        return TypedResults.NoContent();
    }

    private async Task<Job> CancelAsync(Caller caller, string id)
    {
        await Task.WhenAny(scheduler.CancelAsync(Visible(caller, id).Id), Task.Delay(TimeSpan.FromSeconds(LongestWaitSeconds), shutdown));
        return Show(caller, id);
    }

    private async Task<JobLog> FollowAsync(
        Caller caller,
        string id,
        [Description("The 'next' of the previous answer; 0 by default.")] long? from,
        [Description("If nothing is new, wait up to this many seconds (at most 30) for more lines or another state.")] double? wait,
        CancellationToken aborted)
    {
        JobLog Read() => JobLog.Read(Show(caller, id), FolderOf(caller, id), Math.Max(from ?? 0, 0));

        var clock = Stopwatch.StartNew();
        var log = Read();
        var (state, progress) = (log.Job.State, log.Job.Progress);
        while (log is { Lines: [], Complete: false } && (log.Job.State, log.Job.Progress) == (state, progress)
            && clock.Elapsed.TotalSeconds < Math.Min(wait ?? 0, LongestWaitSeconds) && !shutdown.IsCancellationRequested)
        {
            await Task.Delay(TimeSpan.FromMilliseconds(Math.Clamp(clock.ElapsedMilliseconds / 4, 50, 500)), aborted);
            log = Read();
        }

        return log;
    }

    private FileStreamHttpResult Output(Caller caller, string id) => TypedResults.Stream(JobFolder.Read(FolderOf(caller, id).StandardOutput), PlainText);

    private List<ResultFile> Files(Caller caller, string id) => FolderOf(caller, id).ResultFiles();

    private FileStreamHttpResult Download(Caller caller, string id, string path)
    {
        // The path is only compared with the files that are there, so no spelling of it can lead elsewhere.
        var folder = FolderOf(caller, id);
        var wanted = path.Replace("%2F", "/", StringComparison.OrdinalIgnoreCase);
        var file = folder.ResultFiles().Find(file => file.Path == wanted) ?? throw RefusalException.NotFound($"The job has no result file '{path}'.");
        return TypedResults.Stream(JobFolder.Read(Path.Combine(folder.Results, file.Path)), Binary, Path.GetFileName(file.Path), enableRangeProcessing: true);
    }

    private PushStreamHttpResult Archive(Caller caller, string id, HttpContext context)
    {
        var folder = FolderOf(caller, id);

        // Closing an entry of a ZipArchive writes its last few bytes synchronously.
        context.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
        return TypedResults.Stream(WriteAsync, "application/zip", $"{id}.zip");

        async Task WriteAsync(Stream body)
        {
            await using var archive = await ZipArchive.CreateAsync(body, ZipArchiveMode.Create, leaveOpen: true, entryNameEncoding: null, context.RequestAborted);
            foreach (var file in folder.ResultFiles())
            {
                await archive.CreateEntryFromFileAsync(Path.Combine(folder.Results, file.Path), file.Path, CompressionLevel.Fastest, context.RequestAborted);
            }
        }
    }
}
