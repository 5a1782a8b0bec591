using Hemivar.Mechanics.Assembly;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;
using MathNet.Numerics.LinearAlgebra;

namespace Hemivar.Analysis.Hypotheses;

/// <summary>
/// Drives a material with memory through loading, unloading and reversal, at several sizes and speeds. A fresh material has
/// stored no energy, so the work ∮ σ : dε done on it is not negative whenever it is back at zero strain. What it declares of
/// its stiffness must hold after each of these pasts, and not only in the first step.
/// </summary>
internal sealed class MaterialCycles(MaterialRig rig)
{
    private const int Rounds = 3;

    /// <summary>The steps of a leg: in the search, and in a picture or to confirm a gain that a coarse sum may feign.</summary>
    private const int CoarseSteps = 6, DrawnSteps = 60, FineSteps = 600;

    /// <summary>A share of the work that flows in and out, or of the stiffness, that may be rounding.</summary>
    private const double Noise = 1e-9;

    /// <summary>The size that is drawn if the loops are alike at all sizes.</summary>
    private const double PlainSize = 0.01;

    /// <summary>Loops whose shares of lost work differ by less than this look alike at all sizes.</summary>
    private const double AlikeLosses = 0.1;

    /// <summary>A loop that loses this part of the greatest share already shows the material's character.</summary>
    private const double NearlyMost = 0.8;

    private static readonly double[] Sizes = [1e-5, 1e-4, 1e-3, 3e-3, 1e-2, 3e-2, 0.1, 0.3];

    /// <summary>The times that a leg takes.</summary>
    private static readonly double[] Durations = [1, 1e-3, 1e3];

    // The corners (ε_xx, ε_xy, ε_yy = ε_zz), in units of the size.
    private static readonly (string Name, double[][] Corners)[] Cycles =
    [
        ("shearing to and fro", [[0, 1, 0], [0, 0, 0], [0, -1, 0], [0, 0, 0]]),
        ("stretching and squeezing", [[1, 0, 0], [0, 0, 0], [-1, 0, 0], [0, 0, 0]]),
        ("swelling and shrinking", [[1, 0, 1], [0, 0, 0], [-1, 0, -1], [0, 0, 0]]),
        ("stretching, shearing, and undoing them in that order", [[1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 0]]),
        ("shearing, stretching, and undoing them in that order", [[0, 1, 0], [1, 1, 0], [1, 0, 0], [0, 0, 0]]),
    ];

    /// <summary>The share of the work that shearing at unit speed loses, at each size.</summary>
    private readonly List<(double Size, double Share)> losses = [];

    private string? gain, outOfRange, undefined, misstated;

    public Verdict Run()
    {
        var trials = from size in Sizes
                     from duration in Durations
                     from cycle in Cycles
                     select new Trial(cycle.Name, cycle.Corners, size, duration);
        foreach (var trial in trials)
        {
            Try(trial);
        }

        Finding[] findings =
        [
            Hypothesis.Finite.RefutedBy(undefined),
            Hypothesis.DeclaredConstants.RefutedBy(misstated),
            Hypothesis.CreatesNoEnergy.RefutedBy(gain),
            Hypothesis.StatesInRange.RefutedBy(outOfRange),
        ];
        return new(findings, []) { Loops = undefined is null && outOfRange is null ? [.. rig.LoopsOf(Showing())] : [] };
    }

    // The work up to the end of each round: by the trapezoidal rule, an upper bound of it, and ∫ |σ : dε|.
    private static IEnumerable<(double Mean, double Most, double Flow)> Works(LawPath path)
    {
        double mean = 0, most = 0, flow = 0;
        Tensor oldStrain = default, oldStress = default;
        for (var step = 0; step < path.Steps; step++)
        {
            var (strain, stress) = (At(MaterialRig.Strains, step), At(MaterialRig.Stresses, step));
            var (before, after) = (oldStress.Dot(strain - oldStrain), stress.Dot(strain - oldStrain));
            (mean, most, flow) = (mean + (before + after) / 2, most + Math.Max(before, after), flow + Math.Abs(after));
            (oldStrain, oldStress) = (strain, stress);
            if ((step + 1) % (path.Steps / Rounds) == 0)
            {
                yield return (mean, most, flow);
            }
        }

        Tensor At(string[] columns, int step) => Tensor.From(Array.ConvertAll(columns, column => path[column][step]));
    }

