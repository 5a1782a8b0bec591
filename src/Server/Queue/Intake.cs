using System.Security.Cryptography;
using Hemivar.Server.Jobs;
using Hemivar.Server.Laws;
using Hemivar.Server.Storage;
using Microsoft.AspNetCore.Http;

namespace Hemivar.Server.Queue;

/// <summary>Takes a submission into the queue, or refuses it at a limit and keeps nothing of it.</summary>
internal sealed class Intake(JobStore store, OfferStore offers, Scheduler scheduler, Disk disk, Limits limits)
{
    private readonly Lock gate = new();

    public async Task<Job> AcceptAsync(string owner, HttpRequest request)
    {
        var id = RandomNumberGenerator.GetHexString(12, lowercase: true);
        var room = Reserve(id, owner, request.ContentLength ?? 0);
        try
        {
            var submission = await new Upload(store.FolderOf(id).Input, bytes => CheckSize(bytes, room)).ReadAsync(request);
            lock (gate)
            {
                // Uploads that did not announce their length may have filled the space side by side.
                store.RecordBytes(id, 0);
                var underCap = limits.DiskBytes - store.BytesOf(owner: null) ?? long.MaxValue;
                CheckSize(store.FolderOf(id).Bytes(), (OwnRoom(owner), underCap));
                store.Accept(id, submission, offers.Serving(owner).Select(offer => offer.Id));
            }
        }
        catch
        {
            store.Delete(id);
            throw;
        }

        scheduler.Wake();
        return store.Find(id)!;
    }

    private static RefusalException QueueFull(string message) => new(StatusCodes.Status429TooManyRequests, "queue-full", message);

    private long OwnRoom(string owner) => limits.DiskBytesPerUser - store.BytesOf(owner);

    /// <summary>Refuses what can be refused before the upload starts, and returns the disk space that it may take.</summary>
    private (long Own, long Host) Reserve(string id, string owner, long announcedBytes)
    {
        lock (gate)
        {
            if (store.Waiting(owner) >= limits.QueueLengthPerUser)
            {
                throw QueueFull($"You have {limits.QueueLengthPerUser} jobs waiting, the most that one user may have. "
                    + "Wait for some to start, or cancel some.");
            }

            if (store.Waiting(owner: null) >= limits.QueueLength)
            {
                throw QueueFull($"The queue is full, with {limits.QueueLength} jobs waiting. Try again later.");
            }

            if (disk.Trouble() is { } trouble)
            {
                throw RefusalException.HostFull($"The job was not taken. {trouble}");
            }

            var room = (OwnRoom(owner), disk.RoomBytes);
            var leastBytes = Math.Max(announcedBytes - Upload.MostOverheadBytes, 1);
            CheckSize(leastBytes, room);
            store.Reserve(id, owner, leastBytes);
            return room;
        }
    }

    private void CheckSize(long bytes, (long Own, long Host) room)
    {
        if (bytes > limits.UploadBytes)
        {
            throw new RefusalException(
                StatusCodes.Status413PayloadTooLarge,
                "upload-too-large",
                $"The files are larger than the host's limit of {Quantities.Size(limits.UploadBytes)} for one job. "
                + "Save the mesh as binary, or send a coarser one and refine it here.");
        }

        if (bytes > room.Own)
        {
            throw new RefusalException(
                StatusCodes.Status413PayloadTooLarge,
                "disk-full",
                $"The files do not fit: of your {Quantities.Size(limits.DiskBytesPerUser)} of disk on the host, "
                + $"{Quantities.Size(Math.Max(room.Own, 0))} are free. Delete some of your jobs.");
        }

        if (bytes > room.Host)
        {
            throw RefusalException.HostFull(
                $"The files do not fit: the host's disk has room for {Quantities.Size(Math.Max(room.Host, 0))}. "
                + "Delete old jobs, or tell the administrator.");
        }
    }
}
