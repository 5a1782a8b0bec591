namespace Hemivar.Server.Jobs;

/// <summary>Chooses among the jobs that have ended. Null matches any.</summary>
/// <param name="Owner">Whose they are.</param>
/// <param name="State">How they ended.</param>
/// <param name="OlderThanSeconds">How long ago they ended, at least.</param>
internal sealed record JobFilter(string? Owner, JobState? State, double? OlderThanSeconds);

/// <summary>What a deletion of several jobs removed.</summary>
/// <param name="Jobs">Their number.</param>
/// <param name="Bytes">The disk space that they took.</param>
public sealed record Deletion(int Jobs, long Bytes);

/// <summary>What one member has on the host.</summary>
/// <param name="User">The member.</param>
/// <param name="HasAccess">Whether they have a token that is not revoked.</param>
/// <param name="Jobs">All their jobs that have not been deleted.</param>
/// <param name="Waiting">Those in the host's queue.</param>
/// <param name="Running">Those that run, or are with Slurm.</param>
/// <param name="Bytes">The disk space of their jobs.</param>
/// <param name="Seconds">The time from start to end of those that have ended, waiting in Slurm's queue included.</param>
public sealed record Usage(string User, bool HasAccess, int Jobs, int Waiting, int Running, long Bytes, double Seconds);
