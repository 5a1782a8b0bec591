namespace Hemivar.Meshes.Gmsh;

/// <summary>
/// Words the faults of a mesh's cells, naming each cell by its tag, its place in space and its line in the file.
/// </summary>
/// <param name="cursor">The file.</param>
/// <param name="mesh">The mesh that was read from it.</param>
/// <param name="positionOf">Where in the file a cell stands.</param>
internal sealed class CellFaults(MshCursor cursor, Mesh mesh, Func<int, int> positionOf)
{
    private const string Remesh = "Move the nodes or mesh again, more finely at this place.";

    /// <summary>Throws for the first fault that would make a solution wrong, and warns of the others.</summary>
    public void Report(CellState[] states, List<string> warnings)
    {
        if (CellOrientation.FirstUnusable(states) is >= 0 and var faulty)
        {
            var fault = states[faulty] == CellState.Tangled
                ? "tangled: it turns inside out"
                : $"degenerate: it repeats a node or has no {(mesh.Dimension == 2 ? "area" : "volume")}";
            var count = states.Count(state => state is CellState.Tangled or CellState.Collapsed);
            throw Refusal(
                faulty,
                $"Element {Describe(faulty)} is "
                + $"{fault}.{(count > 1 ? $" In all, {count:N0} cells are tangled or degenerate." : "")}",
                mesh.Order == 2 ? $"{Remesh} 'Mesh.HighOrderOptimize = 2;' often untangles curved cells." : Remesh);
        }

        if (mesh.Topology.Overlap is [var first, var second])
        {
            var side = mesh.Dimension == 2 ? "edge" : "face";
            throw Refusal(
                second,
                $"The mesh is tangled: elements {Describe(first)} and {Describe(second)} overlap, "
                + $"lying on the same side of a common {side}.",
                $"{Remesh} If two regions cover the same place, cut one out of the other.");
        }

        if (FindChangeOfOrder() is var (cell, neighbour))
        {
            throw Refusal(
                cell,
                $"Elements {Describe(cell)} and {Describe(neighbour)} meet, but do not have the same nodes on their common side.",
                "Mesh the whole body with one order.");
        }

        if (Array.IndexOf(states, CellState.Distorted) is >= 0 and var distorted)
        {
            warnings.Add(
                $"{states.Count(state => state == CellState.Distorted):N0} of the cells are so distorted that the Jacobian "
                + "vanishes or changes sign at a node; "
                + $"the first is element {Describe(distorted)}. Stresses there are unreliable.");
        }
    }

    private string Describe(int cell)
    {
        cursor.Position = positionOf(cell);
        cursor.BeginData();
        var shape = mesh.ShapeOf(cell);
        return $"{cursor.ReadTag("an element's tag")} (a {shape.Name} near {mesh.Map(cell, shape.Centroid).Position})";
    }

    private MeshException Refusal(int cell, string cause, string remedy) =>
        cursor.ErrorAt(cursor.Format.IsBinary ? null : positionOf(cell), cause, remedy);

    private (int, int)? FindChangeOfOrder()
    {
        var types = mesh.Cells.DistinctTypes();
        var isMixed = (mesh.Order == 2 && types.Exists(type => ReferenceCell.Of(type).Order == 1))
            || (types.Contains(CellType.Hex20) && types.Contains(CellType.Hex27));
        for (var cell = 0; isMixed && cell < mesh.CellCount; cell++)
        {
            for (var facet = new Facet(cell, 0);
                facet.Side < mesh.ShapeOf(cell).Sides.Length;
                facet = facet with { Side = facet.Side + 1 })
            {
                if (mesh.Topology.Opposite(facet) is { } other && mesh.SideOf(other).Type != mesh.SideOf(facet).Type)
                {
                    return (cell, other.Cell);
                }
            }
        }

        return null;
    }
}
