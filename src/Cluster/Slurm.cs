using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace Hemivar.Cluster;

/// <summary>
/// Slurm's own commands. None needs the accounting database. They take no cancellation token on purpose: an interrupted
/// <c>sbatch</c> may leave a job whose number nobody knows.
/// </summary>
/// <param name="environment">Variables to add to this process's own, such as <c>SLURM_CONF</c>. Jobs inherit them.</param>
public sealed class Slurm(IReadOnlyDictionary<string, string>? environment = null)
{
    /// <summary>Queues the job and returns its number.</summary>
    public async Task<long> SubmitAsync(SlurmJob job)
    {
        var (partition, time, memory, threads) = job.Resources;
        var throttle = job.MostAtOnce is { } most ? $"%{most}" : "";
        (string Name, object? Value)[] options =
        [
            ("job-name", job.Name), ("chdir", job.WorkingFolder), ("output", LiteralPattern(job.LogFile ?? "/dev/null")),
            ("open-mode", "append"), ("export", "ALL"), ("nodes", 1), ("ntasks", 1),
            ("partition", partition), ("time", time), ("mem", memory), ("cpus-per-task", threads),
            ("array", job.ArraySize is { } size ? $"0-{size - 1}{throttle}" : null),
        ];
        var given = options.Where(option => option.Value is not null).Select(option => $"--{option.Name}={option.Value}");
        var output = await RunAsync("sbatch", ["--parsable", .. given], $"#!/bin/sh\n{job.Script}\n");

        // The last line is "number" or "number;cluster". A site's wrapper may print more before it.
        return long.TryParse(Lines(output).LastOrDefault()?.Split(';')[0], CultureInfo.InvariantCulture, out var id)
            ? id
            : throw new SlurmException($"sbatch gave no job number: {output.Trim()}");
    }

    /// <summary>
    /// The job, or each task of the array. Slurm forgets a finished task after a few minutes, and one that was cancelled
    /// before it started at once: a task that is not listed will not run.
    /// </summary>
    public async Task<IReadOnlyList<SlurmTask>> StatesAsync(long jobId)
    {
        try
        {
            return await QueueAsync($"--jobs={jobId}");
        }
        catch (SlurmException exception) when (exception.Message.Contains("Invalid job id", StringComparison.Ordinal))
        {
            return [];
        }
    }

    /// <summary>The numbers of this user's jobs of that name which Slurm still knows.</summary>
    public async Task<IReadOnlyList<long>> FindAsync(string name) =>
        [.. (await QueueAsync("--me", $"--name={name}")).Select(task => task.JobId).Distinct()];

    /// <summary>Cancels the job or the whole array. A job that has already finished is no error.</summary>
    public Task CancelAsync(long jobId) => RunAsync("scancel", ["--quiet", $"{jobId}"]);

    /// <summary>The most tasks that the cluster allows in one array.</summary>
    public async Task<int> LargestArrayAsync()
    {
        const int SlurmDefault = 1001;
        var setting = Lines(await RunAsync("scontrol", ["show", "config"]))
            .FirstOrDefault(line => line.StartsWith("MaxArraySize", StringComparison.Ordinal));
        return int.TryParse(setting?.Split('=')[^1], CultureInfo.InvariantCulture, out var size) ? size : SlurmDefault;
    }

    private async Task<IReadOnlyList<SlurmTask>> QueueAsync(params string[] selection)
    {
        var output = await RunAsync(
            "squeue",
            [.. selection, "--all", "--array", "--states=all", "--noheader", "--Format=ArrayJobID:|,ArrayTaskID:|,State:|,exit_code:|,Reason:"]);
        return [.. Lines(output).Select(line => line.Split('|', 5, StringSplitOptions.TrimEntries)).Where(fields => fields.Length == 5).Select(ParseTask)];
    }

    private static SlurmTask ParseTask(string[] fields)
    {
        // squeue prints the status of wait(2): the signal in the low seven bits, the exit code in the next byte.
        var status = long.TryParse(fields[3], CultureInfo.InvariantCulture, out var parsed) ? parsed : 0;
        var exitCode = (int)((status & 0x7f) != 0 ? 128 + (status & 0x7f) : (status >> 8) & 0xff);
        int? index = int.TryParse(fields[1], CultureInfo.InvariantCulture, out var number) ? number : null;
        return new(long.Parse(fields[0], CultureInfo.InvariantCulture), index, fields[2], fields[4], exitCode);
    }

    /// <summary>In a file name for sbatch a percent sign starts a placeholder, unless it is doubled.</summary>
    private static string LiteralPattern(string path) => path.Replace("%", "%%", StringComparison.Ordinal);

    private static string[] Lines(string text) => text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    private async Task<string> RunAsync(string program, IEnumerable<string> arguments, string input = "")
    {
        using var process = Start(program, arguments);
        var output = process.StandardOutput.ReadToEndAsync();
        var errors = process.StandardError.ReadToEndAsync();
        try
        {
            await process.StandardInput.BaseStream.WriteAsync(Encoding.UTF8.GetBytes(input));
            process.StandardInput.Close();
        }
        catch (IOException)
        {
            // It refused its options without reading the script, and says why below.
        }

        await process.WaitForExitAsync();
        return process.ExitCode == 0
            ? await output
            : throw new SlurmException($"{program} failed: {string.Join(' ', Lines(await errors))}");
    }

    private Process Start(string program, IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        // A user's own defaults for these commands could hide a job, or make scancel wait for an answer.
        foreach (var name in start.Environment.Keys.Where(name => name.Split('_')[0] is "SQUEUE" or "SCANCEL").ToList())
        {
            start.Environment.Remove(name);
        }

        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception exception)
        {
            throw new SlurmException($"Slurm's command {program} is not on the PATH.", exception);
        }
    }
}
