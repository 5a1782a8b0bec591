using Hemivar.Analysis.Estimates;
using Hemivar.Contracts;
using Hemivar.Meshes;
using Hemivar.Solver.Solutions;

namespace Hemivar.Reports.Results;

/// <summary>Writes a solution for ParaView.</summary>
public static class SolutionFiles
{
    private static readonly string[] TensorComponents = ["XX", "YY", "ZZ", "XY", "YZ", "XZ"];

    /// <summary>Writes the body and, if there is contact, the contact facets.</summary>
    public static void Write(ResultFolder folder, Solution solution, string bodyName, string contactName)
    {
        folder.Write(bodyName, stream => WriteBody(stream, solution));
        if (solution.Contacts.Count > 0)
        {
            folder.Write(contactName, stream => WriteContact(stream, solution));
        }
    }

    public static void WriteBody(Stream stream, Solution solution)
    {
        var mesh = solution.Problem.Mesh;
        var writer = new VtuWriter(mesh.Nodes, mesh.Cells)
            .PointData(
                "displacement",
                3,
                mesh.Dimension == 3 ? solution.Displacement : Flatten(mesh.Nodes.Length, solution.DisplacementOf))
            .PointData("stress", 6, solution.Fields.Stress, TensorComponents)
            .PointData("strain", 6, solution.Fields.Strain, TensorComponents)
            .PointData("von_mises", 1, solution.Fields.VonMises)
            .CellData("physical_tag", 1, mesh.PhysicalTags());

        // The earlier steps are many, so they have the cells' stress only where the nodes' would mislead.
        var isLast = solution.Time == solution.Problem.EndTime;
        if (isLast || solution.ByMaterial.Split.Copied.Length > 0)
        {
            writer.CellData("cell_stress", 6, solution.ByMaterial.CellStress, TensorComponents)
                .CellData("cell_von_mises", 1, solution.ByMaterial.CellVonMises());
        }

        if (isLast && solution.Converged)
        {
            writer.CellData("error_estimate", 1, MeshError.Of(solution).ByCell());
        }

        foreach (var state in solution.MaterialStates)
        {
            writer.CellData(state.Name, state.Components, state.CellMeans, state.Components == 1 ? null : TensorComponents);
        }

        writer.Write(stream);
    }

    /// <summary>
    /// Writes the facets of all contact groups, and of the surfaces that they are set against. Each has vertices of its own, as
    /// the values jump between groups.
    /// </summary>
    public static void WriteContact(Stream stream, Solution solution)
    {
        var mesh = solution.Problem.Mesh;
        var (cells, groups, sides) = (new CellListBuilder(), new List<int>(), new List<int>());
        var (nodes, values) = (new List<int>(), new List<ContactPointResult>());
        for (var group = 0; group < solution.Contacts.Count; group++)
        {
            var contact = solution.Contacts[group];
            Add(group, side: 0, contact.Surface, contact.Group.Facets);
            if (contact is { Other: { } other, Group.Against: { } against })
            {
                Add(group, side: 1, other, against);
            }
        }

        var count = nodes.Count;
        var writer = new VtuWriter(Map(count, vertex => mesh.Nodes[nodes[vertex]]), cells.Build())
            .PointData("displacement", 3, Flatten(count, vertex => solution.DisplacementOf(nodes[vertex])))
            .PointData("pressure", 1, Map(count, vertex => values[vertex].Pressure))
            .PointData("friction_traction", 3, Flatten(count, vertex => values[vertex].FrictionTraction))
            .PointData("penetration", 1, Map(count, vertex => values[vertex].Penetration))
            .PointData("slip", 3, Flatten(count, vertex => values[vertex].Slip))
            .PointData("slip_length", 1, Map(count, vertex => values[vertex].SlipLength))
            .PointData("status", 1, Map(count, vertex => (int)values[vertex].Status))
            .PointData("normal", 3, Flatten(count, vertex => values[vertex].Point.Normal))
            .CellData("contact_index", 1, groups.ToArray())
            .CellData("side", 1, sides.ToArray());
        foreach (var name in solution.Contacts.SelectMany(contact => contact.States).Select(state => state.Name).Distinct())
        {
            writer.PointData(name, 1, solution.Contacts.SelectMany(contact => StateOnVertices(contact, name)).ToArray());
        }

        writer.Write(stream);

        void Add(int group, int side, ContactSurface surface, Facet[] facets)
        {
            for (var facet = 0; facet < facets.Length; facet++)
            {
                cells.Add(
                    mesh.SideOf(facets[facet]).Type, Array.ConvertAll(surface.Facets[facet], vertex => nodes.Count + vertex));
                groups.Add(group);
                sides.Add(side);
            }

            nodes.AddRange(surface.Nodes);
            values.AddRange(surface.Vertices);
        }
    }

    // Zero on a group that has no such state.
    private static double[] StateOnVertices(ContactResult contact, string name) =>
        contact.States.FirstOrDefault(state => state.Name == name) is { } own
            ? [.. own.OnSurface, .. own.OnOther]
            : new double[contact.Surface.Vertices.Count + (contact.Other?.Vertices.Count ?? 0)];

    private static T[] Map<T>(int count, Func<int, T> valueOf)
    {
        var values = new T[count];
        for (var index = 0; index < count; index++)
        {
            values[index] = valueOf(index);
        }

        return values;
    }

    private static double[] Flatten(int count, Func<int, Vector3D> vectorOf)
    {
        var values = new double[3 * count];
        for (var index = 0; index < count; index++)
        {
            (values[3 * index], values[3 * index + 1], values[3 * index + 2]) = vectorOf(index);
        }

        return values;
    }
}
