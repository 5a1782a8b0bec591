using Hemivar.Contracts;
using Hemivar.Mechanics.Laws;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Mechanics.Contact;

/// <summary>
/// The equations z = Φ(z) of one contact point in one proximal map. The unknowns z are its states, followed by the two components
/// of the slip if a pressure reads them. With z held fixed the laws are plain ones, and the map gives a response. Φ(z) is what
/// the states' rules make of that response, and its slip.
/// </summary>
internal sealed class StateEquations
{
    private readonly SiteMemory memory;
    private readonly Projection request;
    private NamedLaw[] laws;
    private ContactSite plain;
    private bool hasResponse;

    public StateEquations(ContactSite site, in Projection request)
    {
        (Site, plain, memory, this.request) = (site, site, site.Memory!, request);
        (laws, Seen, Count) = (memory.Laws, memory.Old, memory.Old.Length);
        var slip = request.Frozen?.Slip ?? request.Displacement.Tangential;
        Unknowns = [.. memory.Old, slip.First, slip.Second];
        Images = new double[Unknowns.Length];
    }

    public ContactSite Site { get; }

    /// <summary>How many of the <see cref="Unknowns"/> are solved for.</summary>
    public int Count { get; private set; }

    /// <summary>z.</summary>
    public double[] Unknowns { get; }

    /// <summary>Φ(z), as last evaluated.</summary>
    public double[] Images { get; }

    /// <summary>The states that the laws saw in the last evaluation.</summary>
    public double[] Seen { get; private set; }

    /// <summary>The response in the last evaluation.</summary>
    public ContactResponse Response { get; private set; }

    /// <summary>While there is one, the rules read this pair instead of the response, and the laws stay as they are.</summary>
    public (Local Displacement, Local Traction)? HeldPair { get; set; }

    public Interval Admissible => plain.NormalLaws.Admissible;

    /// <summary>The typical length of a slip at the point.</summary>
    public double SlipSize => SizeOf(StateCount);

    private int StateCount => memory.Old.Length;

    /// <summary>The nearest value that an unknown may take.</summary>
    public double Clamp(int unknown, double value) =>
        unknown < StateCount ? Math.Clamp(value, memory.Ranges[unknown].Lower, memory.Ranges[unknown].Upper) : value;

    /// <summary>The size against which an unknown's changes are measured. The components of the slip share one.</summary>
    public double SizeOf(int unknown) => unknown < StateCount
        ? Math.Max(Math.Abs(Unknowns[unknown]), Math.Abs(memory.Old[unknown]))
        : Response.Friction.Slip.Length + Site.Point.EarlierSlipVector.Length + Response.Traction.Length / Site.Stiffness;

    /// <summary>
    /// Finds the response and the images of the unknowns. It throws the fault of a law or rule that has no value.
    /// </summary>
    public void Evaluate()
    {
        var (displacement, traction) = HeldPair ?? Respond();
        ImagesOf(displacement, traction, Images);
        for (var state = 0; state < StateCount; state++)
        {
            if (!double.IsFinite(Images[state]))
            {
                throw Fault(state, "is NaN or infinite", "Look for 0/0, or a root or logarithm of a negative number.");
            }
        }
    }

    /// <summary>Φ for any displacement and traction, with the unknowns and the laws as they are.</summary>
    public void ImagesOf(Local displacement, Local traction, Span<double> images)
    {
        memory.Group.Advance(laws, Site.StepTo(displacement, traction), memory.Old, Unknowns.AsSpan(0, StateCount), images);
        for (var state = 0; state < StateCount; state++)
        {
            images[state] = Clamp(state, images[state]);
        }

        (images[StateCount], images[StateCount + 1]) = displacement.Tangential;
    }

