using Hemivar.Analysis.Estimates;
using Hemivar.Solver.Solutions;

namespace Hemivar.Analysis.Doubts;

/// <summary>
/// A contact patch has too few points for its pressure to mean anything. Every contact begins at a point, so a history is judged
/// by the worst of the steps in which the group presses hardest, to within a factor of two.
/// </summary>
internal sealed class FewPoints : DoubtSource
{
    /// <summary>With fewer points from its edge to its middle, the peak of Hertz's pressure can be more than 10 % off.</summary>
    public const int LeastDepth = 3;

    public override IEnumerable<Doubt> OfStep(Solution solution)
    {
        foreach (var contact in solution.Contacts)
        {
            var weight = Math.Floor(Math.Log2(ContactPatch.NormalForce(contact)));
            var worst = ContactPatch.ShallowerThan(LeastDepth, solution, contact).MaxBy(patch => Math.Abs(patch.Pressure));
            yield return new(DoubtKind.FewPoints, worst is null ? "" : Describe(contact.Group.Name, worst))
            {
                Place = worst?.Place,
                Group = contact.Group.Name,
                Excess = weight + (worst is null ? 0 : 0.5 / worst.Depth),
            };
        }
    }

    private static string Describe(string group, ContactPatch patch)
    {
        var extent = patch.PointCount == 1
            ? "rests on a single point"
            : $"has only {patch.Depth} {(patch.Depth == 1 ? "point" : "points")} from its edge to its middle";
        return $"The contact of '{group}' near {patch.Place} {extent}, so its pressure of {patch.Pressure:G4} and its area tell "
            + "of the mesh more than of the body. The total force suffers less. Use 'adapt', or a finer mesh there.";
    }
}
