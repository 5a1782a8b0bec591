using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace Hemivar.Cluster;

/// <summary>Starts Slurm's commands, without those of the user's own defaults that would defeat the caller.</summary>
/// <param name="environment">Variables to add to this process's own.</param>
internal sealed class SlurmPrograms(IReadOnlyDictionary<string, string> environment)
{
    /// <summary>
    /// They would take a job's messages out of its log, make an array of one job, or keep sbatch from returning.
    /// </summary>
    private static readonly string[] UnwantedForSbatch = ["SBATCH_ERROR", "SBATCH_INPUT", "SBATCH_ARRAY_INX", "SBATCH_WAIT"];

    public string? Variable(string name) =>
        (environment.GetValueOrDefault(name) ?? Environment.GetEnvironmentVariable(name)) is { Length: > 0 } value ? value : null;

    /// <summary>What the command prints, if it succeeds.</summary>
    public async Task<string> RunAsync(string program, IEnumerable<string> arguments, string input = "")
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
        if (process.ExitCode == 0)
        {
            return await output;
        }

        var words = string.Join(' ', SlurmReplies.Lines($"{await errors}\n{await output}").DefaultIfEmpty("It gave no cause."));
        throw new SlurmException(SlurmReplies.FaultOf(words), $"{program} failed: {words}");
    }

    // Defaults for the other commands could hide a job, or make scancel wait for an answer.
    private static bool IsUnwanted(string variable) =>
        variable.Split('_')[0] is "SQUEUE" or "SCANCEL" or "SINFO" || UnwantedForSbatch.Contains(variable);

    private Process Start(string program, IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        foreach (var name in start.Environment.Keys.Where(IsUnwanted).ToList())
        {
            start.Environment.Remove(name);
        }

        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception exception)
        {
            throw new SlurmException(SlurmFault.NotInstalled, $"Slurm's command {program} is not on the PATH.", exception);
        }
    }
}
