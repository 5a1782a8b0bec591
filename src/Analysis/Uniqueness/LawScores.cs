using Hemivar.Analysis.Hypotheses;
using Hemivar.Contracts;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Laws;
using static Hemivar.Analysis.Hypotheses.LawReadings;

namespace Hemivar.Analysis.Uniqueness;

/// <summary>
/// Cheap measures of how hard a law at one site is on the smallness condition, for <see cref="WorstSites"/>. Higher is worse.
/// </summary>
internal static class LawScores
{
    public const int OfContactLawCount = 7;

    /// <summary>Slips and penetrations are usually about this share of the probe's length, as strains are.</summary>
    private const double Usual = 1e-4;

    /// <summary>A slip of this share of the usual one shows the law at the onset of sliding.</summary>
    private const double Onset = 1e-4;

    private static readonly Tensor[] Strains =
    [
        .. from size in new[] { 1e-6, 1 }
           from direction in Enumerable.Range(0, Tensor.Components).Select(Tensor.Unit).Append(new(1, 1, 1, 0, 0, 0))
               .Append(new(1, -1, 0, 0, 0, 0))
           select size * direction,
    ];

    // Shares of the body's size, from -1 through 0 to 1, three to a decade.
    private static readonly double[] Arguments =
        [.. Enumerable.Range(-25, 51).Select(step => Math.Sign(step) * Math.Pow(10, (Math.Abs(step) - 25) / 3.0))];

    public static int OfMaterialCount => Strains.Length;

    /// <summary>
    /// Minus the declared m_F, or else minus the secant stiffness F(ε) : ε at small and large strains of several kinds.
    /// </summary>
    public static void OfMaterial(Material material, double[] scores)
    {
        for (var index = 0; index < Strains.Length; index++)
        {
            var strain = Strains[index].Along(default);
            scores[index] = -(material.Monotonicity ?? ValueOf(() => material.Stress(strain).Dot(strain)));
        }
    }

    /// <summary>The declared α and L, then the steepest chords and the extreme values of the law's graphs.</summary>
    public static void OfContactLaw(LawPart law, LawProbe probe, double[] scores)
    {
        scores[0] = law.FallingSlope ?? 0;
        scores[1] = (law as FrictionPart)?.LipschitzInPenetration ?? 0;
        var (small, length) = (Usual * probe.Length, probe.Length);
        switch (law)
        {
            case NormalPart { Kernel: { } kernel }:
                (scores[2], scores[3]) = (kernel.Lower, -kernel.Upper);
                break;
            case NormalPart normal:
                (scores[2], scores[3], _) = Chords(r => normal.Graph(r, probe.Point), length, 0);
                break;
            case FrictionPart friction:
                (scores[2], _, scores[3]) = Chords(s => Stress(friction, probe, s, small, 0), length, Arguments.Length / 2 + 1);
                (_, scores[4], scores[5]) = Chords(r => Stress(friction, probe, Onset * small, r, 0), length, 0);
                scores[6] = Math.Abs(
                    ValueOf(() =>
                        Stress(friction, probe, small, small, probe.Pressure) - Stress(friction, probe, small, small, 0)));
                break;
        }
    }

    /// <summary>
    /// The friction stress at a slip, a penetration and a pressure; for a vector law, its slope along an oblique direction.
    /// </summary>
    public static double Stress(FrictionPart law, LawProbe probe, double slip, double penetration, double pressure) =>
        law.Resistance(probe.Oblique, slip, new() { Point = probe.Point, Penetration = penetration, Pressure = pressure });

    private static (double Fall, double Steepness, double Depth) Chords(Func<double, Dual> graph, double length, int first)
    {
        var (fall, steepness, depth, previous) = (double.NegativeInfinity, 0.0, double.NegativeInfinity, double.NaN);
        for (var index = first; index < Arguments.Length; index++)
        {
            var argument = length * Arguments[index];
            var value = ValueOf(() => graph(argument));
            var slope = index == first ? double.NaN : (value - previous) / (argument - length * Arguments[index - 1]);
            (fall, steepness) = (double.MaxNumber(fall, -slope), double.MaxNumber(steepness, Math.Abs(slope)));
            (depth, previous) = (Math.Max(depth, -value), value);
        }

        return (fall, steepness, depth);
    }
}
