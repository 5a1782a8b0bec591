using System.Diagnostics;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Logging;

namespace Hemivar.Server.Storage;

/// <summary>
/// Tells whether there is room for more jobs. The free space that the system reports does not show a quota, a lack of inodes or
/// a disk that has turned read-only, so now and then files are written as a trial.
/// </summary>
internal sealed class Disk
{
    /// <summary>By default this share of a disk stays free, up to <see cref="MostDefaultMinFree"/>.</summary>
    private const double DefaultFreeShare = 0.05;
    private const long MostDefaultMinFree = 1L << 30;

    /// <summary>
    /// The reserve lasts for 64 changes to the database even if each leftover is lost. A small disk spares less.
    /// </summary>
    private const long MostReserve = 64 * Reserve.PieceBytes;
    private const double MostReserveShare = 0.02;

    /// <summary>A trial takes about as many files and bytes as a small solve, since a quota may limit either.</summary>
    private const int TrialFiles = 12;
    private const int TrialFileBytes = 20 << 10;

    /// <summary>While all is well, a trial is this rare, to spare the disk.</summary>
    private static readonly TimeSpan TrialInterval = TimeSpan.FromMinutes(1);

    private readonly Lock gate = new();
    private readonly Stopwatch sinceTrial = new();
    private readonly DataFolder data;
    private readonly JobStore store;
    private readonly ILogger logger;
    private readonly long? cap;
    private readonly long minFree;
    private readonly long reserveBytes;
    private string? writeFailure;
    private string? trouble;
    private long troublesPassed;

    public Disk(DataFolder data, JobStore store, HostSettings settings, ILogger logger)
    {
        (this.data, this.store, this.logger, cap) = (data, store, logger, settings.Limits.DiskBytes);
        var size = new DriveInfo(data.Root).TotalSize;
        minFree = settings.MinFreeBytes ?? Math.Min((long)(DefaultFreeShare * size), MostDefaultMinFree);
        reserveBytes = Math.Clamp((long)(MostReserveShare * size), Reserve.PieceBytes, MostReserve);
    }

    /// <summary>
    /// How many troubles have passed and jobs have been deleted: each may have made room that cannot be measured.
    /// </summary>
    public long Reliefs => troublesPassed + store.Deletions;

    /// <summary>What more jobs may take. Negative when they take too much already.</summary>
    public long RoomBytes => Math.Min(FreeBytes - minFree, cap is { } most ? most - store.BytesOf(owner: null) : long.MaxValue);

    public bool IsOverCap => cap is { } most && store.BytesOf(owner: null) > most;

    /// <summary>Some network file systems report no size at all. The trial alone then speaks for them.</summary>
    private long FreeBytes => new DriveInfo(data.Root) is { TotalSize: > 0 } drive ? drive.AvailableFreeSpace : long.MaxValue;

    public static bool IsFailure(Exception error) => error is SqliteException or IOException or UnauthorizedAccessException;

    /// <summary>Whether a write failed for want of space, or over a quota.</summary>
    public static bool IsFull(Exception error) => error switch
    {
        SqliteException database => Database.MayBeFull(database),
        IOException => SaysFull(error.Message),
        _ => false,
    };

    /// <summary>The system's words for ENOSPC and EDQUOT on Linux and macOS, and for the like on Windows.</summary>
    public static bool SaysFull(string message) =>
        new[] { "No space left on device", "quota exceeded", "not enough space on the disk", "Not enough quota" }
            .Any(phrase => message.Contains(phrase, StringComparison.OrdinalIgnoreCase));

    /// <summary>Why no job can start, in whole sentences; null if there is room. Each change goes into the log.</summary>
    public string? Trouble()
    {
        lock (gate)
        {
            var found = FindTrouble();
            if (found is not null && trouble is null)
            {
                logger.QueueHeld(found);
            }
            else if (found is null && trouble is not null)
            {
                troublesPassed++;
                logger.QueueResumed();
            }

            return trouble = found;
        }
    }

    /// <summary>Writes trial files now, and tells whether that worked.</summary>
    public bool CanWrite()
    {
        lock (gate)
        {
            sinceTrial.Restart();
            try
            {
                WriteTrial();

                // The reserve is made up only out of space that the jobs could have had.
                if (data.Reserve.Bytes < reserveBytes && FreeBytes >= minFree)
                {
                    data.Reserve.GrowTo(reserveBytes);
                }

                writeFailure = null;
            }
            catch (Exception error) when (IsFailure(error))
            {
                // The rest of the message is a path on the host, which is not for everyone to see.
                writeFailure = error is UnauthorizedAccessException ? "Permission denied" : error.Message.Split(" : ")[0];
            }

            return writeFailure is null;
        }
    }

    private void WriteTrial()
    {
        var folder = Directory.CreateDirectory(data.TrialFolder);
        try
        {
            for (var file = 0; file < TrialFiles; file++)
            {
                new Reserve(Path.Combine(folder.FullName, $"{file}.bin")).GrowTo(TrialFileBytes);
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private string? FindTrouble()
    {
        const string Remedy = "The queue is held until there is room: delete old jobs, or tell the administrator.";
        try
        {
            if (FreeBytes is var free && free < minFree)
            {
                return $"The host's disk is full: {Quantities.Size(free)} are free, "
                    + $"and {Quantities.Size(minFree)} must stay so. {Remedy}";
            }

            var isTrialDue = trouble is not null || !sinceTrial.IsRunning || sinceTrial.Elapsed > TrialInterval;
            if (isTrialDue ? !CanWrite() : writeFailure is not null)
            {
                return $"The host cannot write to its disk ({writeFailure}). It may be full, or over a quota. {Remedy}";
            }

            return IsOverCap ? $"The jobs fill the {Quantities.Size(cap!.Value)} of disk that the host may use. {Remedy}" : null;
        }
        catch (Exception error) when (IsFailure(error))
        {
            return "The host cannot read its data folder. The queue is held; tell the administrator.";
        }
    }
}
