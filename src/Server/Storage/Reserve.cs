using System.Security.Cryptography;

namespace Hemivar.Server.Storage;

/// <summary>
/// A file that only holds disk space. When the disk is full it is given up piece by piece, so that the database can still record
/// a deletion, a revoked token or a job's end. In pieces, because whatever filled the disk may take each one that is left over.
/// </summary>
internal sealed class Reserve(string path)
{
    /// <summary>Ample for the pages and the journal of one change to the database.</summary>
    public const int PieceBytes = 128 << 10;

    public long Bytes => new FileInfo(path) is { Exists: true } file ? file.Length : 0;

    /// <summary>Writes until the file has this size, and waits until the disk has it.</summary>
    public void GrowTo(long bytes)
    {
        using var file = new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        while (file.Length < bytes)
        {
            // Zeros would take no space on a file system that compresses.
            file.Write(RandomNumberGenerator.GetBytes((int)Math.Min(bytes - file.Length, PieceBytes)));
        }

        file.Flush(flushToDisk: true);
    }

    /// <summary>Frees a piece. False if there is none left.</summary>
    public bool GiveUpPiece()
    {
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
            var length = file.Length;
            file.SetLength(Math.Max(length - PieceBytes, 0));
            file.Flush(flushToDisk: true);
            return length > 0;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
