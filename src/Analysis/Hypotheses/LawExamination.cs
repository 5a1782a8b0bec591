using Hemivar.Contracts;
using Hemivar.Mechanics.Laws;

namespace Hemivar.Analysis.Hypotheses;

/// <summary>
/// Tries a prepared law at a point against the hypotheses of its role. Sampling can refute them, but never prove them.
/// </summary>
public static class LawExamination
{
    // How far an estimate may pass a declared constant before the declaration counts as false.
    private const double Slack = 1e-4;

    /// <summary>Inside its kernel a penalty must vanish, so only this share of the usual noise is allowed.</summary>
    private const double ZeroInKernel = 1e-4;

    /// <summary>Within this share of the reach outside its kernel, a penalty may still round to zero.</summary>
    private const double KernelMargin = 1e-9;

    public static Verdict Run(Law law, Role role, LawProbe probe) => law is Material material
        ? OfMaterial(material)
        : LawParts.Of((ContactLaw)law).All.Select(part => OfPart(part, role, probe)).Aggregate((one, other) => one.With(other));

    /// <summary>
    /// What the paper's contact problems assume of their data beyond the roles' hypotheses: g ≥ 0, and F_b = 0 for r ≤ 0.
    /// </summary>
    public static IEnumerable<Finding> OfContactData(LawPart law, Role role, LawProbe probe)
    {
        if (law is NormalPart { Kernel: { } kernel })
        {
            yield return Hypothesis.ZeroIsAdmissible.RefutedBy(
                kernel.DistanceTo(0) > 0 ? $"r = 0 lies outside {Tell(kernel)}" : null);
        }
        else if (role == Role.Convex && new ContactSurvey(law, probe).AlongPenetration is [_, ..] scans)
        {
            yield return Hypothesis.NoFrictionWhenOpen.RefutedBy(scans.SelectMany(scan => scan.Samples.Reverse()
                .Where(sample => sample.X <= 0 && Math.Abs(sample.Value) > sample.Noise)
                .Select(sample => scan.Section.Tell(sample.X))));
        }
    }

    /// <summary>The verdict on the part of a contact law that acts in one direction.</summary>
    public static Verdict OfPart(LawPart law, Role role, LawProbe probe)
    {
        var survey = new ContactSurvey(law, probe);
        var graphs = survey.Graphs.Concat(survey.Passing.Reverse().SelectMany(scans => scans));
        List<Scan> computed = [.. survey.Values, .. survey.AlongPenetration, .. survey.AlongPressure];
        List<Finding> findings = [.. OfAnyLaw(computed, [])];
        List<Estimate> constants = [new("falling_slope", "α", survey.FallingSlope.Value, law.FallingSlope)];
        List<string?> falsehoods = [Exceeds(survey.FallingSlope, law.FallingSlope, nameof(law.FallingSlope))];
        var (kernel, friction) = ((law as NormalPart)?.Kernel, law as FrictionPart);
        double[] jumps = friction is null ? [.. law.Jumps] : [probe.Point.EarlierSlip, .. law.Jumps];
        findings.Add(kernel is not null || friction is { IsIsotropic: false }
            ? Hypothesis.Continuous.RefutedBy(survey.Values.Select(scan => CounterExamples.Jump(scan, [])))
            : Hypothesis.DeclaredJumps.RefutedBy(survey.Values.Select(scan => CounterExamples.Jump(scan, jumps))));
        if (kernel is not null)
        {
            findings.Add(Hypothesis.Monotone.RefutedBy(graphs.Select(CounterExamples.Fall)));
            findings.Add(Hypothesis.Kernel.RefutedBy(OffKernel(survey.Graphs[0], kernel.Value)));
        }
        else if (role == Role.Convex)
        {
            findings.Add(Hypothesis.Convex.RefutedBy(graphs.Select(CounterExamples.Fall)));
        }
        else
        {
            findings.Add(Hypothesis.Growth.RefutedBy(survey.Graphs.Select(CounterExamples.FastGrowth)));
            findings.Add(Hypothesis.RelaxedMonotone.RefutedBy(survey.FallingSlope.Unbounded));
            constants.Add(new("growth", "c", findings[^2].Holds ? Growth(survey.Graphs) : double.PositiveInfinity));
        }

        if (friction is { IsIsotropic: true })
        {
            findings.Add(Hypothesis.OpposesSlip.RefutedBy(computed.Select(CounterExamples.Negative)));
        }
        else if (friction is { MayPush: false } && probe.Point.EarlierSlipVector == default)
        {
            // Away from u_τ = 0 a spring rightly pushes back.
            findings.Add(Hypothesis.OpposesSlipVector.RefutedBy(survey.Graphs.Select(CounterExamples.Pushes)));
        }

        if (friction is not null)
        {
            findings.Add(
                Hypothesis.LipschitzInState.RefutedBy(
                    survey.LipschitzInPenetration.Unbounded ?? survey.LipschitzInPressure.Unbounded));
            constants.Add(
                new("lipschitz_in_penetration", "L", survey.LipschitzInPenetration.Value, friction.LipschitzInPenetration));
            constants.Add(new("lipschitz_in_pressure", "L_p", survey.LipschitzInPressure.Value));
            falsehoods.Add(
                Exceeds(survey.LipschitzInPenetration, friction.LipschitzInPenetration, nameof(friction.LipschitzInPenetration)));
        }

        return new([.. findings, Hypothesis.DeclaredConstants.RefutedBy(falsehoods)], constants);
    }

