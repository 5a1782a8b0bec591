using Hemivar.Contracts;
using Hemivar.Mechanics.Contact;
using Hemivar.Mechanics.Laws;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Analysis.Hypotheses;

/// <summary>
/// Drives one contact law along a path of displacements, at a single point on a floor, with the solver's own equations for its
/// states. A law that gives no pressure of its own gets that of the path.
/// </summary>
public sealed class ContactRig
{
    /// <summary>The columns that a path may have: r, the tangential displacement along x and y, and the pressure.</summary>
    public const string Penetration = "r", Slip = "ux", SideSlip = "uy", Pressure = "p";

    /// <summary>The columns that driving adds, before those of the states: -σ_τ along x and y.</summary>
    public const string Shear = "tx", SideShear = "ty";

    /// <summary>ε for a penalty operator: a penetration of 0.01 gives the unit pressure that other laws get.</summary>
    private const double Epsilon = 0.01;

    /// <summary>A spring so stiff that the proximal map leaves the displacement as it is.</summary>
    private const double Rigid = 1e30;

    public static readonly string[] Motions = [Penetration, Slip, SideSlip];

    private static readonly ContactFrame Floor = new(new(0, 0, -1), new(1, 0, 0), new(0, 1, 0), 0);

    private readonly LawField field;
    private readonly GroupLaws group;

    public ContactRig(LawField law)
    {
        (field, group) = (law, new(new("", [], [law])));
        var point = new LawProbe().Point;
        Parts = LawParts.Of(group.At(0, point, group.Initial(point)));
    }

    /// <summary>The law's parts, with its initial states.</summary>
    public LawParts Parts { get; }

    public IReadOnlyList<string> StateNames => group.Names;

    /// <summary>The path with the tractions and the states in each step.</summary>
    /// <param name="path">Its columns are zero where they are missing, but for the pressure, which is one.</param>
    /// <param name="isTimeless">Whether the law sees t = 1 throughout, although the steps have their lengths.</param>
    /// <exception cref="LawFaultException">The law throws, gives NaN, or takes a state out of its range.</exception>
    /// <exception cref="ProblemException">It refuses its arguments.</exception>
    public LawPath Drive(LawPath path, bool isTimeless = false)
    {
        string[] names = [LawPath.Time, Penetration, Slip, SideSlip, Pressure, Shear, SideShear, .. group.Names];
        var columns = Array.ConvertAll(names, _ => new double[path.Steps]);
        var past = new ContactPast(0, 0, default, group.Initial(new LawProbe().Point));
        var (timeBefore, slipBefore) = (0.0, default(Tangential));
        for (var step = 0; step < path.Steps; step++)
        {
            var (time, r) = (path.At(LawPath.Time, step), path.At(Penetration, step));
            var slip = new Tangential(path.At(Slip, step), path.At(SideSlip, step));
            var site = SiteAfter(past, isTimeless ? 1 : time, time - timeBefore, path.At(Pressure, step, otherwise: 1));
            var response = site.Project(new(new(r, slip - slipBefore), default, Rigid, 1, null));
            past = response.Fault is { } fault ? throw fault : ContactPast.After(site, response);
            var (pressure, shear) = response.Traction;
            double[] row = [time, r, slip.First, slip.Second, pressure, shear.First, shear.Second, .. past.States];
            for (var column = 0; column < row.Length; column++)
            {
                columns[column][step] = row[column];
            }

            (timeBefore, slipBefore) = (time, slip);
        }

        var driven = new LawPath();
        foreach (var (name, values) in names.Zip(columns))
        {
            driven[driven.ContainsKey(name) ? $"state {name}" : name] = values;
        }

        return driven;
    }

    private ContactSite SiteAfter(ContactPast past, double time, double stepLength, double pressure)
    {
        var point = past.Into(new() { Normal = Floor.Normal, Time = time, StepLength = stepLength }, Floor);
        NamedLaw[] own = [new(field, group.At(0, point, past.States))];
        NamedLaw[] laws = Parts.Normal is null ? [.. own, new(field, new Pressed(pressure))] : own;
        return new()
        {
            Point = point,
            Frame = Floor,
            Weight = 1,
            Stiffness = Rigid,
            Origin = default,
            Epsilon = Epsilon,
            NormalLaws = new(laws, default),
            FrictionLaws = new(laws),
            Memory = SiteMemory.Of(group, past.States, laws, point),
        };
    }

    private sealed class Pressed(double pressure) : NormalLaw
    {
        public override Dual Pressure(Dual r, ContactPoint point) => pressure;
    }
}
