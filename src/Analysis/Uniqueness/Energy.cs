using Hemivar.Analysis.Hypotheses;
using Hemivar.Contracts;
using Hemivar.Mechanics.Assembly;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Laws;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Solver.Solutions;

namespace Hemivar.Analysis.Uniqueness;

/// <summary>
/// The potential energy E(u) = ∫_Ω W(ε(u)) + ∫_Γ3 [j_ν(r) + j_τ(u_τ) + (1/ε) ∫ P] - ⟨f, u⟩, of which a solution is a stationary
/// point. Each potential is the integral of its law's graph from zero, and the integral over Γ3 is the solver's own sum.
/// </summary>
public static class Energy
{
    /// <summary>A point that sticks is read at this share of the body's size, so that its slip has a direction.</summary>
    private const double TinySlip = 1e-12;

    /// <summary>A usual penetration as a share of the body's size, tried in case the solution's own is zero.</summary>
    private const double OtherPenetration = 1e-4;

    /// <summary>Multiples of the solution's own state at which a law is read: none, far below and just above.</summary>
    private static readonly double[] StateFactors = [0, 0.5, 1.001];

    /// <summary>Why the problem has no energy, or null if it has one.</summary>
    public static string? WhyNone(Solution solution)
    {
        var problem = solution.Problem;
        if (new MaterialTable(problem, solution.Time).HasMemory)
        {
            return "the material's stress depends on the path";
        }

        if (problem.Contacts.FirstOrDefault(group => group.NeedsSteps) is { } remembering)
        {
            return $"the laws of '{remembering.Name}' depend on the path";
        }

        var probe = new LawProbe
        {
            Length = BoundingBox.Around(problem.Mesh.Nodes).Extent.Length,
            IsPlanar = problem.Mesh.Dimension == 2,
        };
        foreach (var (contact, field) in
            solution.Contacts.SelectMany(contact => contact.Group.Laws.Select(field => (contact, field))))
        {
            foreach (var point in contact.Points)
            {
                var (normal, law) = PartsAt(field, point);
                if (law is null)
                {
                    break;
                }

                if (normal is not null)
                {
                    return $"the law '{field.Name}' couples the normal and the tangential direction";
                }

                if (solution.Step > 1)
                {
                    return "friction over several steps depends on the path";
                }

                if (ReadsState(law, probe with { Point = point.Point }, point))
                {
                    return $"the law '{field.Name}' depends on the penetration or the pressure";
                }
            }
        }

        return Sum(
            solution,
            (materials, cell, index, point) => materials.Tangent(cell, index, point, solution.Displacement, out _) ? 0 : 1) > 0
            ? "the material's stress is not the gradient of an energy"
            : null;
    }

    /// <summary>The energy of a solution for which <see cref="WhyNone"/> gives no reason.</summary>
    public static double Of(Solution solution) =>
        Stored(solution) - solution.LoadWork + solution.Contacts.Sum(contact => contact.Points.Sum(point =>
            point.Weight * contact.Group.Laws.Sum(field => Potential(field, point, solution))));

    private static LawParts PartsAt(LawField field, ContactPointResult at) => LawParts.Of((ContactLaw)field.At(at.Point, []));

    // Whether the friction stress changes when the penetration or the pressure does, near the solution's own or far from it.
    private static bool ReadsState(FrictionPart law, LawProbe probe, ContactPointResult point)
    {
        var slip = Math.Max(point.SlipLength, TinySlip * probe.Length);
        var (own, far) = (At(point.Penetration, point.Pressure), OtherPenetration * probe.Length);
        return StateFactors.Any(factor => At(factor * point.Penetration, factor * point.Pressure) != own)
            || At(far, probe.Pressure) != own || At(-far, 0) != own;

        double At(double penetration, double pressure) =>
            LawReadings.ValueOf(() => LawScores.Stress(law, probe, slip, penetration, pressure));
    }

    // W(ε) = ∫₀¹ F(t ε) : ε dt.
    private static double Stored(Solution solution)
    {
        bool? isLinear = null;
        return Sum(solution, (materials, cell, index, point) =>
        {
            var strain = point.Strain(solution.Displacement);
            return point.Weight * ((isLinear ??= materials.IsLinear) ? (Work(0) + Work(1)) / 2 : GraphIntegral.Over(Work, 0, 1));

            double Work(double share)
            {
                var scaled = share * strain;
                return materials.Stress(cell, index, point, ref scaled).Dot(strain);
            }
        });
    }

    private static double Sum(Solution solution, Func<MaterialTable, int, int, CellPoint, double> term)
    {
        var problem = solution.Problem;
        var materials = new MaterialTable(problem, solution.Time).Begin(solution.Time, []);
        var point = new CellPoint(problem.Mesh, problem.Model, Integration.ForStiffness(problem.Model));
        var sum = 0.0;
        for (var cell = 0; cell < problem.Mesh.CellCount; cell++)
        {
            point.Load(cell);
            for (var index = 0; index < point.PointCount; index++)
            {
                point.MoveTo(index);
                sum += term(materials, cell, index, point);
            }
        }

        return sum;
    }

    private static double Potential(LawField field, ContactPointResult at, Solution solution)
    {
        var state = new FrictionState { Point = at.Point, Penetration = at.Penetration, Pressure = at.Pressure };
        var (normal, friction) = PartsAt(field, at);
        try
        {
            var tangential = friction is null ? 0
                : friction.IsIsotropic
                    ? GraphIntegral.FromZero(s => friction.Traction!(s, state).Value, at.SlipLength, friction.Jumps)
                : (friction.Potential!(DualVector.Along(at.StepSlip, default), state) - friction.Potential(default, state)).Value;
            return tangential + (normal is null ? 0 : NormalPotential(normal, at, solution.Epsilon));
        }
        catch (Exception thrown) when (LawFaultException.IsFromLaw(thrown))
        {
            throw LawFaultException.For(
                field, at.Point.Position, $"r up to {at.Penetration:G6} and s up to {at.SlipLength:G6}", thrown);
        }
    }

    // That of a penalty operator counts from the nearest point of its kernel.
    private static double NormalPotential(NormalPart normal, ContactPointResult at, double epsilon)
    {
        return normal.Kernel is var (lower, upper)
            ? GraphIntegral.Over(Pressure, Math.Clamp(at.Penetration, lower, upper), at.Penetration)
            : GraphIntegral.FromZero(Pressure, at.Penetration, normal.Jumps);

        double Pressure(double r) => normal.Pressure(r, at.Point, default, epsilon).Value;
    }
}
