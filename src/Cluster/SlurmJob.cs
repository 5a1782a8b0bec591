namespace Hemivar.Cluster;

/// <summary>A batch job, or an array of them.</summary>
/// <param name="Name">What <c>squeue</c> shows.</param>
/// <param name="Script">Commands for <c>/bin/sh</c>. A task of an array finds its index in <c>SLURM_ARRAY_TASK_ID</c>.</param>
/// <param name="WorkingFolder">Where the script starts, on a file system that the nodes share.</param>
public sealed record SlurmJob(string Name, string Script, string WorkingFolder)
{
    public SlurmResources Resources { get; init; } = new();

    /// <summary>The number of tasks, indexed from 0; null for a single job.</summary>
    public int? ArraySize { get; init; }

    /// <summary>How many tasks of the array may run at once; null leaves it to Slurm.</summary>
    public int? MostAtOnce { get; init; }

    /// <summary>The file that receives whatever the script and Slurm print; null discards it.</summary>
    public string? LogFile { get; init; }
}

/// <summary>What each task asks for. Null leaves the choice to the cluster.</summary>
/// <param name="Partition">The partition's name.</param>
/// <param name="Time">The time limit as <c>sbatch</c> takes it: minutes, <c>H:MM:SS</c> or <c>D-HH</c>.</param>
/// <param name="Memory">The memory as <c>sbatch</c> takes it, such as <c>500M</c> or <c>8G</c>.</param>
/// <param name="Threads">The number of processors.</param>
public sealed record SlurmResources(string? Partition = null, string? Time = null, string? Memory = null, int? Threads = null);
