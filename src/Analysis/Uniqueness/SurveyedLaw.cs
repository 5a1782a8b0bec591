using Hemivar.Analysis.Hypotheses;
using Hemivar.Contracts;
using Hemivar.Mechanics.Laws;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Analysis.Uniqueness;

/// <summary>One law of a contact group as the survey sees it: at the group's sites, with the initial states.</summary>
/// <param name="problem">The problem.</param>
/// <param name="group">The group's laws.</param>
/// <param name="index">The law's place among them.</param>
/// <param name="sites">Where it is looked at.</param>
/// <param name="length">The largest penetration and slip to try.</param>
/// <param name="modulus">The largest pressure to try.</param>
internal sealed class SurveyedLaw(Problem problem, GroupLaws group, int index, SurveySites sites, double length, double modulus)
{
    public LawField Field => group.Group.Laws[index];

    public SurveySites Sites => sites;

    /// <summary>The law as the start of a sentence.</summary>
    public string Subject => $"The law '{Field.Name}' on '{group.Group.Name}'";

    /// <summary>
    /// A state on which the law's constants may depend, if there is one. A lagged state is data to each step, and that suffices
    /// for a penalty operator, which has no constants.
    /// </summary>
    public string? UnknownState => group.Names
        .Where((_, state) => group.Reads(index, state) && !(group.IsLagged(state) && Field.Role == Role.Penalty))
        .FirstOrDefault();

    public LawProbe ProbeAt(int site, double time) => new()
    {
        Point = sites.PointAt(site, time) with { StepLength = problem.Steps is null ? 0 : problem.Clock.LengthAt(time) },
        Length = length,
        Pressure = modulus,
        IsPlanar = problem.Mesh.Dimension == 2,
    };

    public ContactLaw At(ContactPoint point) => group.At(index, point, group.Initial(point));

    public LawParts PartsAt(LawProbe probe) => new NamedLaw(Field, At(probe.Point), probe.Point.Position).Parts;
}
