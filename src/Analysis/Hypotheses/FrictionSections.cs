using Hemivar.Contracts;
using Hemivar.Mechanics.Laws;

namespace Hemivar.Analysis.Hypotheses;

/// <summary>The sections through a friction law: along the slip at fixed states, and along the state at fixed slips.</summary>
internal sealed class FrictionSections(FrictionPart law, LawProbe probe)
{
    private const int Directions = 12;

    /// <summary>A friction law has many sections, so each has only this many samples in a decade.</summary>
    private const int CoarseSampling = 12;

    /// <summary>The frozen penetrations as shares of the probe's length, the most usual first.</summary>
    private static readonly double[] Penetrations = [1e-4, 0, -1e-4, 1e-6, 1e-2, 1];

    /// <summary>The frozen pressures as shares of the probe's pressure, the most usual first.</summary>
    private static readonly double[] Pressures = [1e-4, 0, 1];

    /// <summary>Slips, penetrations and pressures are usually about this share of the probe's limits, as strains are.</summary>
    private const double Usual = 1e-4;

    /// <summary>A slip of this share of the probe's length shows the law at the onset of sliding.</summary>
    private const double TinySlip = 1e-8;

    /// <summary>The longest slip tried: it is doubled in the quotient, and must stay within the probe's length.</summary>
    private const double LongSlip = 0.5;

    /// <summary>Lines that miss zero are turned by this angle, so that they do not run along an axis.</summary>
    private const double Skew = 0.1;

    /// <summary>A line that misses zero is followed for this many offsets; further out it is like one through zero.</summary>
    private const int OffsetReach = 10;

    /// <summary>Scales the values that suit a pressure down to those that suit a penetration.</summary>
    private const double PenetrationScale = 1e-9;

    private bool? readsPenetration;
    private bool? readsPressure;

    public bool ReadsPenetration =>
        readsPenetration ??= Reads((value, other) => State(value * PenetrationScale * probe.Length, other * probe.Pressure));

    public bool ReadsPressure => readsPressure ??= Reads((value, other) => State(other * probe.Length, value));

    /// <summary>The frozen states worth trying: one, if the law reads none.</summary>
    public IEnumerable<FrictionState> States()
    {
        double[] penetrations = ReadsPenetration ? Penetrations : [0];
        double[] pressures = ReadsPressure ? Pressures : [0];
        return penetrations.SelectMany(r => pressures.Select(p => State(r * probe.Length, p * probe.Pressure)));
    }

    /// <summary>τ against the slip length. That never falls below its earlier value, so the graph is flat up to there.</summary>
    public Section Traction(FrictionState state)
    {
        var earlier = probe.Point.EarlierSlip;
        return new(
            "τ",
            s => law.Traction!(s < earlier ? earlier : Dual.Variable(s), state),
            s => $"s = {Math.Max(s, earlier):G6}{Tell(state)}",
            earlier + probe.Length)
        { IsOneSided = true, Landmarks = earlier > 0 ? [earlier, .. law.Jumps] : law.Jumps };
    }

    /// <summary>The potential along straight lines through the plane of slips, some of them through zero.</summary>
    public IEnumerable<Section> Potentials(FrictionState state) =>
        from angle in Angles(Directions / 2, Math.PI)
        from offset in probe.IsPlanar ? [0] : new[] { 0, Usual * probe.Length }
        let line = Line(angle + (offset == 0 ? 0 : Skew), offset)
        select new Section("j", t => law.Potential!(line.At(t), state), t => line.Tell(t) + Tell(state), probe.Length)
        {
            SamplesPerDecade = CoarseSampling,
            SkipsZero = true,
            TermSize = t => SizeAround(state, Math.Abs(t) + offset),
        };

    /// <summary>
    /// The slope of the potential along the lines that pass zero at a distance. The potential is convex if all are monotone.
    /// </summary>
    public IEnumerable<Section> Slopes(FrictionState state, double offset) =>
        from angle in offset == 0 ? Angles(Directions, Math.PI) : Angles(Directions, 2 * Math.PI)
        let line = Line(angle, offset)
        select new Section(
            $"∇j · {line.Direction}",
            t => law.Potential!(line.At(t), state) is var j ? new(j.Slope, j.Curvature) : default,
            t => line.Tell(t) + Tell(state),
            offset == 0 ? probe.Length : OffsetReach * offset)
        {
            SkipsZero = true,
            Decades = offset == 0 ? 12 : 2,
            TermSize = t => SizeAround(state, Math.Abs(t) + offset) / (Math.Abs(t) + offset),
            SamplesPerDecade = CoarseSampling,
        };

