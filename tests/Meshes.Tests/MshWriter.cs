using System.Text;
using Hemivar.Meshes.Gmsh;

namespace Hemivar.Meshes.Tests;

/// <summary>Writes a mesh in any layout of the .msh format, including those that the installed Gmsh cannot produce.</summary>
internal sealed class MshWriter(MshFormat format, long tagStep = 1)
{
    private static readonly int[] TypeCodes = [15, 1, 8, 2, 9, 3, 16, 10, 4, 11, 5, 17, 12, 6, 7];

    private readonly List<byte> bytes = [];

    public static MshFormat[] Formats { get; } =
    [
        new(MshVersion.V1), new(MshVersion.V2), new(MshVersion.V40), new(MshVersion.V41),
        .. from swapped in new[] { false, true }
           from layout in new[] { (MshVersion.V2, 8), (MshVersion.V40, 8), (MshVersion.V41, 8), (MshVersion.V41, 4) }
           select new MshFormat(layout.Item1, IsBinary: true, layout.Item2, swapped),
    ];

    private bool HasBlocks => format.Version >= MshVersion.V40;

    /// <summary>Each group becomes an entity, so its elements must be of one type. Node tags run downward.</summary>
    public byte[] Write(Mesh mesh)
    {
        if (format.Version != MshVersion.V1)
        {
            Text($"$MeshFormat\n{new[] { "", "2.2", "4", "4.1" }[(int)format.Version]} {(format.IsBinary ? 1 : 0)} {format.SizeBytes}\n");
            Record(() => Ints(format.IsBinary ? [1] : []));
            Close("MeshFormat");
            Text($"$PhysicalNames\n{mesh.Groups.Count}\n{string.Concat(mesh.Groups.Select(group => $"{group.Dimension} {group.Tag} \"{group.Name}\"\n"))}$EndPhysicalNames\n");
        }

        if (HasBlocks)
        {
            WriteEntities(mesh);
        }

        WriteNodes(mesh);
        WriteElements(mesh);
        return [.. bytes];
    }

    private void WriteEntities(Mesh mesh)
    {
        Text("$Entities\n");
        Record(() => Sizes([.. Enumerable.Range(0, 4).Select(dimension => mesh.Groups.Count(group => group.Dimension == dimension))]));
        foreach (var group in mesh.Groups)
        {
            Record(() => Ints(100 + group.Tag).Reals(0, 0, 0, 1, 1, 1).Sizes(1).Ints(group.Tag).Sizes(0));
        }

        Close("Entities");
    }

    private void WriteNodes(Mesh mesh)
    {
        var tags = Enumerable.Range(0, mesh.Nodes.Length).Select(node => TagOf(mesh, node)).ToArray();
        Open(format.Version == MshVersion.V1 ? "NOD" : "Nodes", 1, tags.Length);
        BlockHeader(mesh.Groups[^1], 0, tags.Length);
        var tagsComeFirst = format.Version == MshVersion.V41;
        Array.ForEach(tagsComeFirst ? tags : [], tag => Record(() => Tags(tag)));
        foreach (var (tag, node) in tags.Zip(mesh.Nodes))
        {
            Record(() => Tags(tagsComeFirst ? [] : [tag]).Reals(node.X, node.Y, node.Z));
        }

        Close(format.Version == MshVersion.V1 ? "NOD" : "Nodes");
    }

    private void WriteElements(Mesh mesh)
    {
        Open(format.Version == MshVersion.V1 ? "ELM" : "Elements", mesh.Groups.Count, mesh.Groups.Sum(group => group.ElementCount));
        var tag = 0;
        foreach (var group in mesh.Groups)
        {
            var elements = group.Dimension == mesh.Dimension ? mesh.Cells.Subset(group.Cells) : group.Elements;
            var type = TypeCodes[(int)elements.TypeOf(0)];
            BlockHeader(group, type, elements.Count);
            Ints(format.IsBinary && !HasBlocks ? [type, elements.Count, 2] : []);
            for (var element = 0; element < elements.Count; element++)
            {
                var nodes = Array.ConvertAll(elements.NodesOf(element).ToArray(), node => TagOf(mesh, node));
                int[] lead = HasBlocks ? [] : format.IsBinary ? [group.Tag, 7] : format.Version == MshVersion.V1 ? [type, group.Tag, 7, nodes.Length] : [type, 2, group.Tag, 7];
                Record(() => Tags(++tag).Ints(lead).Tags(nodes));
            }
        }

        Close(format.Version == MshVersion.V1 ? "ELM" : "Elements");
    }

    private long TagOf(Mesh mesh, int node) => tagStep * (mesh.Nodes.Length - node);

    private void Open(string section, int blocks, int count)
    {
        Text(HasBlocks ? $"${section}\n" : $"${section}\n{count}\n");
        Record(() => Sizes(!HasBlocks ? [] : format.Version == MshVersion.V40 ? [blocks, count] : [blocks, count, 1, count]));
    }

    private void BlockHeader(PhysicalGroup group, int kind, int count)
    {
        if (HasBlocks)
        {
            Record(() => Ints(format.Version == MshVersion.V40 ? [100 + group.Tag, group.Dimension] : [group.Dimension, 100 + group.Tag]).Ints(kind).Sizes(count));
        }
    }

    private void Close(string section) => Text($"{(format.IsBinary ? "\n" : "")}{(format.Version == MshVersion.V1 ? "$END" : "$End")}{section}\n");

    private void Record(Action write)
    {
        write();
        if (!format.IsBinary && bytes[^1] == ' ')
        {
            bytes[^1] = (byte)'\n';
        }
    }

    private MshWriter Tags(params long[] tags) => Numbers(tags, tag => format is { Version: MshVersion.V41, SizeBytes: 8 } ? BitConverter.GetBytes(tag) : BitConverter.GetBytes((int)tag));

    private MshWriter Sizes(params int[] sizes) => Numbers(sizes, size => format.SizeBytes == 8 ? BitConverter.GetBytes((long)size) : BitConverter.GetBytes(size));

    private MshWriter Ints(params int[] values) => Numbers(values, BitConverter.GetBytes);

    private MshWriter Reals(params double[] values) => Numbers(values, BitConverter.GetBytes);

    private MshWriter Numbers<T>(T[] values, Func<T, byte[]> binary)
    {
        foreach (var value in values)
        {
            bytes.AddRange(!format.IsBinary ? Encoding.UTF8.GetBytes($"{value} ") : format.IsSwapped ? Enumerable.Reverse(binary(value)) : binary(value));
        }

        return this;
    }

    private void Text(string text) => bytes.AddRange(Encoding.UTF8.GetBytes(text));
}
