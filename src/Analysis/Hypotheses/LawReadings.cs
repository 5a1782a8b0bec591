using Hemivar.Contracts;
using Hemivar.Mechanics.Assembly;
using Hemivar.Mechanics.Laws;

namespace Hemivar.Analysis.Hypotheses;

/// <summary>
/// A law's values at a fixed set of arguments, from the small to the large. Two sets of readings tell cheaply whether a law is
/// the same at two points, or before and after some use. Where it throws, the reading is NaN.
/// </summary>
public static class LawReadings
{
    /// <summary>Shares of the probe's length. None is a round number, at which a law might switch.</summary>
    private static readonly double[] Sizes =
        [.. Enumerable.Range(0, 19)
            .SelectMany(step => new[] { 0.83, -0.71 }.Select(sign => sign * Math.Pow(10, step / 2.0 - 9)))];

    private static readonly SymmetricTensor Strain = new(0.7, -0.2, 0.4, 0.3, -0.5, 0.1);

    /// <param name="law">A prepared law, whose states have values.</param>
    /// <param name="probe">Where to read it.</param>
    /// <param name="fromSlip">The slip length s from which isotropic friction is read.</param>
    public static double[] Of(Law law, LawProbe probe, double fromSlip = 0)
    {
        if (law is Material material)
        {
            var elastic = OneStepMaterial.Of(material);
            return Array.ConvertAll(Sizes, size => ValueOf(() => elastic.Stress(size * Strain).Dot(Strain)));
        }

        return [.. LawParts.Of((ContactLaw)law).All.SelectMany(part => Of(part, probe, fromSlip))];
    }

    /// <summary>Whether a graph along the normal changes with the slip.</summary>
    internal static bool ReadsSlip(NormalPart part, LawProbe probe) =>
        part.MayReadSlip && Sizes.Any(slip => !Of(part, probe with { Slip = slip * probe.Length * probe.Oblique }, 0)
            .SequenceEqual(Of(part, probe, 0)));

    /// <summary>NaN if the law throws: what it does far from any solution is for the survey to report.</summary>
    internal static double ValueOf(Func<Dual> evaluate)
    {
        try
        {
            return evaluate().Value;
        }
        catch (Exception thrown) when (thrown is not OutOfMemoryException)
        {
            return double.NaN;
        }
    }

    private static IEnumerable<double> Of(LawPart part, LawProbe probe, double fromSlip) => Sizes.Select(size => ValueOf(() =>
    {
        var length = size * probe.Length;
        if (part is not FrictionPart friction)
        {
            return ((NormalPart)part).Graph(length, probe.Point, probe.Slip);
        }

        var state = new FrictionState { Point = probe.Point, Penetration = length, Pressure = Math.Abs(size) * probe.Pressure };
        return friction.Traction?.Invoke(fromSlip + Math.Abs(length), state) ?? friction.Resistance(probe.Oblique, length, state);
    }));
}
