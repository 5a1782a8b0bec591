using Hemivar.Meshes;

namespace Hemivar.Reports.Results;

/// <summary>
/// The VTU file that shows a mesh's groups: all cells, and then the faces, lines and points of each group of lower dimension.
/// </summary>
public static class GroupsGrid
{
    // Each group's own array is as long as the whole grid.
    private const int MostGroupArrays = 32;

    public static VtuWriter Of(MeshSurvey survey)
    {
        var mesh = survey.Mesh;
        var elements = new CellListBuilder();
        var tags = new List<int>(mesh.PhysicalTags());
        var firsts = new List<int>();
        Append(elements, mesh.Cells);
        foreach (var group in mesh.Groups)
        {
            firsts.Add(elements.Count);
            Append(elements, group.Elements);
            tags.AddRange(Enumerable.Repeat(group.Tag, group.Elements.Count));
        }

        var all = elements.Build();
        var writer = new VtuWriter(mesh.Nodes, all)
            .CellData("physical_tag", 1, tags.ToArray())
            .CellData("dimension", 1, Array.ConvertAll(all.Types, type => ReferenceCell.Of(type).Dimension))
            .CellData(
                "body",
                1,
                Enumerable.Range(0, all.Count).Select(cell => mesh.Topology.BodyOfNode[all.NodesOf(cell)[0]] + 1).ToArray())
            .CellData("quality", 1, [.. survey.Quality, .. Enumerable.Repeat(double.NaN, all.Count - mesh.CellCount)]);
        foreach (var (group, first) in mesh.Groups.Zip(firsts).Take(MostGroupArrays))
        {
            var isMember = new int[all.Count];
            Array.ForEach(group.Cells, cell => isMember[cell] = 1);
            isMember.AsSpan(first, group.Elements.Count).Fill(1);
            writer.CellData($"{PhysicalGroup.KindOf(group.Dimension)} {group.Tag} {group.Name}".TrimEnd(), 1, isMember);
        }

        return writer;
    }

    private static void Append(CellListBuilder builder, CellList cells)
    {
        builder.Reserve(cells.Count, cells.Nodes.Length);
        for (var cell = 0; cell < cells.Count; cell++)
        {
            builder.Add(cells.TypeOf(cell), cells.NodesOf(cell));
        }
    }
}
