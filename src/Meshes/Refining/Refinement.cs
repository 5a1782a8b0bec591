namespace Hemivar.Meshes.Refining;

/// <summary>
/// Halves every edge. A cell gives 4 children in 2D and 8 in 3D; a pyramid gives 6 pyramids and 4 tetrahedra.
/// New nodes follow the parent cell, curved or not, or else the mesh's smooth surfaces if it has them.
/// </summary>
public static class Refinement
{
    /// <summary>The mesh refined so many times.</summary>
    /// <exception cref="MeshException">The result would be too large.</exception>
    public static Mesh Uniform(Mesh mesh, int levels)
    {
        CheckSize(mesh, levels);
        for (var level = 0; level < levels; level++)
        {
            mesh = Uniform(mesh).Mesh;
        }

        return mesh;
    }

    public static RefinedMesh Uniform(Mesh mesh)
    {
        CheckSize(mesh, 1);
        var count = (int)CellCountAfter(mesh, 1);
        var middle = new MiddleNodes(mesh);
        var cells = new CellListBuilder(count, mesh.Cells.Nodes.Length << mesh.Dimension);
        var (parents, places, firstChildren) = (new int[count], new byte[count], new int[mesh.CellCount + 1]);
        for (var cell = 0; cell < mesh.CellCount; cell++)
        {
            var children = ChildCell.Of(mesh.TypeOf(cell));
            var isTetrahedron = mesh.ShapeOf(cell).LinearType == CellType.Tet4;
            var shift = isTetrahedron ? 4 * ShortestDiagonal(mesh, cell) : 0;
            for (var index = 0; index < (isTetrahedron ? 8 : children.Length); index++)
            {
                var place = index < 4 ? index : index + shift;
                (parents[cells.Count], places[cells.Count]) = (cell, (byte)place);
                var child = children[place];
                var nodes = cells.Append(child.Shape.Type, child.Shape.NodeCount);
                for (var node = 0; node < nodes.Length; node++)
                {
                    nodes[node] = node < child.Shape.CornerCount
                        ? middle.FindOrAdd(mesh.NodesOf(cell), child.ParentCorners[node], cell, child.Stencils[node])
                        : middle.FindOrAdd(nodes, child.Shape.CornersOfNode[node], cell, child.Stencils[node]);
                }
            }

            firstChildren[cell + 1] = cells.Count;
        }

        var groups = mesh.Groups.Select(group => Refine(group, middle, firstChildren)).ToList();
        return new(
            mesh,
            middle.Finish(cells.Build(), groups, "Refinement"),
            parents,
            (child, xi) => ChildCell.Of(mesh.TypeOf(parents[child]))[places[child]].ToParent(xi));
    }

    /// <summary>Refuses a number of refinements that would pass <see cref="MeshLimits"/> or the machine's memory.</summary>
    public static void CheckSize(Mesh mesh, int levels)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(levels);
        var allowed = 0;
        while (allowed < levels && Fits(mesh, allowed + 1))
        {
            allowed++;
        }

        if (allowed < levels)
        {
            var cells = CellCountAfter(mesh, levels);
            throw new MeshException(
                $"Refining {mesh.CellCount:N0} cells {(levels == 1 ? "once" : $"{levels} times")} would give "
                + $"{(cells < 1e15 ? $"{cells:N0}" : "over 1e15")} cells. "
                + $"The limits are {MeshLimits.RefinedCells:N0} cells, {MeshLimits.Nodes:N0} nodes and this machine's memory.",
                $"Refine at most {allowed} times, or grade the mesh in Gmsh.");
        }
    }

    private static bool Fits(Mesh mesh, int levels)
    {
        // A large mesh has about one corner for each quadrangle or hexahedron, and for each 2 triangles or 6 tetrahedra.
        var nodes = 0.0;
        foreach (var shape in mesh.Cells.DistinctTypes().ConvertAll(ReferenceCell.Of))
        {
            var cellsPerCorner = !shape.IsSimplex ? 1 : shape.Dimension == 2 ? 2 : 6;
            nodes += mesh.Cells.CountOf(shape.Type) * Math.Pow(2, mesh.Dimension * (levels + shape.Order - 1)) / cellsPerCorner;
        }

        var cells = CellCountAfter(mesh, levels);
        var bytes = 150 * nodes + cells * (20 + 4.0 * mesh.Cells.Nodes.Length / mesh.CellCount);
        return cells <= MeshLimits.RefinedCells && nodes <= MeshLimits.Nodes
            && (bytes < 1e8 || bytes < GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);
    }

    // After n levels a pyramid has become 6ⁿ pyramids and 2 (8ⁿ - 6ⁿ) tetrahedra.
    private static double CellCountAfter(Mesh mesh, int levels) =>
        mesh.CellCount * Math.Pow(1 << mesh.Dimension, levels)
            + mesh.Cells.CountOf(CellType.Pyramid5) * (Math.Pow(8, levels) - Math.Pow(6, levels));

    // Cutting the inner octahedron along its shortest diagonal keeps tetrahedra from flattening. Rounding must not settle a tie.
    private static int ShortestDiagonal(Mesh mesh, int cell)
    {
        var nodes = mesh.NodesOf(cell);
        var origin = mesh.Nodes[nodes[0]];
        var sum = mesh.Nodes[nodes[1]] - origin + (mesh.Nodes[nodes[2]] - origin) + (mesh.Nodes[nodes[3]] - origin);
        var (best, shortest) = (0, double.PositiveInfinity);
        for (var diagonal = 0; diagonal < 3; diagonal++)
        {
            var length = (sum - 2 * (mesh.Nodes[nodes[diagonal + 1]] - origin)).Length;
            if (length < (1 - 1e-6) * shortest)
            {
                (best, shortest) = (diagonal, length);
            }
        }

        return best;
    }

    private static PhysicalGroup Refine(PhysicalGroup group, MiddleNodes middle, int[] firstChildren)
    {
        var cells = RefinedMesh.ChildrenOf(group.Cells, firstChildren);
        var elements = new CellListBuilder();
        var detached = group.DetachedCount;
        for (var element = 0; element < group.Elements.Count; element++)
        {
            var type = ReferenceCell.Of(group.Elements.TypeOf(element)).LinearType;
            foreach (var child in ChildCell.Of(type))
            {
                var corners = Array.ConvertAll(
                    child.ParentCorners, between => middle.Find(group.Elements.NodesOf(element), between));
                if (corners.AsSpan().Contains(-1))
                {
                    detached++;
                }
                else
                {
                    middle.AddElement(elements, type, corners);
                }
            }
        }

        return group with { Cells = cells, Elements = elements.Build(), DetachedCount = detached };
    }
}
