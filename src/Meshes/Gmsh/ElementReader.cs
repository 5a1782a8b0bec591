using System.Runtime.InteropServices;

namespace Hemivar.Meshes.Gmsh;

/// <summary>Reads one section of elements.</summary>
internal sealed class ElementReader(MshCursor cursor, MshContent content)
{
    private int Room => MeshLimits.Elements - content.ElementCount;

    public void Read()
    {
        if (cursor.Format.Version >= MshVersion.V40)
        {
            ReadBlocks();
            return;
        }

        var left = cursor.ReadCountLine("elements", 3, Room);
        while (left > 0)
        {
            left -= cursor.Format.IsBinary ? ReadBinaryRun(left) : ReadLine();
        }
    }

    // Version 1: tag, type, physical tag, entity, number of nodes, nodes. Version 2: tag, type, number of tags, tags, nodes.
    private int ReadLine()
    {
        var start = cursor.BeginRecord();
        var tag = cursor.ReadTag("an element's tag");
        var shape = ReadShape();
        var physicalTag = ReadPhysicalTag(cursor.Format.Version == MshVersion.V1 ? 2 : ReadTagCount());
        if (cursor.Format.Version == MshVersion.V1 && cursor.ReadInt("the number of nodes") != shape.NodeCount)
        {
            throw cursor.Malformed($"Element {tag} is a {shape.Name}, but does not list {shape.NodeCount} nodes.");
        }

        content.Elements[shape.Dimension].BeginRun(physicalTag);
        Add(shape, tag, start);
        return 1;
    }

    // Type, count and number of tags; then for each element its tag, its tags and its nodes.
    private int ReadBinaryRun(int left)
    {
        var shape = ReadShape();
        var count = cursor.ReadInt("the length of a run");
        var tagCount = ReadTagCount();
        if (count < 0 || count > left)
        {
            throw cursor.Malformed($"A run of {count} elements follows, but only {left} are left of those announced.");
        }

        for (var element = 0; element < count; element++)
        {
            var start = cursor.BeginRecord();
            var tag = cursor.ReadTag("an element's tag");
            content.Elements[shape.Dimension].BeginRun(ReadPhysicalTag(tagCount));
            Add(shape, tag, start);
        }

        return count;
    }

    private void ReadBlocks()
    {
        var (blockCount, _) = cursor.ReadBlockCounts("elements", 2, Room);
        for (var block = 0; block < blockCount; block++)
        {
            var (dimension, entity) = cursor.ReadBlockEntity();
            var shape = ReadShape();
            var count = cursor.ReadCount("elements", 1 + shape.NodeCount, Room);
            if (dimension != shape.Dimension && count > 0 && content.Entities.HasGroups)
            {
                throw cursor.Malformed(
                    $"A block of {shape.Name} elements belongs to an entity of dimension {dimension}, "
                    + "so its groups are unknown.");
            }

            var elements = content.Elements[shape.Dimension];
            elements.BeginRun(entity);
            var (first, nodeCount) = (elements.Cells.Count, shape.NodeCount);
            var nodes = elements.Cells.AppendMany(shape.Type, nodeCount, count);
            CollectionsMarshal.SetCount(elements.Positions, first + count);
            cursor.ReadRecords(count, (record, element) =>
            {
                CollectionsMarshal.AsSpan(elements.Positions)[first + element] = record.Position;
                ReadNodes(record, record.ReadTag("an element's tag"), nodes.AsSpan(element * nodeCount, nodeCount));
            });
        }
    }

    private int ReadTagCount() => cursor.CheckCount(cursor.ReadInt("the number of tags"), "tags", 1);

    // The tags are the physical one, the entity, the number of partitions, the element's own partition, and those of its ghosts.
    private int ReadPhysicalTag(int tagCount)
    {
        const int OwnPartition = 3;
        var physicalTag = tagCount > 0 ? Math.Abs(cursor.ReadInt("a physical tag")) : 0;
        for (var index = 1; index < tagCount; index++)
        {
            var tag = cursor.ReadInt("an entity's or a partition's tag");
            if (index == OwnPartition && tag > 0)
            {
                content.Partitions.Add(tag);
            }
        }

        return physicalTag;
    }

    private void Add(ReferenceCell shape, long tag, int start)
    {
        var elements = content.Elements[shape.Dimension];
        elements.Positions.Add(start);
        ReadNodes(cursor, tag, elements.Cells.Append(shape.Type, shape.NodeCount));
        cursor.EndRecord(start);
    }

    private void ReadNodes(MshCursor record, long tag, Span<int> nodes)
    {
        foreach (ref var node in nodes)
        {
            var nodeTag = record.ReadTag("a node's tag");
            node = content.Nodes.IndexOf(nodeTag);
            if (node < 0)
            {
                throw UnknownNode(record, tag, nodeTag);
            }
        }
    }

    private static MeshException UnknownNode(MshCursor record, long element, long node) =>
        record.Malformed($"Element {element} uses node {node}, which the file has not listed.");

    private ReferenceCell ReadShape() => ReferenceCell.Of(cursor.ReadInt("an element type") switch
    {
        1 => CellType.Line2,
        2 => CellType.Tri3,
        3 => CellType.Quad4,
        4 => CellType.Tet4,
        5 => CellType.Hex8,
        6 => CellType.Prism6,
        7 => CellType.Pyramid5,
        8 => CellType.Line3,
        9 => CellType.Tri6,
        10 => CellType.Quad9,
        11 => CellType.Tet10,
        12 => CellType.Hex27,
        15 => CellType.Point1,
        16 => CellType.Quad8,
        17 => CellType.Hex20,
        var other => throw Unsupported(other),
    });

    private MeshException Unsupported(int type) => type switch
    {
        13 or 14 or 18 or 19 => cursor.Malformed(
            $"The mesh has second-order {(type is 13 or 18 ? "prisms" : "pyramids")} (Gmsh type {type}), "
            + "which are not supported.",
            "Mesh with 'gmsh -order 1', or with tetrahedra or hexahedra alone."),
        >= 20 and <= 140 => cursor.Malformed(
            $"The mesh has elements of Gmsh type {type}, which are of order 3 or more, or of a special kind; "
            + "only orders 1 and 2 are supported.",
            "Mesh with 'gmsh -order 2', and remove any higher Mesh.ElementOrder or SetOrder from the .geo file."),
        _ => cursor.Malformed($"Gmsh has no element type {type}."),
    };
}
