using Hemivar.Numerics;

namespace Hemivar.Meshes.Gmsh;

/// <summary>Turns what a file lists into a mesh that can be solved on, or says why it is none.</summary>
internal sealed class MeshComposer(MshCursor cursor, MshContent content)
{
    private const string SaveTheVolume =
        "Add a Physical Volume, since Gmsh saves only what is in a group, and mesh with 'gmsh -3'.";

    public Mesh Compose()
    {
        var dimension = Array.FindLastIndex(content.Elements, elements => elements.Cells.Count > 0);
        RequireCells(dimension);
        new GroupComposer(cursor, content).CheckSize();

        // A repeated cell overlaps itself, so the search for repeats can wait until an overlap shows.
        var listed = content.Elements[dimension].Cells.Build();
        var cells = new DistinctCells(listed, Indices.Identity(listed.Count));
        var (mesh, oldCells, states) = Orient(dimension, cells);
        if (mesh.Topology.Overlap is not null)
        {
            cells = DistinctCells.Of(listed);
            (mesh, oldCells, states) = Orient(dimension, cells);
        }

        if (dimension == 2)
        {
            Flatten(mesh);
        }

        if (content.IsPartial)
        {
            content.Warnings.Add(
                "The file holds only some partitions of a mesh. To get the whole body, save it without -part_split.");
        }

        new CellFaults(cursor, mesh, cell => content.Elements[dimension].Positions[Array.IndexOf(cells.IndexOf, oldCells[cell])])
            .Report(states, content.Warnings);
        return mesh;
    }

    private (Mesh Mesh, int[] OldCells, CellState[] States) Orient(int dimension, DistinctCells cells)
    {
        var composer = new GroupComposer(cursor, content);
        var groups = new List<PhysicalGroup>();
        for (var other = 0; other < 4; other++)
        {
            groups.AddRange(
                composer.Compose(
                    other,
                    other == dimension ? cells : DistinctCells.Of(content.Elements[other].Cells.Build()),
                    holdsCells: other == dimension));
        }

        var (mesh, oldCells) = SpatialOrder.Apply(
            UnusedNodes.Drop(dimension, content.Nodes.Positions, cells.Cells, groups, content.Warnings));
        return (mesh, oldCells, CellOrientation.MakePositive(mesh));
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
                "Add a Physical Surface in 2D or a Physical Volume in 3D, since Gmsh saves only what is in a group, "
                + "and mesh with 'gmsh -2' or 'gmsh -3'.");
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
                ? cursor.ErrorAt(
                    null,
                    $"The mesh is flat, but lies in {plane}, and a 2D model needs the xy plane.",
                    hasVolumes ? SaveTheVolume : "Rotate the geometry into the xy plane in Gmsh.")
                : cursor.ErrorAt(null, "The mesh is a surface in space, with no volume cells.", SaveTheVolume);
        }

        var plain = Math.Abs(box.Low.Z) <= tolerance;
        if (hasVolumes)
        {
            content.Warnings.Add(
                $"The geometry has a volume, but the file holds only flat cells at z = {(plain ? 0 : box.Low.Z):G6}, "
                + $"which were read as a 2D mesh. If it is meant to be 3D: {SaveTheVolume}");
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
            : Array.TrueForAll(mesh.Nodes, node => Math.Abs((node - centre.Position).Dot(normal)) <= tolerance)
                ? $"a plane with the normal {normal}"
            : null;
    }
}
