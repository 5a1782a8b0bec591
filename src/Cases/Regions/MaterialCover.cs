using Hemivar.Cases.Yaml;
using Hemivar.Meshes;
using Hemivar.Messages;

namespace Hemivar.Cases.Regions;

/// <summary>Checks that every cell has exactly one material.</summary>
public static class MaterialCover
{
    public static void Check(Mesh mesh, Location section, IReadOnlyList<(CaseMap Item, int[] Cells)> materials, Mistakes mistakes)
    {
        // The place in the list of each cell's material, counting from 1.
        var owners = new int[mesh.CellCount];
        for (var index = 0; index < materials.Count; index++)
        {
            var (item, cells) = materials[index];
            var taken = Array.FindAll(cells, cell => owners[cell] != 0);
            if (taken.Length > 0)
            {
                mistakes.Add(
                    item.Location,
                    $"{Describe(mesh, taken)} two materials: this one, "
                    + $"and the one on line {materials[owners[taken[0]] - 1].Item.Location.Line}.",
                    "Keep each to its own cells with 'group' or 'where'. A material with neither takes every cell.");
            }

            foreach (var cell in cells)
            {
                owners[cell] = index + 1;
            }
        }

        if (owners.AsSpan().Contains(0))
        {
            var remedy = materials.Any(material => material.Item["where"] is not null)
                ? "'where' picks only the cells all of whose nodes meet it: "
                    + "let the conditions overlap at the interface, as in 'x < 1 + 1e-9' and 'x > 1 - 1e-9'."
                : "Add a material for them, or leave out 'group' to give one material to every cell.";
            mistakes.Add(
                section,
                $"{Describe(mesh, [.. Enumerable.Range(0, owners.Length).Where(cell => owners[cell] == 0)])} no material.",
                remedy);
        }
    }

    private static string Describe(Mesh mesh, int[] cells)
    {
        var set = cells.ToHashSet();
        var groups = mesh.Groups.Where(group => group.Cells.Any(set.Contains)).Select(group => $"'{group.Label}'").ToList();
        var centre = mesh.Map(cells[0], mesh.ShapeOf(cells[0]).Centroid).Position;
        var within = groups.Count == 0 ? "" : $"in {Spelling.List(groups)}; ";
        return $"{cells.Length} of the {mesh.CellCount} cells ({within}the first at {centre}) "
            + $"{(cells.Length == 1 ? "has" : "have")}";
    }
}
