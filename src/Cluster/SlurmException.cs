namespace Hemivar.Cluster;

/// <summary>Why a Slurm command failed, as far as that decides what to do next.</summary>
public enum SlurmFault
{
    /// <summary>Asking again will not help.</summary>
    Refused,

    /// <summary>The command is not on the PATH.</summary>
    NotInstalled,

    /// <summary>The controller did not answer. It may have done what was asked all the same.</summary>
    Silent,

    /// <summary>The command succeeded, but what it printed cannot be read.</summary>
    Unreadable,

    /// <summary>The user, the account or the cluster has as many jobs as it may have.</summary>
    QueueFull,

    /// <summary>Perhaps an array has too many tasks. If a single task is refused too, the cause is another.</summary>
    TooLarge,

    /// <summary>No node declares the memory that was asked for.</summary>
    NoSuchMemory,
}

/// <summary>A Slurm command is missing or failed. The message carries Slurm's own words.</summary>
public sealed class SlurmException(SlurmFault fault, string message, Exception? inner = null) : Exception(message, inner)
{
    public SlurmFault Fault { get; } = fault;
}
