namespace Hemivar.Meshes.Gmsh;

/// <summary>The headers that the sections of nodes and of elements have in common.</summary>
internal static class BlockHeaders
{
    /// <summary>The count that opens a section before version 4. It is a line of text even in a binary file.</summary>
    public static int ReadCountLine(this MshCursor cursor, string things, int numbersEach, int limit)
    {
        var count = cursor.ReadCount(things, numbersEach, limit);
        if (cursor.Format.IsBinary)
        {
            cursor.Position += cursor.Remaining.IndexOf((byte)'\n') + 1;
        }

        cursor.BeginData();
        return count;
    }

    /// <summary>The numbers of blocks and of things in all of them, which open a section in version 4.</summary>
    public static (int Blocks, int Total) ReadBlockCounts(this MshCursor cursor, string things, int numbersEach, int limit)
    {
        cursor.BeginData();
        var counts = (cursor.ReadCount("blocks", 4), cursor.ReadCount(things, numbersEach, limit));
        if (cursor.Format.Version == MshVersion.V41)
        {
            // The lowest and the highest tag. In an empty section Gmsh writes the largest size_t, which is no tag.
            cursor.Skip(2, cursor.Format.SizeBytes);
        }

        return counts;
    }

    /// <summary>The entity of a block. Version 4.0 gives its tag first, and 4.1 its dimension.</summary>
    public static (int Dimension, int Tag) ReadBlockEntity(this MshCursor cursor)
    {
        if (cursor.Format.Version == MshVersion.V41)
        {
            return (cursor.ReadDimension(), cursor.ReadInt("an entity's tag"));
        }

        var tag = cursor.ReadInt("an entity's tag");
        return (cursor.ReadDimension(), tag);
    }

    public static int ReadDimension(this MshCursor cursor)
    {
        var dimension = cursor.ReadInt("a dimension");
        return dimension is >= 0 and <= 3
            ? dimension
            : throw cursor.Malformed($"Expected a dimension from 0 to 3, but found {dimension}.");
    }
}
