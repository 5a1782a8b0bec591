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
        var (counts, isTied) = (new int[Words.Length], contact.Group.IsTied);
        foreach (var point in contact.Points)
        {
            counts[Array.IndexOf(Words, WordFor(point, isTied))]++;
        }

        var parts = new List<string>();
        for (var state = 0; state < Words.Length; state++)
        {
            var unit = parts.Count > 0 ? "" : counts[state] == 1 ? " point" : " points";
            parts.AddRange(counts[state] > 0 ? [$"{counts[state]:N0}{unit} {Words[state]}"] : []);
        }

        return parts.Count > 0 ? string.Join(", ", parts) : "no point can move";
    }

    private static string WordFor(in ContactPointResult point, bool isTied) => point switch
    {
        _ when isTied => "joined",
        { Status: ContactStatus.Open } => "open",
        { Status: ContactStatus.Stick } => "stick",
        _ when point.FrictionTraction != default => "slip",
        { Pressure: < 0 } => "bonded",
        _ => "pressed",
    };
}
