using Hemivar.Contracts;
using Hemivar.Mechanics.Assembly;
using Hemivar.Mechanics.Laws;
using Hemivar.Messages;

namespace Hemivar.Reports.Plots;

/// <summary>The graph of one law, without a mesh.</summary>
public static class LawGraph
{
    /// <summary>The reach of a law that looks the same at every scale.</summary>
    private const double DefaultReach = 0.02;

    private static readonly FrictionState SampleState = new()
    {
        Point = new() { Normal = new(0, 0, -1), Time = 1, StepLength = 1 },
        Penetration = 0.01,
        Pressure = 1,
    };

    /// <param name="law">
    /// A prepared law of any kind; one that acts both ways shows its pressure. Where it throws, the graph has a gap.
    /// </param>
    /// <param name="title">The title of the plot.</param>
    /// <param name="reach">The largest penetration, slip or strain to show. Null finds one that shows the law's features.</param>
    /// <param name="state">
    /// The point, and what friction reads. Null takes r = 0.01 and p = 1 on a floor with the normal -z.
    /// </param>
    public static Plot Of(Law law, string title, double? reach = null, FrictionState? state = null)
    {
        if (law is Material material)
        {
            return new(title, new("strain component"), new("the same stress component"))
            {
                Series = FromZero(Strains(OneStepMaterial.Of(material)), [], reach),
            };
        }

        var frozen = state ?? SampleState;
        var (normal, friction) = LawParts.Of((ContactLaw)law);
        if (normal is not null)
        {
            return new(title, new("penetration r"), new(normal.Kernel is null ? "pressure p" : "P(r) = ε × pressure"))
            {
                Series = [TwoSided(r => normal.Graph(r, frozen.Point).Value, [.. normal.Breaks], reach)],
            };
        }

        var frozenText = $"at r = {Numbers.Short(frozen.Penetration.Value)}, p = {Numbers.Short(frozen.Pressure.Value)}";
        return friction!.Traction is { } traction
            ? new(title, new($"slip s, {frozenText}"), new("friction stress"))
            {
                Series = FromZero([("", s => traction(s, frozen).Value)], friction.Jumps, reach),
            }
            : new(title, new($"slip, {frozenText}"), new("friction stress against the slip"))
            {
                Series = FromZero(Directions(friction, frozen), friction.Jumps, reach),
            };
    }

    /// <summary>
    /// A unit vector perpendicular to the normal: the x axis as far as possible, and in the plane of a plane model.
    /// </summary>
    public static Vector3D Tangent(Vector3D normal)
    {
        var axis = Vector3D.Axis(Math.Abs(normal.X) < 0.9 ? 0 : 1);
        return (axis - axis.Dot(normal) * normal).Normalized();
    }

    private static (string, Func<double, double>)[] Directions(FrictionPart law, FrictionState state)
    {
        var normal = state.Point.Normal.Length > 0 ? state.Point.Normal : SampleState.Point.Normal;
        var first = Tangent(normal);
        var second = first.Cross(normal);
        return [.. new[] { first, (first + second).Normalized(), second, -first }.Select(Ray)];

        (string, Func<double, double>) Ray(Vector3D direction) => (
            $"along ({Numbers.Short(direction.X, 2)}, {Numbers.Short(direction.Y, 2)}, {Numbers.Short(direction.Z, 2)})",
            s => law.Resistance(direction, s, state));
    }

    private static (string, Func<double, double>)[] Strains(Material material) =>
    [
        ("stretch xx, other strains zero", e => material.Stress(new(e, 0, 0, 0, 0, 0)).XX.Value),
        ("shear xy", e => material.Stress(new(0, 0, 0, e, 0, 0)).XY.Value),
    ];

    private static Series TwoSided(Func<double, double> law, IReadOnlyList<double> marks, double? reach)
    {
        var function = Curves.Guarded(law);
        var finite = marks.Where(double.IsFinite).ToList();
        var right = reach ?? Reach([function], finite);
        var left = reach ?? Reach([r => function(-r)], finite.ConvertAll(mark => -mark));
        (left, right) = left + right == 0 ? (DefaultReach, DefaultReach) : (Math.Max(left, right / 3), Math.Max(right, left / 3));
        return new("", Curves.Sample(function, -left, right, finite), SeriesStyle.Line);
    }

    /// <summary>Graphs that start at the origin, so that a sticking bound shows as a vertical segment.</summary>
    private static List<Series> FromZero(
        (string Name, Func<double, double> Function)[] curves, IReadOnlyList<double> jumps, double? reach)
    {
        var functions = Array.ConvertAll(curves, curve => Curves.Guarded(curve.Function));
        var end = reach ?? Reach(functions, jumps);
        end = end > 0 ? end : DefaultReach;
        return
        [
            .. curves.Select((curve, i) =>
                new Series(curve.Name, [new(0, 0), .. Curves.Sample(functions[i], 1e-9 * end, end, jumps)], SeriesStyle.Line)),
        ];
    }

    private static double Reach(Func<double, double>[] functions, IReadOnlyList<double> marks) =>
        1.25 * functions.Select(Features.Reach).Concat(marks.Where(double.IsFinite)).Max();
}
