using System.IO.Compression;
using Hemivar.Server.Jobs;
using Hemivar.Server.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace Hemivar.Server.Api;

/// <summary>The routes that hand out what a job wrote. What it wrote and is no longer there is an error.</summary>
internal sealed class ResultRoutes(JobStore store)
{
    private const string Binary = "application/octet-stream";
    private const string Zip = "application/zip";

    public void MapTo(IEndpointRouteBuilder api)
    {
        var job = api.MapGroup("/jobs/{id}").WithTags("Jobs");
        job.MapGet("/output", Output).Named("getOutput", "The job's standard output.")
            .Produces<string>(contentType: "text/plain");
        job.MapGet("/files", Files).Named("listFiles", "The job's result files.");
        job.MapGet("/files/{**path}", Download).Named("getFile", "One result file.").Produces<Stream>(contentType: Binary);
        job.MapGet("/archive", Archive).Named("getArchive", "All result files as a zip archive.")
            .Produces<Stream>(contentType: Zip);
    }

    private static RefusalException Gone(string missing) => new(
        StatusCodes.Status410Gone,
        "results-missing",
        $"The job's results on the host are not whole: {missing}. Submit it again, or ask the administrator for a backup.");

    private FileStreamHttpResult Output(Caller caller, string id)
    {
        var job = caller.Own(store, id);
        var file = store.FolderOf(id).StandardOutput;
        return job.ExitCode is not null && !File.Exists(file)
            ? throw Gone("its output is missing")
            : TypedResults.Stream(JobFolder.Read(file), "text/plain; charset=utf-8");
    }

    private List<ResultFile> Files(Caller caller, string id)
    {
        var job = caller.Own(store, id);
        var results = new JobResults(job, store.FolderOf(id));
        return results.Missing(job.ExitCode) is { } missing ? throw Gone(missing) : results.Files;
    }

    private FileStreamHttpResult Download(Caller caller, string id, string path)
    {
        // The path is only compared with the files that are there, so no spelling of it can lead elsewhere.
        var folder = store.FolderOf(caller.Own(store, id).Id);
        var wanted = path.Replace("%2F", "/", StringComparison.OrdinalIgnoreCase);
        var file = folder.ResultFiles().Find(file => file.Path == wanted)
            ?? throw RefusalException.NotFound($"The job has no result file '{path}'.");
        var content = JobFolder.Read(Path.Combine(folder.Results, file.Path));
        return TypedResults.Stream(content, Binary, Path.GetFileName(file.Path), enableRangeProcessing: true);
    }

    private PushStreamHttpResult Archive(Caller caller, string id, HttpContext context)
    {
        var (files, folder, aborted) = (Files(caller, id), store.FolderOf(id).Results, context.RequestAborted);

        // Closing an entry of a ZipArchive writes its last few bytes synchronously.
        context.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
        return TypedResults.Stream(WriteAsync, Zip, $"{id}.zip");

        async Task WriteAsync(Stream body)
        {
            // It is closed only when it is whole. Otherwise an archive that lacks files would look sound.
            var archive = await ZipArchive.CreateAsync(
                body, ZipArchiveMode.Create, leaveOpen: true, entryNameEncoding: null, aborted);
            foreach (var file in files)
            {
                var path = Path.Combine(folder, file.Path);
                await archive.CreateEntryFromFileAsync(path, file.Path, CompressionLevel.Fastest, aborted);
            }

            await archive.DisposeAsync();
        }
    }
}
