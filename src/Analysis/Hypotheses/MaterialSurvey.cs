using Hemivar.Contracts;
using Hemivar.Mechanics.Assembly;
using MathNet.Numerics.LinearAlgebra;

namespace Hemivar.Analysis.Hypotheses;

/// <summary>The tangent of a material, sampled along rays from zero strain.</summary>
internal sealed class MaterialSurvey(Material law)
{
    /// <summary>At this strain, far beyond any real one, a bounded tangent should have settled.</summary>
    private const double FarStrain = 1e3;

    /// <summary>The tangent at this strain shows whether it has.</summary>
    private const double FartherStrain = 1e6;

    /// <summary>At this strain, far below any real one, a bounded tangent should have settled too.</summary>
    private const double TinyStrain = 1e-11;

    /// <summary>A tangent that is still rising at this strain is singular at zero.</summary>
    private const double TinierStrain = 1e-14;

    /// <summary>A least stiffness that falls to this share between the two far strains is taken to tend to zero.</summary>
    private const double Fading = 0.5;

    /// <summary>That fall may be rounding, unless the greatest stiffness grows by less than this factor.</summary>
    private const int Steady = 2;

    /// <summary>Far tangents this many times stiffer than the near ones lose their least eigenvalue in rounding.</summary>
    private const double MostStiffening = 1e3;

    /// <summary>An eigenvalue below this share of the greatest is rounding, and stands for zero.</summary>
    private const double EigenvalueNoise = 1e-13;

    /// <summary>A stiffness that grows by this factor towards an extreme strain is taken to have no bound.</summary>
    private const double Rising = 1.5;

    /// <summary>The strains at which a claim to be linear is tried, from the elastic range to far beyond it.</summary>
    private static readonly double[] LinearitySizes = [1e-6, 1e-4, 1e-2, 1];

    /// <summary>A linear law may miss its tangent by this share of the stress through rounding.</summary>
    private const double LinearityNoise = 1e-10;

    /// <summary>A stress at zero strain is rounding if a strain of this size would cause it.</summary>
    private const double StrainNoise = 1e-15;

    /// <summary>Rays in no special direction, to find what the symmetric ones hide.</summary>
    private const int RandomRays = 8;

    /// <summary>The search for the softest strain starts with this relative step, to look between the sampled sizes.</summary>
    private const double WidestStep = 0.25;

    /// <summary>It ends at this relative step, beyond which a smooth minimum changes no reported digit.</summary>
    private const double FinestStep = 1e-5;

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

    /// <summary>Whether some strain meets no resistance at rest.</summary>
    public bool IsLimp => Initial.Least <= EigenvalueNoise * Initial.Greatest;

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

        var (far, farther) = (Softest(TangentsOfSize(FarStrain)), Softest(TangentsOfSize(FartherStrain)));
        var near = SoftestOnRay(Softest(Tangents));
        var keepsFalling = farther.Least < Fading * far.Least && farther.Greatest < Steady * far.Greatest;
        if (near.Least > 0 && far.Least > 0 && keepsFalling)
        {
            return (Math.Min(0, farther.Least), $"{far.TellLeast()}, and it keeps falling as the strain grows");
        }

        var softest = near.Least > 0 && far.Greatest < MostStiffening * near.Greatest ? Softest([near, far, farther]) : near;
        return (Math.Abs(softest.Least) > EigenvalueNoise * softest.Greatest ? softest.Least : 0, softest.TellLeast());
    }

    /// <summary>The Lipschitz constant of F.</summary>
    public Steepness Lipschitz()
    {
        var ends = new[] { (FarStrain, FartherStrain, "grows"), (TinyStrain, TinierStrain, "shrinks") };
        foreach (var (size, extreme, trend) in ends)
        {
            var (some, more) = (Stiffest(TangentsOfSize(size)), Stiffest(TangentsOfSize(extreme)));
            if (more.Greatest > Rising * some.Greatest)
            {
                return new(double.PositiveInfinity, $"{some.TellGreatest()}, and it keeps rising as the strain {trend}");
            }
        }

        var stiffest = Stiffest(Tangents.Concat(TangentsOfSize(FartherStrain)));
        return Steepness.Largest(
            Scans.SelectMany(scan => scan.Jumps.Select(jump => new Steepness(double.PositiveInfinity, scan.Tell(jump))))
            .Append(new(stiffest.Greatest, stiffest.TellGreatest())));
    }

    /// <summary>A strain at which the stress is not that of the tangent at zero.</summary>
    public string? Nonlinearity() => (
        from size in LinearitySizes
        from ray in Rays
        from strain in new[] { size * ray, -size * ray }
        let stress = StressOrNaN(strain)
        let linear = SlopeOf(StressOrNaN(Moving(default, strain, 0)))
        where (stress - linear).Norm.Value > LinearityNoise * linear.Norm.Value
        select $"IsLinear is true, but at ε = {Tell(strain)} the stress is {Tell(stress)} and not "
            + $"{Tell(linear)}").FirstOrDefault();

    public string? StressAtZero() =>
        StressOrNaN(default) is var stress && stress.Norm.Value > StrainNoise * Initial.Greatest
            ? $"F(0) = {Tell(stress)}"
            : null;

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
                Enumerable.Range(0, RandomRays).Select(_ =>
                    new SymmetricTensor(Next(), Next(), Next(), Next(), Next(), Next()))).Select(ray => 1 / ray.Norm * ray),
        ];

        double Next() => random.NextDouble() - 0.5;
    }

    private IEnumerable<Tangent> TangentsOfSize(double size) =>
        Rays.SelectMany(ray => new[] { TangentAt(size * ray), TangentAt(-size * ray) });

    private Tangent SoftestOnRay(Tangent start)
    {
        for (var step = WidestStep; step > FinestStep; step /= 2)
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
            $"the least stiffness is {(Math.Abs(Least) > EigenvalueNoise * Greatest ? Least : 0):G6} at ε = {Tell(Strain)}";

        public string TellGreatest() => $"the greatest stiffness is {Greatest:G6} at ε = {Tell(Strain)}";
    }
}
