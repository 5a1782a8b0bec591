namespace Hemivar.Mechanics.Tests;

/// <summary>
/// Checks the steps of a solution against the discrete inclusion with none of the solver's code: it integrates the forces itself,
/// keeps its own history, and compares each contact traction with its laws' graphs directly, without a proximal map. It covers
/// every model, with contact points that read the displacement at their own position, and pairs of flat surfaces.
/// </summary>
internal sealed class Inclusion
{
    private const double Tolerance = 1e-7;

    private readonly BodyForces body = new();

    /// <summary>The motion of each contact point so far, the length of its slip, and its states.</summary>
    private readonly Dictionary<(int Group, int Point), Past> pasts = [];

    /// <summary>Checks a solution without steps.</summary>
    public static void Verify(Solution solution) => new Inclusion().VerifyNext(solution);

    /// <summary>Checks the step after the last one that it was given.</summary>
    public void VerifyNext(Solution solution)
    {
        var (problem, mesh) = (solution.Problem, solution.Problem.Mesh);
        var forces = new Vector3D[mesh.Nodes.Length];
        AddLoads(problem, solution.Time, forces);
        var largest = forces.Max(force => force.Length);
        var locator = new CellLocator(mesh);
        var stress = solution.Contacts.SelectMany(contact => contact.Points)
            .Max(point => Math.Abs(point.Pressure) + point.FrictionTraction.Length)
            + solution.Fields.VonMises.Average();
        foreach (var (group, contact) in solution.Contacts.Index())
        {
            var pair = contact.Group.Against is null ? null : new PairRows(problem, contact.Group);
            foreach (var (index, point) in contact.Points.Index())
            {
                var row = pair?.At(point.Point.Position, point.Point.Normal) ?? RowAt(mesh, locator, point.Point.Position);
                var (nodes, shares) = (row.Shares.Keys.ToArray(), row.Shares.Values.ToArray());
                var motion = nodes.Zip(shares, (node, share) => share * solution.DisplacementOf(node)).Aggregate((a, b) => a + b)
                    - row.Distance * point.Point.Normal;
                var past = pasts.GetValueOrDefault((group, index));
                var slipped = VerifyLaws(solution, contact.Group, point, motion, past, Tolerance * stress);
                var carries = point.Pressure != 0 || point.FrictionTraction != default;
                pasts[(group, index)] = new(motion, past.Slip + (carries ? slipped : 0), point.SeenStates, solution.Time);
                var force = point.Weight * (point.FrictionTraction - point.Pressure * point.Point.Normal);
                Spread(nodes, shares, force, forces);
                largest = Math.Max(largest, force.Length);
            }
        }

        body.Subtract(solution, forces);
        largest = Math.Max(largest, forces.Max(force => force.Length));
        foreach (var support in problem.Supports)
        {
            foreach (var node in support.Nodes)
            {
                forces[node] = new(
                    support.X is null ? forces[node].X : 0,
                    support.Y is null ? forces[node].Y : 0,
                    support.Z is null ? forces[node].Z : 0);
            }
        }

        Assert.InRange(forces.Max(force => force.Length), 0, Tolerance * largest);
    }

    /// <summary>The total pressure of some laws. At ε = 0 it is huge outside the kernel.</summary>
    public static double Pressure(IReadOnlyList<Law> laws, double r, double epsilon, ContactPoint point) =>
        laws.OfType<NormalLaw>().Sum(law => law.Pressure(r, point).Value) + laws.OfType<PenaltyOperator>().Sum(penalty =>
            epsilon > 0 ? penalty.Penalty(r).Value / epsilon
                : r > penalty.Kernel.Upper ? 1e300
                : r < penalty.Kernel.Lower ? -1e300
                : 0);

    private static JumpRow RowAt(Mesh mesh, CellLocator locator, Vector3D position)
    {
        var (cell, reference) = locator.Find(position).Value;
        return new(mesh.NodesOf(cell).ToArray().Zip(BodyForces.Shape(mesh, cell, reference).Values).ToDictionary(), position, 0);
    }

