namespace Hemivar.Meshes.Gmsh;

/// <summary>Turns what a file lists into a mesh that can be solved on, or says why it is none.</summary>
internal sealed class MeshComposer(MshCursor cursor, MshContent content)
{
    private const string SaveTheVolume = "Add a Physical Volume, since Gmsh saves only what is in a group, and mesh with 'gmsh -3'.";

    public Mesh Compose()
    {
        var dimension = Array.FindLastIndex(content.Elements, elements => elements.Cells.Count > 0);
        RequireCells(dimension);
        var composer = new GroupComposer(cursor, content);
        composer.CheckSize();
        var distinct = Array.ConvertAll(content.Elements, elements => RepeatedCells.Drop(elements.Cells.Build()));
        var groups = new List<PhysicalGroup>();
        for (var groupDimension = 0; groupDimension < 4; groupDimension++)
        {
            groups.AddRange(composer.Compose(groupDimension, distinct[groupDimension], holdsCells: groupDimension == dimension));
        }

        var mesh = UnusedNodes.Drop(dimension, content.Nodes.Positions, distinct[dimension].Distinct, groups, content.Warnings);
        if (dimension == 2)
        {
            Flatten(mesh);
        }

        if (content.Entities.IsPartial)
        {
            content.Warnings.Add("The file holds only some partitions of a mesh. To get the whole body, save it without -part_split.");
        }

        CheckCells(mesh, cell => content.Elements[dimension].Positions[Array.IndexOf(distinct[dimension].IndexOf, cell)]);
        return mesh;
    }

    private void RequireCells(int dimension)
    {
        if (dimension < 0)
        {
            throw cursor.ErrorAt(
                cursor.Length - 1,
                "The file has no elements: it is truncated, or the geometry was saved before it was meshed.",
                "Mesh with 'gmsh -2' or 'gmsh -3', and put the body in a Physical Surface or Physical Volume.");
        }

        if (dimension < 2)
        {
            throw cursor.ErrorAt(
                null,
                $"The mesh has only {(dimension == 0 ? "points" : "lines")}, and no cells.",
                "Add a Physical Surface in 2D or a Physical Volume in 3D, since Gmsh saves only what is in a group, and mesh with 'gmsh -2' or 'gmsh -3'.");
        }
    }

    private void Flatten(Mesh mesh)
    {
        var box = BoundingBox.Around(mesh.Nodes);
        var tolerance = 1e-6 * box.Extent.Length;
        var hasVolumes = content.Entities.HasVolumes || content.Names.Exists(name => name.Dimension == 3);
        if (box.Extent.Z > tolerance)
        {
            throw PlaneOf(mesh, box, tolerance) is { } plane
                ? cursor.ErrorAt(null, $"The mesh is flat, but lies in {plane}, and a 2D model needs the xy plane.", hasVolumes ? SaveTheVolume : "Rotate the geometry into the xy plane in Gmsh.")
                : cursor.ErrorAt(null, "The mesh is a surface in space, with no volume cells.", SaveTheVolume);
        }

        var plain = Math.Abs(box.Low.Z) <= tolerance;
        if (hasVolumes)
        {
            content.Warnings.Add($"The geometry has a volume, but the file holds only flat cells at z = {(plain ? 0 : box.Low.Z):G6}, which were read as a 2D mesh. If it is meant to be 3D: {SaveTheVolume}");
        }
        else if (!plain)
        {
            content.Warnings.Add($"The mesh lies in the plane z = {box.Low.Z:G6}. It was read as a 2D mesh, with z = 0.");
        }

        foreach (ref var node in mesh.Nodes.AsSpan())
        {
            node = node with { Z = 0 };
        }
    }

    // The plane of the first cell, if all nodes lie in it.
    private static string? PlaneOf(Mesh mesh, BoundingBox box, double tolerance)
    {
        var centre = mesh.Map(0, mesh.ShapeOf(0).Centroid);
        var normal = centre.AlongXi.Cross(centre.AlongEta).Normalized();
        return box.Extent.Y <= tolerance ? $"the xz plane (y = {box.Low.Y:G6})"
            : box.Extent.X <= tolerance ? $"the yz plane (x = {box.Low.X:G6})"
            : Array.TrueForAll(mesh.Nodes, node => Math.Abs((node - centre.Position).Dot(normal)) <= tolerance) ? $"a plane with the normal {normal}"
            : null;
    }

    private void CheckCells(Mesh mesh, Func<int, int> positionOf)
    {
        const string Remesh = "Move the nodes or mesh again, more finely at this place.";
        string Describe(int cell)
        {
            cursor.Position = positionOf(cell);
            cursor.BeginData();
            var shape = mesh.ShapeOf(cell);
            return $"{cursor.ReadTag("an element's tag")} (a {shape.Name} near {mesh.Map(cell, shape.Centroid).Position})";
        }

        MeshException Refusal(int cell, string cause, string remedy) => cursor.ErrorAt(cursor.Format.IsBinary ? null : positionOf(cell), cause, remedy);

        var states = CellOrientation.MakePositive(mesh);
        var faulty = states.AsSpan().IndexOfAny(CellState.Tangled, CellState.Collapsed);
        if (faulty >= 0)
        {
            var fault = states[faulty] == CellState.Tangled ? "tangled: it turns inside out" : $"degenerate: it repeats a node or has no {(mesh.Dimension == 2 ? "area" : "volume")}";
            var count = states.Count(state => state is CellState.Tangled or CellState.Collapsed);
            throw Refusal(
                faulty,
                $"Element {Describe(faulty)} is {fault}.{(count > 1 ? $" In all, {count:N0} cells are tangled or degenerate." : "")}",
                mesh.Order == 2 ? $"{Remesh} 'Mesh.HighOrderOptimize = 2;' often untangles curved cells." : Remesh);
        }

        if (mesh.Topology.Overlap is var (first, second))
        {
            throw Refusal(
                second,
                $"The mesh is tangled: elements {Describe(first)} and {Describe(second)} overlap, lying on the same side of a common {(mesh.Dimension == 2 ? "edge" : "face")}.",
                $"{Remesh} If two regions cover the same place, cut one out of the other.");
        }

        if (FindChangeOfOrder(mesh) is var (coarse, fine))
        {
            throw Refusal(coarse, $"Elements {Describe(coarse)} and {Describe(fine)} meet, but do not have the same nodes on their common side.", "Mesh the whole body with one order.");
        }

        if (Array.IndexOf(states, CellState.Distorted) is >= 0 and var distorted)
        {
            content.Warnings.Add(
                $"{states.Count(state => state == CellState.Distorted):N0} of the cells are so distorted that the Jacobian vanishes or changes sign at a node; "
                + $"the first is element {Describe(distorted)}. Stresses there are unreliable.");
        }
    }

    private static (int, int)? FindChangeOfOrder(Mesh mesh)
    {
        var types = mesh.Cells.DistinctTypes();
        var isMixed = (mesh.Order == 2 && types.Exists(type => ReferenceCell.Of(type).Order == 1)) || (types.Contains(CellType.Hex20) && types.Contains(CellType.Hex27));
        for (var cell = 0; isMixed && cell < mesh.CellCount; cell++)
        {
            for (var facet = new Facet(cell, 0); facet.Side < mesh.ShapeOf(cell).Sides.Length; facet = facet with { Side = facet.Side + 1 })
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
