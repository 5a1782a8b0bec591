namespace Hemivar.Mechanics.Tests;

/// <summary>
/// The internal forces of a body with none of the solver's code, in every model. It keeps its own history of the materials, so it
/// must be given each step once, in order.
/// </summary>
internal sealed class BodyForces
{
    private readonly Dictionary<(int Cell, int Point), (SymmetricTensor Strain, double[] States)> pasts = [];

    public void Subtract(Solution solution, Vector3D[] forces)
    {
        var (mesh, model) = (solution.Problem.Mesh, solution.Problem.Model);
        foreach (var (region, cell) in
            solution.Problem.Materials.SelectMany(region => region.Cells.Select(cell => (region, cell))))
        {
            var nodes = mesh.NodesOf(cell).ToArray();
            var rule = QuadratureRule.For(mesh.TypeOf(cell), mesh.TypeOf(cell) switch
            {
                CellType.Tri3 when model == Model.Axisymmetric => 4,
                CellType.Tri3 or CellType.Tet4 => 1,
                CellType.Tri6 => 4,
                CellType.Quad8 or CellType.Quad9 or CellType.Hex20 or CellType.Hex27 => 5,
                _ => 3,
            });
            for (var point = 0; point < rule.Points.Length; point++)
            {
                var (values, gradients, mapped) = Shape(mesh, cell, rule.Points[point]);
                var (turn, perRadius) = model == Model.Axisymmetric
                    ? (2 * Math.PI * mapped.Position.X, 1 / mapped.Position.X)
                    : (1, 0);

                // The strain when node a alone moves by u.
                SymmetricTensor StrainOf(int a, Vector3D u) =>
                    SymmetricTensor.Outer(u, gradients[a]) + new SymmetricTensor(0, 0, values[a] * u.X * perRadius, 0, 0, 0);

                var strain = nodes.Select((node, a) => StrainOf(a, solution.DisplacementOf(node))).Aggregate((a, b) => a + b);
                var stress = Stress(solution, region, mapped.Position, strain, (cell, point));
                for (var a = 0; a < nodes.Length; a++)
                {
                    var work = Enumerable.Range(0, 3).Select(axis => stress.Dot(StrainOf(a, Vector3D.Axis(axis))).Value)
                        .ToArray();
                    forces[nodes[a]] -= rule.Weights[point] * mapped.Determinant * turn * new Vector3D(work[0], work[1], work[2]);
                }
            }
        }
    }

    public static (double[] Values, Vector3D[] Gradients, MappedPoint Mapped) Shape(Mesh mesh, int cell, Vector3D reference)
    {
        var (values, slopes) = (new double[mesh.NodesOf(cell).Length], new Vector3D[mesh.NodesOf(cell).Length]);
        mesh.ShapeOf(cell).Evaluate(reference, values, slopes);
        var mapped = mesh.Map(cell, reference);
        var (x, y, z) = (mapped.StepFor(new(1, 0, 0)), mapped.StepFor(new(0, 1, 0)), mapped.StepFor(new(0, 0, 1)));
        return (values, Array.ConvertAll(slopes, slope => new Vector3D(slope.Dot(x), slope.Dot(y), slope.Dot(z))), mapped);
    }

    private SymmetricTensor Stress(
        Solution solution, MaterialRegion region, Vector3D position, SymmetricTensor strain, (int, int) key)
    {
        var law = (Material)region.Law.At(position, solution.Time);
        if (!pasts.TryGetValue(key, out var past))
        {
            var layout = StateLayout.Bind(law);
            layout.Start(past.States = new double[layout.Size]);
        }

        var next = new double[past.States.Length];
        strain -= (region.ThermalStrain?.At(position, solution.Time) ?? 0) * SymmetricTensor.Identity;
        if (solution.Problem.Model == Model.PlaneStress)
        {
            // σ_zz rises with ε_zz, so bisection finds its zero.
            var (low, high) = (-1.0, 1.0);
            while (high - low > 1e-15)
            {
                var middle = (low + high) / 2;
                (low, high) = At(strain with { ZZ = middle }).ZZ < 0 ? (middle, high) : (low, middle);
            }

            strain = strain with { ZZ = low };
        }

        pasts[key] = (strain, next);
        return At(strain);

        SymmetricTensor At(SymmetricTensor tried) => law is MaterialWithMemory remembering
            ? remembering.Stress(tried, new() { Length = solution.StepLength, OldStrain = past.Strain }, new(past.States, next))
            : law.Stress(tried);
    }
}