    // A traction is on the graph if some displacement within the length tolerance gives it, to within the stress tolerance.
    // Returns the length of the step's slip.
    private static double VerifyLaws(
        Solution solution, ContactGroup group, ContactPointResult point, Vector3D motion, Past past, double stress)
    {
        var length = Tolerance * solution.MaxDisplacement;
        var normal = point.Point.Normal;
        var distance = group.Obstacle?.Locate(point.Point.Position, solution.Time).Distance ?? 0;
        var r = motion.Dot(normal) - distance;
        var slip = motion - past.Motion - (motion - past.Motion).Dot(normal) * normal;
        var seen = point.Point with
        {
            StepLength = solution.Time - past.Time,
            EarlierSlip = past.Slip,
            EarlierPenetration = past.Motion.Dot(normal) - distance,
            EarlierSlipVector = past.Motion - past.Motion.Dot(normal) * normal,
        };
        var step = new ContactStep
        { Point = seen, Penetration = r, Pressure = point.Pressure, Slip = slip, Shear = -point.FrictionTraction };
        var laws = PointCheck.LawsWithStates(group, step, past.States, point.SeenStates);
        AssertAmong(
            [PressureAt(r - length), PressureAt(r), PressureAt(r + length)], point.Pressure, stress, $"The pressure at r = {r}");
        Assert.True(
            solution.Epsilon > 0 || laws.OfType<PenaltyOperator>().All(penalty => penalty.Kernel.DistanceTo(r) <= length),
            $"r = {r} is outside K.");

        if (PointCheck.HasPotential(laws))
        {
            PointCheck.VerifyPotential(laws, step, solution.Problem.Mesh.Dimension == 2, length, 100 * stress);
            return slip.Length;
        }

        var bounds = from s in new[] { Math.Max(0, slip.Length - length), slip.Length, slip.Length + length }
                     from near in new[] { r - length, r + length }
                     select laws.OfType<FrictionLaw>().Sum(law =>
                         law.Traction(
                             past.Slip + s, new() { Point = seen, Penetration = near, Pressure = point.Pressure }).Value);
        var friction = point.FrictionTraction.Length;
        AssertAmong(
            slip.Length <= length ? [0, .. bounds] : [.. bounds], friction, stress, $"The friction stress at s = {slip.Length}");
        Assert.True(
            slip.Length <= length
                || (point.FrictionTraction + friction * slip.Normalized()).Length <= stress + friction * length / slip.Length,
            $"The friction {point.FrictionTraction} does not oppose the slip {slip}.");
        return slip.Length;

        double PressureAt(double at) => Pressure(laws, at, solution.Epsilon, seen)
            + laws.OfType<CoupledLaw>().Sum(law => law.Pressure(at, DualVector.Along(slip, default), seen).Value);
    }

    private static void AssertAmong(double[] values, double actual, double tolerance, string what) =>
        Assert.True(
            actual >= values.Min() - tolerance && actual <= values.Max() + tolerance,
            $"{what} is {actual}, not within [{values.Min()}, {values.Max()}].");

    private static void AddLoads(Problem problem, double time, Vector3D[] forces)
    {
        var mesh = problem.Mesh;
        foreach (var load in problem.Loads.Cast<SurfaceTraction>())
        {
            foreach (var facet in load.Facets)
            {
                var (shape, nodes) = (ReferenceCell.Of(mesh.SideOf(facet).Type), mesh.NodesOf(facet));
                var (rule, values, slopes) =
                    (QuadratureRule.For(shape.Type, 2 * shape.Order + 3), new double[nodes.Length], new Vector3D[nodes.Length]);
                foreach (var (reference, weight) in rule.Points.Zip(rule.Weights))
                {
                    shape.Evaluate(reference, values, slopes);
                    var mapped = MappedPoint.At(shape, nodes, mesh.Nodes, reference);
                    var area = mesh.Dimension == 2 ? mapped.AlongXi.Length : mapped.AlongXi.Cross(mapped.AlongEta).Length;
                    area *= problem.Model == Model.Axisymmetric ? 2 * Math.PI * mapped.Position.X : 1;
                    Spread(nodes, values, weight * area * load.Density.At(mapped.Position, time), forces);
                }
            }
        }
    }

    private static void Spread(ReadOnlySpan<int> nodes, double[] shares, Vector3D force, Vector3D[] forces)
    {
        for (var a = 0; a < nodes.Length; a++)
        {
            forces[nodes[a]] += shares[a] * force;
        }
    }

    private readonly record struct Past(Vector3D Motion, double Slip, double[] States, double Time);
}
