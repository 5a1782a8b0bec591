using System.Security.Cryptography;
using Hemivar.Server.Storage;
using Microsoft.AspNetCore.Http;

namespace Hemivar.Server.Jobs;

/// <summary>Takes a submission into the queue, or refuses it at a limit and keeps nothing of it.</summary>
internal sealed class Intake(JobStore store, Scheduler scheduler, Limits limits)
{
    private readonly Lock gate = new();

    public async Task<Job> AcceptAsync(string owner, HttpRequest request)
    {
        var id = RandomNumberGenerator.GetHexString(12, lowercase: true);
        var freeBytes = Reserve(id, owner, request.ContentLength ?? 0);
        try
        {
            var submission = await new Upload(store.FolderOf(id).Input, bytes => CheckSize(bytes, freeBytes)).ReadAsync(request);
            lock (gate)
            {
                // Uploads that did not announce their length may have filled the space side by side.
                store.RecordBytes(id, 0);
                CheckSize(store.FolderOf(id).Bytes(), limits.DiskBytesPerUser - store.BytesOf(owner));
                store.Accept(id, submission);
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

    /// <summary>Refuses what can be refused before the upload starts, and returns the owner's free disk space.</summary>
    private long Reserve(string id, string owner, long announcedBytes)
    {
        lock (gate)
        {
            if (store.Waiting(owner) >= limits.QueueLengthPerUser)
            {
                throw QueueFull($"You have {limits.QueueLengthPerUser} jobs waiting, the most that one user may have. Wait for some to start, or cancel some.");
            }

            if (store.Waiting(owner: null) >= limits.QueueLength)
            {
                throw QueueFull($"The queue is full, with {limits.QueueLength} jobs waiting. Try again later.");
            }

            var freeBytes = limits.DiskBytesPerUser - store.BytesOf(owner);
            var leastBytes = Math.Max(announcedBytes - Upload.MostOverheadBytes, 1);
            CheckSize(leastBytes, freeBytes);
            store.Reserve(id, owner, leastBytes);
            return freeBytes;
        }
    }

    private void CheckSize(long bytes, long freeBytes)
    {
        if (bytes > limits.UploadBytes)
        {
            throw new RefusalException(
                StatusCodes.Status413PayloadTooLarge,
                "upload-too-large",
                $"The files are larger than the host's limit of {Quantities.Size(limits.UploadBytes)} for one job. Save the mesh as binary, or send a coarser one and refine it here.");
        }

        if (bytes > freeBytes)
        {
            throw new RefusalException(
                StatusCodes.Status413PayloadTooLarge,
                "disk-full",
                $"The files do not fit: of your {Quantities.Size(limits.DiskBytesPerUser)} of disk on the host, {Quantities.Size(Math.Max(freeBytes, 0))} are free. Delete some of your jobs.");
        }
    }

    private static RefusalException QueueFull(string message) => new(StatusCodes.Status429TooManyRequests, "queue-full", message);
}
