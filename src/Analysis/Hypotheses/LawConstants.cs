using Hemivar.Contracts;
using Hemivar.Mechanics.Laws;

namespace Hemivar.Analysis.Hypotheses;

/// <summary>
/// The constants of the smallness condition for a prepared law. An estimate comes from samples, so it can miss a feature that is
/// narrow and leaves no trace around it. Arguments at which the law throws or gives NaN are left out;
/// <see cref="LawExamination"/> reports them.
/// </summary>
public static class LawConstants
{
    /// <summary>
    /// m_F in (F(a) - F(b)) : (a - b) ≥ m_F ‖a - b‖²; not positive if F is not strongly monotone. Cheap for a linear law.
    /// </summary>
    public static LawConstant Monotonicity(Material material) => Choose(material.Monotonicity, () =>
        material.IsLinear ? new MaterialSurvey(material).Initial.Least : new MaterialSurvey(material).Monotonicity().Value);

    /// <summary>α: the steepest falling slope of the graph, over all frozen states; infinite if it has no bound.</summary>
    public static LawConstant FallingSlope(ContactLaw law, LawProbe probe) =>
        Choose(law.FallingSlope, () => LawParts.Of(law).All.Max(part => new ContactSurvey(part, probe).FallingSlope.Value));

    /// <summary>L: the Lipschitz constant of the friction stress in the penetration; infinite if it has none.</summary>
    public static LawConstant LipschitzInPenetration(TangentialLaw law, LawProbe probe) =>
        Choose(
            law.LipschitzInPenetration, () => new ContactSurvey(LawParts.Of(law).Friction!, probe).LipschitzInPenetration.Value);

    /// <summary>Whether the friction stress changes with the pressure, which puts the law outside the theorem.</summary>
    public static bool ReadsPressure(ContactLaw law, LawProbe probe) =>
        LawParts.Of(law).Friction is { } friction && new FrictionSections(friction, probe).ReadsPressure;

    private static LawConstant Choose(double? declared, Func<double> estimate) =>
        new(declared ?? estimate(), declared is not null);
}
