using System.Diagnostics;

namespace Hemivar.Tests;

/// <summary>A private one-node Slurm cluster with two processors and the partition "main". Several can run at once.</summary>
internal sealed class SlurmCluster : IDisposable
{
    private readonly Process keeper;
    private readonly ScratchFolder wrappers = new();

    /// <summary>A filter that turns squeue's column exit_code from a wait status into "code:signal", as from Slurm 23.02.</summary>
    public const string AsVersion2302 =
        """awk -F'|' -v OFS='|' 'NF == 5 && $4 !~ /:/ { $4 = int($4 / 256) ":" $4 % 128 } { print }'""";

    private SlurmCluster(Process keeper, string configuration)
    {
        this.keeper = keeper;
        Environment = new() { ["SLURM_CONF"] = configuration };
    }

    /// <summary>The variables that point Slurm's commands at this cluster.</summary>
    public Dictionary<string, string> Environment { get; }

    /// <summary>Starts a cluster, or skips the test where that is impossible.</summary>
    public static SlurmCluster Start(int largestArray = 1001, int? mostArrayTasks = null, bool declaresMemory = true)
    {
        foreach (var program in new[] { "sbatch", "slurmctld", "slurmd", "munged" })
        {
            OutsideProgram.Require(program);
        }

        Assert.SkipUnless(System.Environment.IsPrivilegedProcess, "Only root can start a Slurm cluster.");

        // The cluster lives until the keeper's input closes, so it also stops if the test process dies.
        var keeper = Process.Start(new ProcessStartInfo("bash", [Repository.PathOf("tests", "with-slurm"), "sh", "-c", "echo \"$SLURM_CONF\"; cat"])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment =
            {
                ["MAX_ARRAY_SIZE"] = $"{largestArray}",
                ["MAX_ARRAY_TASKS"] = $"{mostArrayTasks}",
                ["NODE_MEMORY"] = declaresMemory ? "" : "1",
            },
        });
        return new(keeper, keeper.StandardOutput.ReadLine() ?? throw new InvalidOperationException(keeper.StandardError.ReadToEnd()));
    }

    /// <summary>Runs one of Slurm's commands on this cluster, and returns what it prints.</summary>
    public string Run(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            Environment = { ["SLURM_CONF"] = Environment["SLURM_CONF"] },
        });
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.Equal(0, process.ExitCode);
        return output.Trim();
    }

    /// <summary>
    /// Puts a script in the place of one of Slurm's commands, for the processes that get <see cref="Environment"/>, so that it
    /// can give the replies of another version or site. In it, "real" is the command itself, and "first" succeeds only once.
    /// </summary>
    public void Intercept(string program, string script)
    {
        // This cluster has no accounting database, without which Slurm's commands cannot look for a cluster by its name.
        var draft = wrappers.Write($"{program}.sh", $$"""
            #!/bin/bash
            echo "$*" >>'{{wrappers.PathOf(program)}}.calls'
            words=(); for word; do [[ $word == --clusters=* ]] || words+=("$word"); done
            real() { '{{OutsideProgram.Require(program)}}' "${words[@]}"; }
            first() { mkdir '{{wrappers.PathOf(program)}}.seen' 2>/dev/null; }
            {{script}}
            """);
        CommandResult.Of(new("install", [draft, wrappers.PathOf("next")])).Succeeds();
        File.Move(wrappers.PathOf("next"), wrappers.PathOf(program), overwrite: true);
        Environment["PATH"] = $"{wrappers.Root}:{System.Environment.GetEnvironmentVariable("PATH")}";
    }

    /// <summary>The arguments of each call of an intercepted command so far.</summary>
    public string[] CallsOf(string program) => File.ReadAllLines(wrappers.PathOf($"{program}.calls"));

    public void Dispose()
    {
        wrappers.Dispose();
        keeper.StandardInput.Close();
        keeper.WaitForExit();
        keeper.Dispose();
    }
}