    /// <summary>
    /// Makes the slip an unknown too, if the pressure changes with it and it is not frozen. Says whether it has.
    /// </summary>
    /// <param name="nudge">A small slip in no special direction.</param>
    public bool TakeUpSlip(Tangential nudge)
    {
        if (request.Frozen is not null || !plain.NormalLaws.MayReadSlip)
        {
            return false;
        }

        var slip = Site.Frame.ToGlobal(new(0, Response.Friction.Slip + nudge));
        var (r, normal) = (Response.Normal.Displacement, plain.NormalLaws);
        var reads = normal.Pressure(r, slip, Site.Epsilon, Site.Point)
            != normal.Pressure(r, plain.FrozenSlip, Site.Epsilon, Site.Point);
        Count += reads ? 2 : 0;
        return reads;
    }

    /// <summary>The fault of a law that takes its own state out of the range that it declares; null if none does.</summary>
    public Exception? RangeFault()
    {
        Span<double> next = stackalloc double[StateCount];
        memory.Group.Advance(laws, Site.StepTo(Response.Displacement, Response.Traction), memory.Old, Unknowns, next);
        for (var state = memory.Group.Group.States.Count; state < StateCount; state++)
        {
            if (memory.Ranges[state].DistanceTo(next[state]) > StateLayout.RangeSlack * Math.Abs(next[state]))
            {
                return Fault(state, $"leaves its declared range, at {next[state]:G6},", "", isOutOfRange: true);
            }
        }

        return null;
    }

    /// <summary>
    /// The exception for what is wrong with a state: the plugin's fault, or the case's if the state is its own.
    /// </summary>
    public Exception Fault(int unknown, string what, string remedy, bool isOutOfRange = false)
    {
        var arguments = GroupLaws.Describe(Site.StepTo(Response.Displacement, Response.Traction));
        var where = $"{what} at the point {Site.Point.Position} with {arguments}.";
        if (unknown >= StateCount)
        {
            var coupled = Array.Find(laws, law => law.Parts.Normal is { MayReadSlip: true })!.Field;
            return new LawFaultException(coupled, $"The slip that the law '{coupled.Name}' reads {where}");
        }

        var (name, source) = (memory.Group.Names[unknown], memory.Group.SourceOf(unknown));
        return source is LawField law
            ? new LawFaultException(law, $"The state '{name}' of the law '{law.Name}' {where}") { IsOutOfRange = isOutOfRange }
            : new ProblemException(source, $"The state '{name}' {where}", remedy);
    }

    private (Local Displacement, Local Traction) Respond()
    {
        var slip = plain.FrozenSlip;
        if (plain.NormalLaws.MayReadSlip)
        {
            slip = Site.Frame.ToGlobal(new(0, new(Unknowns[StateCount], Unknowns[StateCount + 1])));
        }

        var (seen, remade) = LawsAtUnknowns();
        if (!hasResponse || remade != laws || slip != plain.FrozenSlip)
        {
            var moved = plain with { FrozenSlip = slip };
            moved = remade == laws ? moved
                : moved with { NormalLaws = new(remade, Site.Point.Position), FrictionLaws = new(remade) };
            (Response, plain, laws, hasResponse) = (moved.ProjectPlain(request), moved, remade, true);
        }

        Seen = seen;
        return (Response.Displacement, Response.Traction);
    }

    // Only a law that reads a state which has changed is made again. If there is none, the array is the present one.
    private (double[] Seen, NamedLaw[] Laws) LawsAtUnknowns()
    {
        var (group, seen, remade) = (memory.Group, Seen, laws);
        for (var state = 0; state < StateCount; state++)
        {
            if (!group.IsLagged(state) && Unknowns[state] != Seen[state])
            {
                seen = seen == Seen ? [.. Seen] : seen;
                seen[state] = Unknowns[state];
            }
        }

        for (var law = 0; law < group.Group.Laws.Count; law++)
        {
            var isStale = false;
            for (var state = 0; state < StateCount; state++)
            {
                isStale |= seen[state] != Seen[state] && group.Reads(law, state);
            }

            if (isStale)
            {
                remade = remade == laws ? [.. laws] : remade;
                remade[law] = new(laws[law].Field, group.At(law, Site.Point, seen), Site.Point.Position);
            }
        }

        return (seen, remade);
    }
}
