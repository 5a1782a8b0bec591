namespace Hemivar.Cluster;

/// <summary>A Slurm command is missing or refused. The message carries Slurm's own words.</summary>
public sealed class SlurmException(string message, Exception? inner = null) : Exception(message, inner);
