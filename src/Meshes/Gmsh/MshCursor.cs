using System.Buffers.Binary;
using System.Buffers.Text;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Hemivar.Meshes.Gmsh;

/// <summary>Reads lines and numbers from a .msh file, as text or binary alike, and words the errors that point into it.</summary>
internal sealed class MshCursor(byte[] content, string file)
{
    public const string SaveAgain = "Save the mesh again from Gmsh, or correct this place by hand.";

    private bool isBinary;
    private string section = "";
    private int sectionStart;
    private int firstRaggedRecord = -1;
    private int openRecord = -1;

    public int Position { get; set; }

    public MshFormat Format { get; set; } = new(MshVersion.V1);

    public ReadOnlySpan<byte> Remaining => content.AsSpan(Position);

    public int Length => content.Length;

    public bool HasRaggedRecord => firstRaggedRecord >= 0;

    /// <summary>A second cursor into the same text, for another thread.</summary>
    public MshCursor At(int position) => new(content, file) { Position = position, Format = Format };

    public void EnterSection(string name) =>
        (section, sectionStart, firstRaggedRecord, isBinary) = (name, Position - 1, -1, false);

    /// <summary>From here to the end of the section, numbers are binary if the file is.</summary>
    public void BeginData() => isBinary = Format.IsBinary;

    /// <summary>The next line that is not blank, trimmed; empty at the end of the file.</summary>
    public ReadOnlySpan<byte> ReadLine()
    {
        var start = SkipSpace();
        var length = Remaining.IndexOfAny((byte)'\n', (byte)'\r');
        Position = length < 0 ? content.Length : start + length;
        var line = content.AsSpan(start..Position).TrimEnd(" \t"u8);
        Position += Remaining.StartsWith("\r\n"u8) ? 2 : Math.Min(1, Remaining.Length);
        return line;
    }

