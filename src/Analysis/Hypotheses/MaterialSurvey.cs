using Hemivar.Contracts;
using Hemivar.Mechanics.Assembly;
using MathNet.Numerics.LinearAlgebra;

namespace Hemivar.Analysis.Hypotheses;

/// <summary>The tangent of a material, sampled along rays from zero strain.</summary>
internal sealed class MaterialSurvey(Material law)
{
    private static readonly double Half = Math.Sqrt(0.5);

    // An orthonormal basis of the symmetric tensors, in which the tangent's eigenvalues are the constants sought.
    private static readonly SymmetricTensor[] Basis =
    [
        new(1, 0, 0, 0, 0, 0), new(0, 1, 0, 0, 0, 0), new(0, 0, 1, 0, 0, 0),
        new(0, 0, 0, Half, 0, 0), new(0, 0, 0, 0, Half, 0), new(0, 0, 0, 0, 0, Half),
    ];

    private static readonly SymmetricTensor[] Rays = MakeRays();

    private readonly Material material = OneStepMaterial.Of(law);

    /// <summary>F(t d) : d for unit strains d, and the stress in other directions along lines that miss zero.</summary>
    public IReadOnlyList<Scan> Scans => field ??=
    [
        .. Rays.Select(ray => Along(default, ray, ray)),
        .. Rays.Select((ray, index) =>
            Along(Math.Pow(10, -1 - index % 5) * Rays[(index + 5) % Rays.Length], ray, Rays[^(1 + index % 3)])),
    ];

    /// <summary>The tangent at zero strain.</summary>
    public Tangent Initial => field ??= TangentAt(default);

    /// <summary>The tangents from zero strain to unit strain, and wherever a ray is softest or stiffest.</summary>
    public IReadOnlyList<Tangent> Tangents => field ??=
    [
        Initial,
        .. Enumerable.Range(-16, 17).SelectMany(step => TangentsOfSize(Math.Pow(10, step / 2.0))),
        .. Rays.Zip(Scans).Where(pair => pair.Second.Samples.Count > 0).SelectMany(pair => new[]
        {
            TangentAt(pair.Second.Samples.MinBy(sample => sample.Slope).X * pair.First),
            TangentAt(pair.Second.Samples.MaxBy(sample => sample.Slope).X * pair.First),
        }),
    ];

    /// <summary>The constant m_F, and what shows it.</summary>
    public (double Value, string Witness) Monotonicity()
    {
        foreach (var scan in Scans.Take(Rays.Length).Where(scan => scan.Jumps.Any(jump => jump.Right.Value < jump.Left.Value)))
        {
            return (double.NegativeInfinity, scan.Tell(scan.Jumps.First(jump => jump.Right.Value < jump.Left.Value)));
        }

        var (far, farther) = (Softest(TangentsOfSize(1e3)), Softest(TangentsOfSize(1e6)));
        var near = SoftestOnRay(Softest(Tangents));
        if (near.Least > 0 && far.Least > 0 && farther.Least < 0.5 * far.Least && farther.Greatest < 2 * far.Greatest)
        {
            return (Math.Min(0, farther.Least), $"{far.TellLeast()}, and it keeps falling as the strain grows");
        }

        var softest = near.Least > 0 && far.Greatest < 1e3 * near.Greatest ? Softest([near, far, farther]) : near;
        return (Math.Abs(softest.Least) > 1e-13 * softest.Greatest ? softest.Least : 0, softest.TellLeast());
    }

    /// <summary>The Lipschitz constant of F.</summary>
    public Steepness Lipschitz()
    {
        foreach (var (size, extreme, trend) in new[] { (1e3, 1e6, "grows"), (1e-11, 1e-14, "shrinks") })
        {
            var (some, more) = (Stiffest(TangentsOfSize(size)), Stiffest(TangentsOfSize(extreme)));
            if (more.Greatest > 1.5 * some.Greatest)
            {
                return new(double.PositiveInfinity, $"{some.TellGreatest()}, and it keeps rising as the strain {trend}");
            }
        }

        var stiffest = Stiffest(Tangents.Concat(TangentsOfSize(1e6)));
        return Steepness.Largest(
            Scans.SelectMany(scan => scan.Jumps.Select(jump => new Steepness(double.PositiveInfinity, scan.Tell(jump))))
            .Append(new(stiffest.Greatest, stiffest.TellGreatest())));
    }

    /// <summary>A strain at which the stress is not that of the tangent at zero.</summary>
    public string? Nonlinearity() => (
        from size in new[] { 1e-6, 1e-4, 1e-2, 1 }
        from ray in Rays
        from strain in new[] { size * ray, -size * ray }
        let stress = StressOrNaN(strain)
        let linear = SlopeOf(StressOrNaN(Moving(default, strain, 0)))
        where (stress - linear).Norm.Value > 1e-10 * linear.Norm.Value
        select $"IsLinear is true, but at ε = {Tell(strain)} the stress is {Tell(stress)} and not "
            + $"{Tell(linear)}").FirstOrDefault();

