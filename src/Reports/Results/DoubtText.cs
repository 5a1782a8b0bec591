using System.Text.Json.Nodes;
using Hemivar.Analysis.Doubts;
using Hemivar.Messages;

namespace Hemivar.Reports.Results;

/// <summary>Doubts for people and for programs.</summary>
public static class DoubtText
{
    /// <summary>The doubt as it stands among the warnings.</summary>
    public static string Sentence(Doubt doubt) => $"{doubt.Kind}: {doubt.Message}";

    /// <summary>The "doubts" of a JSON document.</summary>
    public static JsonArray ToJson(IEnumerable<Doubt> doubts, int dimension) => Json.Array(doubts, doubt =>
    {
        var entry = new JsonObject { ["kind"] = doubt.Kind, ["message"] = doubt.Message };
        if (doubt.Place is { } place)
        {
            entry["place"] = Json.Vector(place, dimension);
        }

        if (doubt.Group is { } group)
        {
            entry["group"] = group;
        }

        if (doubt.Step is { } step)
        {
            entry["step"] = step;
        }

        return entry;
    });

    /// <summary>The kinds and messages in a document. One from before there were doubts has none.</summary>
    public static IEnumerable<Doubt> In(JsonNode? document) =>
        document?["doubts"]?.AsArray().Select(entry => new Doubt($"{entry?["kind"]}", $"{entry?["message"]}")) ?? [];

    /// <summary>The kinds alone, for a column of a table.</summary>
    public static string Kinds(IEnumerable<Doubt> doubts) => string.Join(' ', doubts.Select(doubt => doubt.Kind).Distinct());

    /// <summary>Makes each doubt a warning too.</summary>
    public static void Warn(Terminal terminal, IEnumerable<Doubt> doubts)
    {
        foreach (var doubt in doubts)
        {
            terminal.Warn(Sentence(doubt), isInAnswer: true);
        }
    }

    /// <summary>Prints the doubts, which stand first in an answer.</summary>
    public static void Print(Terminal terminal, IReadOnlyCollection<Doubt> doubts)
    {
        if (doubts.Count == 0)
        {
            return;
        }

        terminal.Line($"{Spelling.Counted(doubts.Count, "doubt")}: the result may not answer your question.");
        foreach (var doubt in doubts)
        {
            terminal.Line();
            terminal.Paragraph(Sentence(doubt), "  ");
        }

        terminal.Line();
    }
}
