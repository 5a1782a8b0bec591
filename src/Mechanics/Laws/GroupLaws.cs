using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Mechanics.Laws;

/// <summary>
/// The laws of a contact group, with the states that it keeps at each point: first those of its rules, and then those that its
/// laws declare. To a law a state is one more parameter, so it is made anew for each value. Thread-safe.
/// </summary>
public sealed class GroupLaws
{
    /// <summary>Where the states of each law begin, and where those of the last end.</summary>
    private readonly int[] offsets;

    public GroupLaws(ContactGroup group)
    {
        Group = group;
        var declared = group.Laws.SelectMany(law => law.States);
        Names = [.. group.States.Select(rule => rule.Name), .. declared.Select(state => state.Name)];
        offsets = new int[group.Laws.Count + 1];
        offsets[0] = group.States.Count;
        for (var law = 0; law < group.Laws.Count; law++)
        {
            offsets[law + 1] = offsets[law] + group.Laws[law].States.Count;
        }
    }

    public ContactGroup Group { get; }

    /// <summary>The names of the states.</summary>
    public string[] Names { get; }

    /// <summary>Whether all points have the same laws.</summary>
    public bool IsUniform => Names.Length == 0 && !Group.Laws.Any(law => law.VariesInSpace);

    /// <summary>Whether a law depends on a state: its own, or one that its parameters name.</summary>
    public bool Reads(int law, int state) => (state >= offsets[law] && state < offsets[law + 1]) || Group.Laws[law].Reads(state);

    /// <summary>Whether the laws see a state's value at the start of the step.</summary>
    public bool IsLagged(int state) => state < Group.States.Count && Group.States[state].IsLagged;

    /// <summary>A prepared law at a point.</summary>
    /// <param name="law">Its place in the group.</param>
    /// <param name="point">The point.</param>
    /// <param name="states">The states that it is to see. They must not change afterwards.</param>
    public ContactLaw At(int law, in ContactPoint point, double[] states) =>
        (ContactLaw)StateLayout.WithValues(Prepare(law, point, states), states.AsSpan(offsets[law]..offsets[law + 1]));

    /// <summary>The states before the first step.</summary>
    /// <exception cref="ProblemException">One lies outside its range.</exception>
    public double[] Initial(in ContactPoint point)
    {
        var states = Names.Length == 0 ? [] : new double[Names.Length];
        for (var rule = 0; rule < Group.States.Count; rule++)
        {
            states[rule] = Group.States[rule].Initial.At(point.Position, 0);
        }

        for (var law = 0; law < Group.Laws.Count; law++)
        {
            if (offsets[law + 1] > offsets[law])
            {
                StateLayout.InitialValues(Prepare(law, point, states)).CopyTo(states, offsets[law]);
            }
        }

        for (var state = 0; state < states.Length; state++)
        {
            if (RangeOf(state, point.Position, 0).DistanceTo(states[state]) > 0)
            {
                throw new ProblemException(
                    Group,
                    $"The state '{Names[state]}' starts at {states[state]:G6} at the point {point.Position}, outside its range.",
                    "Give it an initial value between its least and its greatest.");
            }
        }

        return states;
    }

    /// <exception cref="ProblemException">The range is empty.</exception>
    internal Interval RangeOf(int state, Vector3D position, double time)
    {
        if (state >= Group.States.Count)
        {
            var law = OwnerOf(state);
            var declared = Group.Laws[law].States[state - offsets[law]].Declared;
            return new(declared.AtLeast, declared.AtMost);
        }

        var rule = Group.States[state];
        var range = new Interval(
            rule.Min?.At(position, time) ?? double.NegativeInfinity, rule.Max?.At(position, time) ?? double.PositiveInfinity);
        return range.Lower <= range.Upper
            ? range
            : throw new ProblemException(
                rule, $"The state '{rule.Name}' has a 'min' above its 'max' at the point {position}.", "Swap or correct them.");
    }

    /// <summary>The rule or the law that advances a state.</summary>
    internal object SourceOf(int state) => state < Group.States.Count ? Group.States[state] : Group.Laws[OwnerOf(state)];

    /// <summary>Φ of every state, not yet clamped.</summary>
    /// <param name="laws">The group's laws, with their states at the trial values.</param>
    /// <param name="step">What has happened at the point.</param>
    /// <param name="old">The states at the start of the step.</param>
    /// <param name="now">Their trial values at its end.</param>
    /// <param name="next">Receives Φ.</param>
    internal void Advance(NamedLaw[] laws, in ContactStep step, double[] old, ReadOnlySpan<double> now, Span<double> next)
    {
        for (var rule = 0; rule < Group.States.Count; rule++)
        {
            next[rule] = Group.States[rule].Next(step, old, now);
        }

        for (var law = 0; law < Group.Laws.Count; law++)
        {
            var own = offsets[law]..offsets[law + 1];
            try
            {
                laws[law].Law.Advance(step, new(old.AsSpan(own), next[own]));
            }
            catch (Exception thrown) when (LawFaultException.IsFromLaw(thrown))
            {
                throw LawFaultException.For(laws[law].Field, step.Point.Position, Describe(step), thrown);
            }
        }
    }

    /// <summary>The arguments of a state's equation, for a message.</summary>
    internal static string Describe(in ContactStep step) =>
        $"t = {step.Point.Time:G6}, r = {step.Penetration:G6}, p = {step.Pressure:G6} and ds = {step.Slip.Length:G6}";

    private int OwnerOf(int state) => Array.FindIndex(offsets, offset => offset > state) - 1;

    private Law Prepare(int law, in ContactPoint point, double[] states)
    {
        try
        {
            return Group.Laws[law].At(point, states);
        }
        catch (ParameterException refusal)
        {
            var read = Enumerable.Range(0, states.Length).Where(state => Reads(law, state));
            var values = string.Join(", ", read.Select(state => $"{Names[state]} = {states[state]:G6}"));
            throw LawFaultException.For(Group.Laws[law], point.Position, values, refusal);
        }
    }
}