    // ∂σ/∂ε in an orthonormal basis, in which a shear component counts √2 times.
    private static Matrix<double> Stiffness(PointMaterial material, Tensor strain)
    {
        material.Tangent(strain, out var tangent);
        var map = tangent;
        return Matrix<double>.Build.Dense(
            Tensor.Components, Tensor.Components, (row, column) => Unit(row).Dot(map.Apply(Unit(column))));

        static Tensor Unit(int component) => (component < 3 ? 1 : Math.Sqrt(0.5)) * Tensor.Unit(component);
    }

    private void Try(Trial trial)
    {
        try
        {
            Matrix<double>? first = null;
            var works = Works(rig.Drive(trial.Path(CoarseSteps), (material, strain) =>
            {
                var stiffness = Stiffness(material, strain);
                misstated ??= Misstatement(stiffness, first ??= stiffness) is { } found ? $"in {trial}: {found}" : null;
            })).ToList();
            if (trial.Corners == Cycles[0].Corners && trial.Duration == 1)
            {
                losses.Add((trial.Size, works[^1].Flow > 0 ? works[^1].Mean / works[^1].Flow : 0));
            }

            if (gain is null && works.Exists(work => work.Mean < -Noise * work.Flow))
            {
                gain = Works(rig.Drive(trial.Path(FineSteps))).Where(work => work.Most < -Noise * work.Flow)
                    .Select(work => $"{trial}, gives back {-work.Mean:G4} more work than it took").FirstOrDefault();
            }
        }
        catch (Exception fault) when (LawFaultException.IsReport(fault))
        {
            ref var first = ref fault is LawFaultException { IsOutOfRange: true } ? ref outOfRange : ref undefined;
            first ??= $"in {trial}: {fault.Message}";
        }
    }

    private string? Misstatement(Matrix<double> stiffness, Matrix<double> first)
    {
        var rounding = Noise * stiffness.FrobeniusNorm();
        if (rig.Law.IsLinear && (stiffness - first).FrobeniusNorm() > rounding)
        {
            return "IsLinear is true, but the stiffness changes from step to step";
        }

        if (rig.Law.Monotonicity is not { } declared || !double.IsFinite(rounding))
        {
            return null;
        }

        var least = ((stiffness + stiffness.Transpose()) / 2).Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real);
        return least < declared - rounding ? $"Monotonicity is {declared:G6}, but the least stiffness is {least:G6}" : null;
    }

    // The smallest size at which the material loses nearly as great a share of the work as it ever does.
    private LawPath Showing()
    {
        var (least, most) = (losses.Min(loss => loss.Share), losses.Max(loss => loss.Share));
        var size = most - least < AlikeLosses
            ? PlainSize
            : losses.Find(loss => loss.Share >= NearlyMost * most || loss.Share == most).Size;
        return rig.Drive(new Trial(Cycles[0].Name, Cycles[0].Corners, size, 1).Path(DrawnSteps));
    }

    /// <summary>A cycle that is run some times, ever wider, up to a size.</summary>
    private sealed record Trial(string Name, double[][] Corners, double Size, double Duration)
    {
        public LawPath Path(int stepsPerLeg)
        {
            List<double[]> corners =
            [
                .. from round in Enumerable.Range(1, Rounds)
                   from corner in Corners
                   select corner.Append(corner[^1]).Select(strain => Size * round / Rounds * strain).ToArray(),
            ];
            var path = LawPath.Through(["exx", "exy", "eyy", "ezz"], corners, stepsPerLeg);
            path[LawPath.Time] = Array.ConvertAll(path[LawPath.Time], time => Duration * time);
            return path;
        }

        public override string ToString() => $"{Name}, by up to {Size:G3} in a time of {Duration:G3}";
    }
}