    /// <summary>The friction stress against the penetration, at several slips.</summary>
    public IEnumerable<Section> AlongPenetration() =>
        from pressure in ReadsPressure ? [Usual * probe.Pressure] : new[] { 0.0 }
        from stress in Stresses()
        select new Section(
            "τ",
            r => stress.At(State(Dual.Variable(r), pressure)),
            r => stress.Slip + Tell(State(r, pressure)),
            probe.Length)
        { SamplesPerDecade = CoarseSampling };

    /// <summary>The friction stress against the pressure, at several slips.</summary>
    public IEnumerable<Section> AlongPressure() =>
        from stress in Stresses()
        let r = Usual * probe.Length
        select new Section(
            "τ",
            p => stress.At(State(r, Dual.Variable(p))),
            p => stress.Slip + Tell(State(r, p)),
            probe.Pressure)
        { SamplesPerDecade = CoarseSampling, IsOneSided = true };

    private static string Tell(FrictionState state) =>
        state.Penetration == 0 && state.Pressure == 0 ? "" : $", r = {state.Penetration.Value:G6}, p = {state.Pressure.Value:G6}";

    private FrictionState State(Dual penetration, Dual pressure) =>
        new() { Point = probe.Point, Penetration = penetration, Pressure = pressure };

    // The larger potential of two slips of one length at right angles.
    private double SizeAround(FrictionState state, double length)
    {
        var section = new Section(
            "j", angle => law.Potential!(DualVector.Along(length * probe.Tangent(angle), default), state), _ => "", 1);
        return Math.Max(Math.Abs(section.At(0).Value), Math.Abs(section.At(Math.PI / 2).Value));
    }

    private IEnumerable<double> Angles(int count, double turn) =>
        probe.IsPlanar ? turn > Math.PI ? [0, Math.PI] : [0] : Enumerable.Range(0, count).Select(step => turn * step / count);

    private SlipLine Line(double angle, double offset) => new(offset * probe.Tangent(angle + Math.PI / 2), probe.Tangent(angle));

    // For a potential the stress is the quotient (j(2u) - j(u)) / ‖u‖, which is how the theorem measures its dependence on the
    // state.
    private IEnumerable<(string Slip, Func<FrictionState, Dual> At)> Stresses()
    {
        if (law.IsIsotropic)
        {
            return Enumerable.Range(0, 17).Select(step => step == 16 ? 0 : probe.Length * Math.Pow(10, -step / 2.0)).Reverse()
                .Select(slip => probe.Point.EarlierSlip + slip)
                .Select(s => ($"s = {s:G6}", (Func<FrictionState, Dual>)(state => law.Traction!(s, state))));
        }

        return
            from size in new[] { TinySlip * probe.Length, Usual * probe.Length, LongSlip * probe.Length }
            from angle in Angles(2 * Directions, 2 * Math.PI)
            let slip = size * probe.Tangent(angle)
            select ($"u = {slip}", (Func<FrictionState, Dual>)(state =>
                (law.Potential!(
                        DualVector.Along(2 * slip, default),
                        state) - law.Potential!(DualVector.Along(slip, default), state)) / size));
    }

    // Whether the stress changes as one part of the state runs over both signs and 24 decades, with the other part at a few
    // sizes.
    private bool Reads(Func<double, double, FrictionState> state)
    {
        double[] values =
            [0, .. Enumerable.Range(-9, 24).SelectMany(power => new[] { Math.Pow(10, power), -Math.Pow(10, power) })];
        return Stresses().Any(stress => new[] { 1e-4, 0, 1e-7, 1, -1e-4 }.Any(other =>
        {
            var section = new Section("τ", value => stress.At(state(value, other)), _ => "", 1);
            return values.Select(value => section.At(value).Value).Where(double.IsFinite).Distinct().Skip(1).Any();
        }));
    }

    private sealed record SlipLine(Vector3D Origin, Vector3D Direction)
    {
        public DualVector At(double t) => DualVector.Along(Origin + t * Direction, Direction);

        public string Tell(double t) => $"u = {Origin + t * Direction}";
    }
}
