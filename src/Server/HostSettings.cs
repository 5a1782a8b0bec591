namespace Hemivar.Server;

/// <summary>All that the administrator chooses when starting the lab host.</summary>
/// <param name="DataFolder">Holds the database and every job's files.</param>
/// <param name="Urls">The addresses to listen on.</param>
/// <param name="Solver">How to start hemivar for a job.</param>
/// <param name="PluginFolders">Every folder that the solver takes plugins from; a change in one renews the list of laws.</param>
/// <param name="Limits">What a job and a user may take.</param>
public sealed record HostSettings(
    string DataFolder, IReadOnlyList<string> Urls, SolverProgram Solver, IReadOnlyList<string> PluginFolders, Limits Limits)
{
    /// <summary>Hemivar's version on the host.</summary>
    public static string Version { get; } = typeof(HostSettings).Assembly.GetName().Version!.ToString(3);

    /// <summary>A PEM file with the certificate and its chain, for https addresses.</summary>
    public string? CertificateFile { get; init; }

    /// <summary>A PEM file with the certificate's private key, unless that is in <see cref="CertificateFile"/>.</summary>
    public string? KeyFile { get; init; }

    public bool UseSlurm { get; init; }

    public string? Partition { get; init; }

    /// <summary>With less free space on the disk no job starts. Null lets the disk's size decide.</summary>
    public long? MinFreeBytes { get; init; }
}

/// <summary>How to start hemivar.</summary>
/// <param name="Command">The program, and any arguments that come before the subcommand.</param>
/// <param name="Options">Options for every run, such as the folders of plugins.</param>
/// <param name="Environment">Variables to set for every run.</param>
public sealed record SolverProgram(
    IReadOnlyList<string> Command, IReadOnlyList<string> Options, IReadOnlyDictionary<string, string> Environment)
{
    /// <summary>The results folder as a job's command line names it, and hence as its output does.</summary>
    public const string ResultsArgument = "../results";
}

/// <summary>What a job and a user may take.</summary>
/// <param name="JobsAtOnce">Jobs that run, or are with Slurm, at the same time.</param>
/// <param name="JobThreads">Threads of one job.</param>
/// <param name="JobSeconds">Wall time of one job, from its start.</param>
/// <param name="JobMemoryBytes">Resident memory of one job.</param>
/// <param name="UploadBytes">The files of one submission together.</param>
/// <param name="QueueLength">Waiting jobs of all users.</param>
/// <param name="QueueLengthPerUser">Waiting jobs of one user.</param>
/// <param name="DiskBytesPerUser">Inputs, logs and results of all of one user's jobs.</param>
public sealed record Limits(
    int JobsAtOnce,
    int JobThreads,
    double JobSeconds,
    long JobMemoryBytes,
    long UploadBytes,
    int QueueLength,
    int QueueLengthPerUser,
    long DiskBytesPerUser)
{
    /// <summary>The files of all users' jobs together; null for no limit but the disk.</summary>
    public long? DiskBytes { get; init; }

    /// <summary>How long a job is kept after its end; null for ever.</summary>
    public double? KeepSeconds { get; init; }
}

/// <summary>The host cannot be set up as asked. Cause and remedy are whole sentences.</summary>
public sealed class HostSetupException(string cause, string remedy, Exception? inner = null)
    : Exception($"{cause} {remedy}", inner)
{
    public string Cause { get; } = cause;

    public string Remedy { get; } = remedy;
}
