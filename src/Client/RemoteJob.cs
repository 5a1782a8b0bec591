using System.Diagnostics;
using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using Hemivar.Messages;
using Hemivar.Server;
using Hemivar.Server.Jobs;

namespace Hemivar.Client;

/// <summary>Makes a job on the host look like a local run: its progress, messages, files, output and exit code.</summary>
public sealed class RemoteJob
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    private readonly LabClient client;
    private readonly string? outputFolder;
    private readonly string? mesh;
    private readonly LocalWording wording;
    private readonly Terminal terminal;
    private readonly CancellationToken cancellation;
    private Job job;

    /// <param name="client">The host.</param>
    /// <param name="job">The job, in any state.</param>
    /// <param name="localPaths">For each file's name on the host, its path here.</param>
    /// <param name="outputFolder">Where the results go; null for a job that writes none.</param>
    /// <param name="surroundings">The running command.</param>
    public RemoteJob(
        LabClient client,
        Job job,
        IReadOnlyDictionary<string, string> localPaths,
        string? outputFolder,
        Surroundings surroundings)
    {
        (this.client, this.job, terminal, cancellation) = (client, job, surroundings.Terminal, surroundings.Cancellation);
        (this.outputFolder, wording) = (outputFolder, new(localPaths, outputFolder));
        mesh = localPaths.FirstOrDefault(file => UploadName.IsMesh(file.Key)).Value;
    }

    /// <summary>Waits for the job's end, and returns its exit code.</summary>
    public async Task<int> FinishAsync(OwnLaws laws)
    {
        try
        {
            await FollowAsync();
            if (outputFolder is not null)
            {
                await DownloadAsync(outputFolder);
            }

            await laws.CompareAsync(job);
            laws.Announce();
            if (job.ExitCode is not null)
            {
                Print(await PatientlyAsync(() => client.OutputAsync(job.Id, cancellation)), laws.Warnings);
            }
        }
        catch (Exception error) when
            (error is CommandException or IOException or UnauthorizedAccessException or InvalidDataException)
        {
            terminal.Note($"Unless it was deleted, the job is still on the host. To try again: hemivar submit fetch {job.Id}");
            throw error is InvalidDataException ? new InputException("The results arrived damaged.", "Fetch them again.") : error;
        }

        return job.ExitCode ?? throw new JobStoppedException(job);
    }

    private async Task FollowAsync()
    {
        string? waiting = null;
        for (var log = new JobLog(job, [], 0, Complete: false); !log.Complete;)
        {
            var status = job.State == JobState.Queued
                ? job.Progress ?? $"job {job.Id} is waiting for a free place on the host"
                : null;
            if (status is not null && status != waiting)
            {
                terminal.Progress(waiting = status);
            }

            log = await PatientlyAsync(() => client.FollowAsync(job.Id, log.Next, waitSeconds: 20, cancellation));
            job = log.Job;
            foreach (var line in log.Lines.Select(wording.Of))
            {
                if (line.StartsWith(JobLog.ProgressPrefix, StringComparison.Ordinal))
                {
                    terminal.Progress(line[JobLog.ProgressPrefix.Length..]);
                }
                else
                {
                    terminal.Note(line);
                }
            }
        }
    }

    /// <summary>Nothing here changes until the whole archive has arrived.</summary>
    private async Task DownloadAsync(string folder)
    {
        terminal.Progress("fetching the results");
        await using var download = new FileStream(
            Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 1 << 16, FileOptions.DeleteOnClose);
        await using var archive = new ZipArchive(
            await PatientlyAsync(() => client.DownloadAsync(job.Id, download, cancellation)));
        ResultDelivery.Unpack(archive, job.Kind, folder, mesh, terminal);
    }

    private void Print(string output, IEnumerable<string> warnings)
    {
        var isJson = job.Options.GetValueOrDefault(JobOption.Json) is not ["false"] && output.Length > 0;
        var document = isJson ? wording.Of(JsonNode.Parse(output)!) : null;
        foreach (var warning in warnings)
        {
            (document?["warnings"] as JsonArray)?.Add(warning);
        }

        terminal.Document(document ?? JsonSerializer.SerializeToNode(job, ApiJson.Options)!);
        using var lines = new StringReader(document is null ? wording.Of(output) : Json.Text(document));
        while (lines.ReadLine() is { } line)
        {
            terminal.Line(line);
        }
    }

    /// <summary>Rides out a restart of the host, or a gap in the network.</summary>
    private async Task<T> PatientlyAsync<T>(Func<Task<T>> ask)
    {
        for (Stopwatch? silence = null; ; silence ??= Stopwatch.StartNew())
        {
            try
            {
                return await ask();
            }
            catch (HostSilentException) when (!(silence?.Elapsed > Patience))
            {
                terminal.Progress($"the host does not answer; job {job.Id} is safe with it, trying again");
                await Task.Delay(TimeSpan.FromSeconds(1), cancellation);
            }
        }
    }

    /// <summary>A job that did not end by itself, with the exit code of the nearest local failure.</summary>
    private sealed class JobStoppedException(Job job) : CommandException(
        job.Reason switch
        {
            StopReason.Cancelled => ExitCode.Interrupted,
            StopReason.TimeLimit => ExitCode.NoSolution,
            StopReason.MemoryLimit or StopReason.DiskLimit => ExitCode.BadInput,
            _ => ExitCode.Bug,
        },
        [new(null, job.Message ?? "The job was stopped.", "")]);
}
