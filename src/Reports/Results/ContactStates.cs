using Hemivar.Mechanics.Laws;
using Hemivar.Solver.Solutions;

namespace Hemivar.Reports.Results;

/// <summary>
/// The states of a contact's points, in words for people. The result files know only open, stick and slip, and count every closed
/// point that no friction holds as slip.
/// </summary>
public static class ContactStates
{
    private static readonly string[] Words = ["open", "pressed", "bonded", "joined", "stick", "slip"];

    /// <summary>As in "12 points open, 3 pressed, 20 bonded". A state that no point has is left out.</summary>
    public static string Describe(ContactResult contact)
    {
        var (counts, wordFor) = (new int[Words.Length], Naming(contact));
        foreach (var point in contact.Points)
        {
            counts[Array.IndexOf(Words, wordFor(point))]++;
        }

        var parts = new List<string>();
        for (var state = 0; state < Words.Length; state++)
        {
            var unit = parts.Count > 0 ? "" : counts[state] == 1 ? " point" : " points";
            parts.AddRange(counts[state] > 0 ? [$"{counts[state]:N0}{unit} {Words[state]}"] : []);
        }

        return parts.Count > 0 ? string.Join(", ", parts) : "no point can move";
    }

    /// <summary>Gives the word for each point of a contact.</summary>
    public static Func<ContactPointResult, string> Naming(ContactResult contact)
    {
        var (isTied, rubs) = (contact.Group.IsTied, contact.Points.Count > 0 && HasFriction(contact));
        return point => point switch
        {
            _ when isTied => "joined",
            { Status: ContactStatus.Open } => "open",
            { Status: ContactStatus.Stick } => "stick",
            _ when point.FrictionTraction != default => rubs ? "slip" : "bonded",
            { Pressure: < 0 } => "bonded",
            _ => "pressed",
        };
    }

    // The shear of a law that acts along the normal too is that of a bond, which stretches and does not slip.
    private static bool HasFriction(ContactResult contact)
    {
        var (laws, point) = (new GroupLaws(contact.Group), contact.Points[0]);
        return Enumerable.Range(0, contact.Group.Laws.Count)
            .Any(law => LawParts.Of(laws.At(law, point.Point, point.SeenStates)).Normal is null);
    }
}
