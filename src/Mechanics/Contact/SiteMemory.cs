using Hemivar.Contracts;
using Hemivar.Mechanics.Laws;

namespace Hemivar.Mechanics.Contact;

/// <summary>What a contact point with states, or with a law that couples the directions, brings into a step.</summary>
/// <param name="Group">Its group's laws and states.</param>
/// <param name="Old">The states at the start of the step.</param>
/// <param name="Ranges">The values that each may take at its end.</param>
/// <param name="Laws">The laws, with the old states.</param>
internal sealed record SiteMemory(GroupLaws Group, double[] Old, Interval[] Ranges, NamedLaw[] Laws)
{
    /// <summary>The memory of a point; null if its laws are plain ones.</summary>
    public static SiteMemory? Of(GroupLaws group, double[] old, NamedLaw[] laws, ContactPoint point) =>
        old.Length > 0 || Array.Exists(laws, law => law.Parts.Normal is { MayReadSlip: true })
            ? new(group, old, [.. old.Select((_, state) => group.RangeOf(state, point.Position, point.Time))], laws)
            : null;
}

/// <summary>The states that go with a <see cref="ContactResponse"/>.</summary>
/// <param name="States">Their values at the end of the step.</param>
/// <param name="Seen">The values that the laws saw: the same, but for the lagged ones.</param>
/// <param name="Admissible">The set K, with those values.</param>
internal sealed record TrialMemory(double[] States, double[] Seen, Interval Admissible)
{
    /// <summary>The traction by which the states miss their equations; zero unless those have no root.</summary>
    public double Defect { get; init; }

    /// <summary>The derivative of the pressure in the slip.</summary>
    public Tangential PressureCoupling { get; init; }

    /// <summary>The unsymmetric part of the derivative of the tangential traction in the slip.</summary>
    public double Skew { get; init; }
}
