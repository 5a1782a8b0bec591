using System.Globalization;
using System.Text;

namespace Hemivar.Meshes.Gmsh;

/// <summary>
/// Writes a mesh with its groups in Gmsh's format 4.1, as text with every digit. That format gives groups to entities and not to
/// elements, so the elements that share all their groups form one entity.
/// </summary>
public static class GmshWriter
{
    /// <summary>The comment near the start of the file that says who wrote it.</summary>
    public const string Signature = "$Comments\nWritten by Hemivar";

    /// <summary>Writes the mesh, with its coordinates divided by a scale.</summary>
    public static void Write(Stream stream, Mesh mesh, double scale = 1)
    {
        using var text = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true) { NewLine = "\n" };
        void Line(FormattableString line) => text.WriteLine(line.ToString(CultureInfo.InvariantCulture));

        var named = mesh.Groups.Where(group => group.Name is not null).ToList();
        Line($"$MeshFormat\n4.1 0 8\n$EndMeshFormat\n{Signature}\n$EndComments\n$PhysicalNames\n{named.Count}");
        named.ForEach(group => Line($"{group.Dimension} {group.Tag} \"{group.Name}\""));

        var entities = Enumerable.Range(0, 4).Select(dimension => EntitiesOf(mesh, dimension)).ToList();
        Line($"$EndPhysicalNames\n$Entities\n{string.Join(' ', entities.Select(list => list.Count))}");
        var all = entities.SelectMany(list => list).ToList();
        foreach (var entity in all)
        {
            var box = BoundingBox.Around(mesh.Nodes, entity.Elements.Nodes);
            var (low, high) = (box.Low / scale, box.High / scale);
            var groups = string.Join(' ', entity.Groups.Prepend(entity.Groups.Count));
            if (entity.Dimension == 0)
            {
                Line($"{entity.Tag} {low.X} {low.Y} {low.Z} {groups}");
            }
            else
            {
                Line($"{entity.Tag} {low.X} {low.Y} {low.Z} {high.X} {high.Y} {high.Z} {groups} 0");
            }
        }

        var count = mesh.Nodes.Length;
        Line($"$EndEntities\n$Nodes\n1 {count} 1 {count}\n{mesh.Dimension} 1 0 {count}");
        for (var node = 1; node <= count; node++)
        {
            text.WriteLine(node);
        }

        foreach (var (x, y, z) in mesh.Nodes)
        {
            text.WriteLine(string.Create(CultureInfo.InvariantCulture, $"{x / scale} {y / scale} {z / scale}"));
        }

        var total = all.Sum(entity => entity.Elements.Count);
        Line($"$EndNodes\n$Elements\n{all.Sum(entity => entity.Elements.DistinctTypes().Count)} {total} 1 {total}");
        var written = 0;
        all.ForEach(entity => WriteElements(text, entity, ref written));
        Line($"$EndElements");
    }

    private static void WriteElements(StreamWriter text, Entity entity, ref int written)
    {
        ReadOnlySpan<int> codeOfType = [15, 1, 8, 2, 9, 3, 16, 10, 4, 11, 5, 17, 12, 6, 7];
        var elements = entity.Elements;
        foreach (var type in elements.DistinctTypes())
        {
            text.WriteLine(string.Join(' ', entity.Dimension, entity.Tag, codeOfType[(int)type], elements.CountOf(type)));
            for (var element = 0; element < elements.Count; element++)
            {
                if (elements.TypeOf(element) == type)
                {
                    text.Write(++written);
                    foreach (var node in elements.NodesOf(element))
                    {
                        text.Write(' ');
                        text.Write(node + 1);
                    }

                    text.WriteLine();
                }
            }
        }
    }

    private static List<Entity> EntitiesOf(Mesh mesh, int dimension)
    {
        var groups = mesh.Groups.Where(group => group.Dimension == dimension).ToList();
        var (elements, members) =
            dimension == mesh.Dimension ? (mesh.Cells, groups.ConvertAll(group => group.Cells)) : Gather(groups);
        var (labels, labelOf) = (new GroupLabels(), new int[elements.Count]);
        foreach (var indices in members)
        {
            labels.BeginGroup();
            Array.ForEach(indices, element => labelOf[element] = labels.With(labelOf[element]));
        }

        // An entity of dimension 0 is a single point.
        var sets = Enumerable.Range(0, elements.Count).GroupBy(element => dimension == 0 ? element : labelOf[element]);
        return [.. sets.Select((set, index) => new Entity(
            dimension,
            index + 1,
            [.. groups.Where((_, group) => members[group].Contains(set.First())).Select(group => group.Tag)],
            elements.Subset([.. set])))];
    }

    // The elements of some groups, each once, with the members of each group.
    private static (CellList Elements, List<int[]> Members) Gather(List<PhysicalGroup> groups)
    {
        var (elements, indexOf) = (new CellListBuilder(), new Dictionary<string, int>());
        var members = groups.ConvertAll(group => Enumerable.Range(0, group.Elements.Count).Select(element =>
        {
            var key = string.Join(' ', group.Elements.CornersOf(element).ToArray().Order());
            if (indexOf.TryAdd(key, elements.Count))
            {
                elements.Add(group.Elements.TypeOf(element), group.Elements.NodesOf(element));
            }

            return indexOf[key];
        }).ToArray());
        return (elements.Build(), members);
    }

    private sealed record Entity(int Dimension, int Tag, List<int> Groups, CellList Elements);
}
