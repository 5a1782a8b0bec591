using Hemivar.Contracts;
using Hemivar.Mechanics.Laws;

namespace Hemivar.Analysis.Hypotheses;

/// <summary>The scans of one part of a contact law, each made when it is first needed.</summary>
internal sealed class ContactSurvey(LawPart part, LawProbe probe)
{
    private const int OffsetDecades = 12;

    /// <summary>A graph is scanned to this multiple of its furthest break, so that its last branch is seen.</summary>
    private const int BeyondBreak = 10;

    private readonly FrictionSections? friction = part is FrictionPart tangential ? new(tangential, probe) : null;

    public bool ReadsPressure => friction is { ReadsPressure: true };

    /// <summary>The graph of the law: its traction against the motion that it opposes.</summary>
    public IReadOnlyList<Scan> Graphs => field ??=
        friction is null ? [Normal((NormalPart)part)]
        : HasPotential ? SlopesAt(0)
        : [.. friction.States().Select(state => new Scan(friction.Traction(state)))];

    /// <summary>What the law itself computes: the graph, or for a vector law the potential.</summary>
    public IReadOnlyList<Scan> Values => field ??= HasPotential
        ? [.. friction!.States().SelectMany(friction.Potentials).Select(section => new Scan(section))]
        : Graphs;

    /// <summary>For a vector law, its graphs along lines that miss zero, by their distance from it; the nearest first.</summary>
    public IReadOnlyList<IReadOnlyList<Scan>> Passing => field ??= HasPotential && !probe.IsPlanar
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

    private bool HasPotential => part is FrictionPart { IsIsotropic: false };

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

    private Scan Normal(NormalPart normal)
    {
        double[] breaks = [.. normal.Breaks];
        double[] landmarks = probe.Point.EarlierPenetration == 0 ? breaks : [.. breaks, probe.Point.EarlierPenetration];
        return new(
            new(
                normal.Kernel is null ? "p" : "P",
                r => normal.Graph(Dual.Variable(r), probe.Point, probe.Slip),
                r => $"r = {r:G6}",
                breaks.Select(mark => BeyondBreak * Math.Abs(mark)).Append(probe.Length).Max())
            { Landmarks = landmarks });
    }

    private List<Scan> SlopesAt(double offset) =>
        [
            .. friction!.States().SelectMany(state => friction.Slopes(state, offset))
            .Select(section => new Scan(section)),
        ];
}
