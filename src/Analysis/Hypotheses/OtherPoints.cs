using Hemivar.Contracts;

namespace Hemivar.Analysis.Hypotheses;

/// <summary>
/// Points at which a law may be another than at its probe: elsewhere, at other times, and after other pasts. An examination takes
/// too long to repeat at all of them, so it goes only to those at which the law's readings differ.
/// </summary>
internal static class OtherPoints
{
    /// <summary>Shares of the probe's length by which a point has moved in earlier steps.</summary>
    private static readonly double[] Motions = [1e-6, 1e-4, 1e-2, 1];

    private static readonly Vector3D[] Places =
        [new(1.1, 0.6, 0.3), new(-2.2, -3.1, -1.4), new(31, 72, 53), new(-410, 230, -170)];

    private static readonly double[] Times = [0.01, 0.4, 2.6, 11, 1300];

    private static readonly double[] StepLengths = [1e-3, 100];

    /// <summary>The point at other places and times, and in steps of other lengths, each with words for the difference.</summary>
    public static IEnumerable<(ContactPoint Point, string Where)> Elsewhere(LawProbe probe) =>
    [
        .. Places.Select(place => (probe.Point with { Position = place }, $"at the point {place}")),
        .. Times.Select(time => (probe.Point with { Time = time }, $"at t = {time}")),
        .. StepLengths.Select(length => (probe.Point with { StepLength = length }, $"with dt = {length}")),
    ];

    /// <summary>The point after it has been pressed in and slid away, or has been lifted and slid there and back.</summary>
    public static IEnumerable<(ContactPoint Point, string Where)> AfterPasts(LawProbe probe)
    {
        foreach (var length in Motions.Select(share => share * probe.Length))
        {
            var (slid, vector) = (probe.Point with { EarlierSlip = length }, length * probe.Oblique);
            yield return (
                slid with { EarlierPenetration = length, EarlierSlipVector = vector },
                $"with EarlierSlip = EarlierPenetration = {length:G6} and EarlierSlipVector = {vector}");
            yield return (slid with { EarlierPenetration = -length }, $"with EarlierSlip = -EarlierPenetration = {length:G6}");
        }
    }

    /// <summary>Those of some points at which a law is not the one that it is at its probe.</summary>
    public static IEnumerable<(ContactLaw Law, LawProbe Probe, string Where)> Differing(
        Func<ContactPoint, ContactLaw?> lawAt, LawProbe probe, IEnumerable<(ContactPoint Point, string Where)> points) =>
        from other in points
        let law = lawAt(other.Point)
        let moved = probe with { Point = other.Point }
        where law is not null
            && !LawReadings.Of(law, moved, other.Point.EarlierSlip)
                .SequenceEqual(LawReadings.Of(lawAt(probe.Point)!, probe, other.Point.EarlierSlip))
        select (law, moved, other.Where);
}
