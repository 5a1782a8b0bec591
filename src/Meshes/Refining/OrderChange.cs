namespace Hemivar.Meshes.Refining;

/// <summary>Turns linear cells into quadratic ones and back. Cells keep their indices and their groups.</summary>
public static class OrderChange
{
    /// <summary>
    /// Order 2 gives tri6, quad9, tet10 and hex27, with straight edges unless the mesh has smooth surfaces. Old nodes keep
    /// their indices.
    /// Order 1 keeps the corners alone, which straightens curved cells.
    /// </summary>
    /// <exception cref="MeshException">The order is neither, or the mesh has cells that have no such order.</exception>
    public static Mesh To(Mesh mesh, int order)
    {
        if (order is not (1 or 2))
        {
            throw new MeshException($"Cells of order {order} are not supported.", "Use order 1 or 2.");
        }

        return mesh.Cells.DistinctTypes().TrueForAll(type => ReferenceCell.Of(type).Order == order)
            ? mesh
            : order == 1 ? CellOrientation.RequireUntangled(Lower(mesh), "The change to order 1") : Raise(mesh);
    }

    private static Mesh Lower(Mesh mesh)
    {
        var groups = mesh.Groups.Select(group => group with { Elements = Corners(group.Elements) }).ToList();
        var linear = UnusedNodes.Drop(mesh.Dimension, mesh.Nodes, Corners(mesh.Cells), groups, mesh.Warnings);
        return new(linear.Dimension, linear.Nodes, linear.Cells, linear.Groups)
        {
            Warnings = linear.Warnings,
            Places = SurfacePlace.Carry(mesh, linear.Cells, linear.Nodes.Length),
        };
    }

    private static CellList Corners(CellList cells)
    {
        var linear = new CellListBuilder(cells.Count);
        for (var cell = 0; cell < cells.Count; cell++)
        {
            linear.Add(ReferenceCell.Of(cells.TypeOf(cell)).LinearType, cells.CornersOf(cell));
        }

        return linear.Build();
    }

    private static Mesh Raise(Mesh mesh)
    {
        var stencils = new Stencil[(int)CellType.Pyramid5 + 1][];
        foreach (var type in mesh.Cells.DistinctTypes())
        {
            stencils[(int)type] = Array.ConvertAll(Quadratic(type).Nodes, xi => new Stencil(ReferenceCell.Of(type), xi));
        }

        var middle = new MiddleNodes(mesh);
        var cells = new CellListBuilder(mesh.CellCount);
        for (var cell = 0; cell < mesh.CellCount; cell++)
        {
            var shape = Quadratic(mesh.TypeOf(cell));
            var nodes = cells.Append(shape.Type, shape.NodeCount);
            for (var node = 0; node < nodes.Length; node++)
            {
                nodes[node] = middle.FindOrAdd(
                    mesh.NodesOf(cell), shape.CornersOfNode[node], cell, stencils[(int)mesh.TypeOf(cell)][node]);
            }
        }

        return middle.Finish(cells.Build(), [.. mesh.Groups.Select(group => Raise(group, middle))], "The change to order 2");
    }

    private static PhysicalGroup Raise(PhysicalGroup group, MiddleNodes middle)
    {
        var elements = new CellListBuilder(group.Elements.Count);
        for (var element = 0; element < group.Elements.Count; element++)
        {
            middle.AddElement(
                elements,
                ReferenceCell.Of(group.Elements.TypeOf(element)).LinearType,
                group.Elements.CornersOf(element).ToArray());
        }

        return group with { Elements = elements.Build() };
    }

    private static ReferenceCell Quadratic(CellType type) => ReferenceCell.Of(type switch
    {
        CellType.Tri3 => CellType.Tri6,
        CellType.Quad4 => CellType.Quad9,
        CellType.Tet4 => CellType.Tet10,
        CellType.Hex8 => CellType.Hex27,
        CellType.Prism6 or CellType.Pyramid5 => throw new MeshException(
            $"The mesh has {ReferenceCell.Of(type).Name} cells, which have no second order.",
            "Keep order 1 and refine, or mesh with tetrahedra or hexahedra alone."),
        _ => type,
    });
}