    /// <summary>Moves to where the next number or line starts, and returns that position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SkipSpace()
    {
        var (bytes, at) = (content, Position);
        while ((uint)at < (uint)bytes.Length && bytes[at] <= ' ')
        {
            at++;
        }

        return Position = at;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int BeginRecord() => isBinary ? Position : openRecord = SkipSpace();

    /// <summary>
    /// Gmsh lets a record span lines, so a missing or surplus number shows only later. The first record that does not end
    /// with its line is remembered, and blamed if the section then turns out to be malformed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndRecord(int start)
    {
        openRecord = -1;
        var (bytes, at) = (content, Position);
        while (!isBinary && (uint)at < (uint)bytes.Length && bytes[at] is not ((byte)'\n' or (byte)'\r') && firstRaggedRecord < 0)
        {
            firstRaggedRecord = bytes[at++] > ' ' ? start : -1;
        }
    }

    /// <summary>A C int.</summary>
    public int ReadInt(string what)
    {
        var value = isBinary ? ReadBinary(4) : ReadTextInteger(what);
        return Math.Abs(value) <= int.MaxValue
            ? (int)value
            : throw Malformed($"Expected {what}, but {value} is too large for that.");
    }

    /// <summary>A C size_t.</summary>
    public long ReadSize(string what) => isBinary ? ReadBinary(Format.SizeBytes) : ReadTextInteger(what);

    /// <summary>The tag of a node or an element, which is a size_t from version 4.1 on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long ReadTag(string what) =>
        isBinary ? ReadBinary(Format.Version == MshVersion.V41 ? Format.SizeBytes : 4) : ReadTextInteger(what);

    /// <summary>The number of things that follow, each made of at least so many numbers.</summary>
    public int ReadCount(string things, int numbersEach, int limit = int.MaxValue) =>
        CheckCount(ReadSize("a count"), things, numbersEach, limit);

    /// <summary>
    /// Refuses a count that is past its limit or past what the rest of the file can hold, so that it is safe to allocate for.
    /// </summary>
    public int CheckCount(long count, string things, int numbersEach, int limit = int.MaxValue)
    {
        if (count < 0)
        {
            throw Malformed($"The number of {things} is negative: {count}.");
        }

        if (count > limit)
        {
            throw Malformed(
                $"The file announces {count:N0} {things}, but the limit leaves room for {limit:N0}.",
                "Use a coarser mesh, or save it again if the count is wrong.");
        }

        return count * numbersEach * (isBinary ? 4 : 2) <= Remaining.Length
            ? (int)count
            : throw Malformed(
                $"The file announces {count:N0} {things}, but is too short for them: it is truncated, or the count is wrong.",
                "Save or copy the mesh again.");
    }

    public double ReadCoordinate()
    {
        var start = isBinary ? Position : SkipSpace();
        double value;
        if (isBinary)
        {
            value = BitConverter.Int64BitsToDouble(ReadBinary(8));
        }
        else if (Utf8Parser.TryParse(Remaining, out value, out var length) && EndsWord(start + length))
        {
            Position += length;
        }
        else
        {
            throw Unexpected("a coordinate");
        }

        return Math.Abs(value) < 1e50 ? value : throw Malformed($"A coordinate is {value}, which is no usable position.");
    }

    /// <summary>Passes over numbers that are not needed, whatever their values.</summary>
    public void Skip(int count, int binaryWidth = sizeof(double))
    {
        for (var index = 0; index < count; index++)
        {
            if (isBinary)
            {
                ReadBinary(binaryWidth);
            }
            else if (SkipSpace() == content.Length || content[Position] == '$')
            {
                throw Unexpected("a number");
            }
            else
            {
                Position += WordAhead().Length;
            }
        }
    }

    /// <summary>An error in the layout at the current position, or at the ragged record that led to it.</summary>
    public MeshException Malformed(string cause, string remedy = SaveAgain)
    {
        if (isBinary)
        {
            return ErrorAt(sectionStart, $"In the binary data of ${section}, near byte {Position}: {cause}", remedy);
        }

        var runsOn = openRecord >= 0 && content.AsSpan(openRecord..Position).ContainsAny((byte)'\n', (byte)'\r');
        return HasRaggedRecord || runsOn
            ? ErrorAt(
                HasRaggedRecord ? firstRaggedRecord : openRecord,
                $"This line of ${section} has too few or too many numbers.",
                SaveAgain)
            : ErrorAt(Position, cause, remedy);
    }

    public MeshException Truncated() => ErrorAt(
        Format.IsBinary ? sectionStart : content.Length - 1,
        $"The file is truncated: it ends in the middle of ${section}.",
        "Save or copy the mesh again, and check that the disk is not full.");

    public MeshException Unexpected(string what)
    {
        if (SkipSpace() + WordAhead().Length == content.Length)
        {
            return Truncated();
        }

        var word = Printable(WordAhead());
        return word[0] == '$' ? Malformed($"Expected {what}, but found '{word}': ${section} holds less than its counts announce.")
            : word.Contains(',')
                ? Malformed(
                    $"Expected {what}, but found '{word}'.",
                    "Write a decimal point, not a comma, and put only spaces between numbers.")
            : Malformed($"Expected {what}, but found '{word}'.");
    }

    /// <summary>An error at the line of the given position, or in the file as a whole.</summary>
    public MeshException ErrorAt(int? position, string cause, string remedy) =>
        new(cause, remedy, file, position is { } at ? LineAt(at) : null);

    public int LineAt(int position)
    {
        var before = content.AsSpan(0, Math.Max(0, position));
        return 1 + before.Count(content.AsSpan().Contains((byte)'\n') ? (byte)'\n' : (byte)'\r');
    }

    /// <summary>The start of some bytes, safe to show in a message.</summary>
    public static string Printable(ReadOnlySpan<byte> bytes) =>
        string.Concat(
            Encoding.UTF8.GetString(bytes[..Math.Min(bytes.Length, 40)]).Select(letter => char.IsControl(letter) ? '?' : letter));

    // Up to seven digits are found and converted within one 64-bit word, with no branch that depends on their number.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long ReadTextInteger(string what)
    {
        var start = SkipSpace();
        if (content.Length - start < 8)
        {
            return ReadUnusualInteger(what);
        }

        var word = BinaryPrimitives.ReadUInt64LittleEndian(new ReadOnlySpan<byte>(content, start, 8)) ^ 0x3030303030303030;
        var length = BitOperations.TrailingZeroCount(((word + 0x7676767676767676) | word) & 0x8080808080808080) >> 3;
        if ((uint)(length - 1) >= 7 || content[start + length] > ' ')
        {
            return ReadUnusualInteger(what);
        }

        Position = start + length;
        var pairs = ((word << (64 - 8 * length)) * (10 * 0x100 + 1) >> 8) & 0x00FF00FF00FF00FF;
        var fours = (pairs * (100 * 0x10000 + 1) >> 16) & 0x0000FFFF0000FFFF;
        return (long)(fours * (10000 * 0x100000000 + 1) >> 32);
    }

    private long ReadUnusualInteger(string what)
    {
        if (!Utf8Parser.TryParse(Remaining, out long value, out var length) || !EndsWord(Position + length)
            || value == long.MinValue)
        {
            throw Unexpected(what);
        }

        Position += length;
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long ReadBinary(int width)
    {
        var bytes = Remaining;
        if (bytes.Length < width)
        {
            throw Truncated();
        }

        Position += width;
        return width == 4
            ? Format.IsSwapped
            ? BinaryPrimitives.ReverseEndianness(MemoryMarshal.Read<int>(bytes))
            : MemoryMarshal.Read<int>(bytes)
            : Format.IsSwapped ? BinaryPrimitives.ReverseEndianness(MemoryMarshal.Read<long>(bytes))
            : MemoryMarshal.Read<long>(bytes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool EndsWord(int at) => (uint)at < (uint)content.Length && content[at] <= ' ';

    private ReadOnlySpan<byte> WordAhead() =>
        Remaining.IndexOfAnyInRange((byte)0, (byte)' ') is >= 0 and var length ? Remaining[..length] : Remaining;
}