    private static Verdict OfMaterial(Material material)
    {
        var survey = new MaterialSurvey(material);
        var (monotonicity, lipschitz) = (survey.Monotonicity(), survey.Lipschitz());
        var overstated = material.Monotonicity is { } declared && !(declared <= monotonicity.Value + Slack * Math.Abs(declared));
        return new(
            [
                .. OfAnyLaw(survey.Scans, survey.Tangents.Select(tangent => tangent.Undefined)),
                Hypothesis.Continuous.RefutedBy(survey.Scans.Select(scan => CounterExamples.Jump(scan, []))),
                Hypothesis.StronglyMonotone.RefutedBy(monotonicity.Value <= 0 ? monotonicity.Witness : null),
                Hypothesis.Lipschitz.RefutedBy(lipschitz.Unbounded),
                Hypothesis.ZeroAtZero.RefutedBy(survey.StressAtZero()),
                Hypothesis.DeclaredConstants.RefutedBy(
                    overstated ? $"Monotonicity is {material.Monotonicity:G6}, but {monotonicity.Witness}"
                        : material.IsLinear ? survey.Nonlinearity()
                        : null),
            ],
            [new("monotonicity", "m_F", monotonicity.Value, material.Monotonicity), new("lipschitz", "L_F", lipschitz.Value)]);
    }

    private static Finding[] OfAnyLaw(IReadOnlyList<Scan> scans, IEnumerable<string?> undefined) =>
    [
        Hypothesis.Finite.RefutedBy(scans.Select(scan => scan.Undefined).Concat(undefined)),
        Hypothesis.Repeatable.RefutedBy(scans.Select(CounterExamples.Change)),
        Hypothesis.Slopes.RefutedBy(scans.Select(CounterExamples.WrongSlope)),
    ];

    // The least c with |∂j(x)| ≤ c (1 + |x|).
    private static double Growth(IEnumerable<Scan> graphs) =>
        graphs.SelectMany(scan => scan.Samples).Select(sample => Math.Abs(sample.Value) / (1 + Math.Abs(sample.X)))
            .DefaultIfEmpty().Max();

    private static string? Exceeds(Steepness found, double? declared, string property) =>
        declared is { } bound && !(found.Value <= bound * (1 + Slack))
            ? $"{property} is {bound:G6}, but {found.Witness ?? "it cannot be below zero"}"
            : null;

    // Just outside the kernel a true value may round to zero; its derivatives then still show it.
    private static string? OffKernel(Scan scan, Interval kernel)
    {
        if (!(kernel.Lower <= kernel.Upper) || double.IsPositiveInfinity(kernel.Lower) || double.IsNegativeInfinity(kernel.Upper))
        {
            return $"{Tell(kernel)} is empty";
        }

        var inside = scan.Samples.Where(sample =>
            kernel.DistanceTo(sample.X) == 0 && Math.Abs(sample.Value) > ZeroInKernel * sample.Noise)
            .OrderByDescending(sample => Math.Abs(sample.Value))
            .Select(sample => $"{scan.Section.Tell(sample.X)}, inside {Tell(kernel)}");
        var outside = scan.Samples.Where(sample =>
            kernel.DistanceTo(sample.X) > KernelMargin * scan.Section.Reach && sample is { Value: 0, Slope: 0, Curvature: 0 })
            .OrderByDescending(sample => kernel.DistanceTo(sample.X))
            .Select(sample => $"{scan.Section.Tell(sample.X)}, outside {Tell(kernel)}");
        return inside.Concat(outside).FirstOrDefault();
    }

    private static string Tell(Interval kernel) =>
        $"the kernel [{kernel.Lower:G6}, {kernel.Upper:G6}]".Replace("Infinity", "∞", StringComparison.Ordinal);
}
