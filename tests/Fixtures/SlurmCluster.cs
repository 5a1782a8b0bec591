using System.Diagnostics;

namespace Hemivar.Tests;

/// <summary>A private one-node Slurm cluster with two processors and the partition "main". Several can run at once.</summary>
internal sealed class SlurmCluster : IDisposable
{
    private readonly Process keeper;

    private SlurmCluster(Process keeper, string configuration)
    {
        this.keeper = keeper;
        Environment = new() { ["SLURM_CONF"] = configuration };
    }

    /// <summary>The variables that point Slurm's commands at this cluster.</summary>
    public Dictionary<string, string> Environment { get; }

    /// <summary>Starts a cluster, or skips the test where that is impossible.</summary>
    public static SlurmCluster Start(int largestArray = 1001)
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
            Environment = { ["MAX_ARRAY_SIZE"] = $"{largestArray}" },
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

    public void Dispose()
    {
        keeper.StandardInput.Close();
        keeper.WaitForExit();
        keeper.Dispose();
    }
}
