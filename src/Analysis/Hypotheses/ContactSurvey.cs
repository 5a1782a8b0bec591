using Hemivar.Contracts;

namespace Hemivar.Analysis.Hypotheses;

/// <summary>The scans of a contact law, each made when it is first needed.</summary>
internal sealed class ContactSurvey(ContactLaw law, LawProbe probe)
{
    private const int OffsetDecades = 12;

    private readonly FrictionSections? friction = law is TangentialLaw tangential ? new(tangential, probe) : null;

    public bool ReadsPressure => friction is { ReadsPressure: true };

    /// <summary>The graph of the law: its traction against the motion that it opposes.</summary>
    public IReadOnlyList<Scan> Graphs => field ??= law switch
    {
        PenaltyOperator penalty =>
            [Normal("P", r => penalty.Penalty(Dual.Variable(r)), [penalty.Kernel.Lower, penalty.Kernel.Upper])],
        NormalLaw normal => [Normal("p", r => normal.Pressure(Dual.Variable(r), probe.Point), [])],
        FrictionLaw isotropic => [.. friction!.States().Select(state => new Scan(friction.Traction(isotropic, state)))],
        _ => SlopesAt(0),
    };

    /// <summary>What the law itself computes: the graph, or for a vector law the potential.</summary>
    public IReadOnlyList<Scan> Values => field ??= law is VectorFrictionLaw vector
        ? [.. friction!.States().SelectMany(state => friction.Potentials(vector, state)).Select(section => new Scan(section))]
        : Graphs;

    /// <summary>For a vector law, its graphs along lines that miss zero, by their distance from it; the nearest first.</summary>
    public IReadOnlyList<IReadOnlyList<Scan>> Passing => field ??= law is VectorFrictionLaw && !probe.IsPlanar
        ? [.. Enumerable.Range(-OffsetDecades, OffsetDecades).Select(power => SlopesAt(probe.Length * Math.Pow(10, power)))]
        : [];

    public IReadOnlyList<Scan> AlongPenetration => field ??=
        friction is { ReadsPenetration: true } ? [.. friction.AlongPenetration().Select(section => new Scan(section))] : [];

    public IReadOnlyList<Scan> AlongPressure =>
        field ??= ReadsPressure ? [.. friction!.AlongPressure().Select(section => new Scan(section))] : [];

    public Steepness LipschitzInPenetration => field ??= Steepness.Largest(AlongPenetration.Select(Steepness.EitherWay));

    public Steepness LipschitzInPressure => field ??= Steepness.Largest(AlongPressure.Select(Steepness.EitherWay));

    /// <summary>The constant α of relaxed monotonicity.</summary>
    public Steepness FallingSlope =>
        field ??= Steepness.Largest(Graphs.Select(scan => Steepness.Falling(scan)).Append(FallingSlopeAcross()));

    // A cone whose level lines are not convex falls like 1 / ‖u‖ along lines that pass its tip.
    private Steepness FallingSlopeAcross()
    {
        var byDistance = Passing.Select(scans => Steepness.Largest(scans.Select(scan => Steepness.Falling(scan, lookFar: false))))
            .ToList();
        return byDistance is [var nearest, var next, ..] && next.Value > 0 && nearest.Value > 2 * next.Value
            ? new(
                double.PositiveInfinity,
                $"{byDistance.Take(OffsetDecades / 2).Last(found => found.Value > 0).Witness}, "
                + "and ever more steeply nearer to zero slip")
            : Steepness.Largest(byDistance);
    }

    private Scan Normal(string symbol, Func<double, Dual> function, double[] marks)
    {
        double[] landmarks = [.. marks.Concat(law.Jumps).Where(double.IsFinite)];
        return new(
            new(
                symbol,
                function,
                r => $"r = {r:G6}",
                landmarks.Select(mark => 10 * Math.Abs(mark)).Append(probe.Length).Max())
            { Landmarks = landmarks });
    }

    private List<Scan> SlopesAt(double offset) =>
        [
            .. friction!.States().SelectMany(state => friction.Slopes((VectorFrictionLaw)law, state, offset))
            .Select(section => new Scan(section)),
        ];
}