    public string? StressAtZero() =>
        StressOrNaN(default) is var stress && stress.Norm.Value > 1e-15 * Initial.Greatest ? $"F(0) = {Tell(stress)}" : null;

    private Tangent TangentAt(SymmetricTensor strain)
    {
        var matrix = Matrix<double>.Build.Dense(6, 6);
        for (var column = 0; column < 6; column++)
        {
            var change = SlopeOf(StressOrNaN(Moving(strain, Basis[column], 0)));
            for (var row = 0; row < 6; row++)
            {
                matrix[row, column] = change.Dot(Basis[row]).Value;
            }
        }

        // Entries are scaled to about one, so that their squares cannot overflow.
        var scale = matrix.Enumerate().Sum(Math.Abs);
        if (!double.IsFinite(scale) || scale == 0)
        {
            return new(strain, scale == 0 ? 0 : double.NaN, scale);
        }

        matrix /= scale;
        var least = ((matrix + matrix.Transpose()) / 2).Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real);
        var greatest = matrix.TransposeThisAndMultiply(matrix).Evd(Symmetricity.Symmetric).EigenValues.Max(value => value.Real);
        return new(strain, scale * least, scale * Math.Sqrt(greatest));
    }

    private static string Tell(SymmetricTensor tensor) =>
        $"({string.Join(", ", Enumerable.Range(0, 6).Select(component => $"{tensor[component].Value + 0:G4}"))})";

    private static Tangent Softest(IEnumerable<Tangent> tangents) =>
        tangents.MinBy(tangent => double.IsNaN(tangent.Least) ? double.MaxValue : tangent.Least)!;

    private static Tangent Stiffest(IEnumerable<Tangent> tangents) => tangents.MaxBy(tangent => tangent.Greatest)!;

    private static SymmetricTensor Moving(SymmetricTensor origin, SymmetricTensor direction, double t) =>
        origin + Dual.Variable(t) * direction;

    private static SymmetricTensor SlopeOf(SymmetricTensor a) =>
        new(a.XX.Slope, a.YY.Slope, a.ZZ.Slope, a.XY.Slope, a.YZ.Slope, a.XZ.Slope);

    private static SymmetricTensor[] MakeRays()
    {
        var random = new Random(1);
        SymmetricTensor[] special =
            [.. Basis, SymmetricTensor.Identity, new(1, -1, 0, 0, 0, 0), new(2, -1, -1, 0, 0, 0), new(1, 1, 0, 0, 0, 0)];
        return
        [
            .. special.Concat(
                Enumerable.Range(0, 8).Select(_ =>
                    new SymmetricTensor(Next(), Next(), Next(), Next(), Next(), Next()))).Select(ray => 1 / ray.Norm * ray),
        ];

        double Next() => random.NextDouble() - 0.5;
    }

    private IEnumerable<Tangent> TangentsOfSize(double size) =>
        Rays.SelectMany(ray => new[] { TangentAt(size * ray), TangentAt(-size * ray) });

    private Tangent SoftestOnRay(Tangent start)
    {
        for (var step = 0.25; step > 1e-5; step /= 2)
        {
            start = Softest([start, TangentAt((1 - step) * start.Strain), TangentAt((1 + step) * start.Strain)]);
        }

        return start;
    }

    private Scan Along(SymmetricTensor origin, SymmetricTensor direction, SymmetricTensor component) => new(new(
        $"σ : {Tell(component)}", t => material.Stress(Moving(origin, direction, t)).Dot(component),
        t => $"ε = {Tell(origin + t * direction)}", 1)
    {
        Decades = 8,
        TermSize = t => Initial.Greatest * (origin.Norm.Value + Math.Abs(t)),
        SamplesPerDecade = 12,
    });

    private SymmetricTensor StressOrNaN(SymmetricTensor strain)
    {
        try
        {
            return material.Stress(strain);
        }
        catch (Exception)
        {
            return double.NaN * SymmetricTensor.Identity;
        }
    }

    /// <summary>The least eigenvalue of the tangent's symmetric part, and its greatest singular value, at a strain.</summary>
    internal sealed record Tangent(SymmetricTensor Strain, double Least, double Greatest)
    {
        public string? Undefined =>
            double.IsFinite(Greatest) ? null : $"the slopes of the stress are not finite at ε = {Tell(Strain)}";

        public string TellLeast() =>
            $"the least stiffness is {(Math.Abs(Least) > 1e-13 * Greatest ? Least : 0):G6} at ε = {Tell(Strain)}";

        public string TellGreatest() => $"the greatest stiffness is {Greatest:G6} at ε = {Tell(Strain)}";
    }
}
