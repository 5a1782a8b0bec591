using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Hemivar.Server;

namespace Hemivar.Client;

/// <summary>
/// Puts the user's own paths into what a job printed on the host, so that an editor can still jump to "case.yaml:3".
/// </summary>
/// <param name="files">For each file's name on the host, its path here.</param>
/// <param name="outputFolder">Where the results go here.</param>
public sealed class LocalWording(IReadOnlyDictionary<string, string> files, string? outputFolder)
{
    // Messages write a file as a place, before a colon, or in quotes. Its bare name, as in the summary, is not a path.
    private readonly Regex paths = new(
        $@"(?<=^|[\s'(])(?:{Regex.Escape(SolverProgram.ResultsArgument)}\b"
        + string.Concat(files.Keys.Select(name => $@"|(?:\./)?(?<file>{Regex.Escape(name)})(?=[:'])"))
        + ")");

    public string Of(string text) => paths.Replace(
        text, match => match.Groups["file"] is { Success: true } name ? files[name.Value] : outputFolder ?? match.Value);

    /// <summary>Changes the document in place.</summary>
    public JsonNode Of(JsonNode node)
    {
        foreach (var child in
            node switch { JsonObject map => map.Select(pair => pair.Value).ToList(), JsonArray list => [.. list], _ => [] })
        {
            if (child?.GetValueKind() == JsonValueKind.String)
            {
                var text = child.GetValue<string>();
                var isPlace = node is JsonObject && child.GetPropertyName() == "file";
                child.ReplaceWith(isPlace ? Of(text + ":")[..^1] : Of(text));
            }
            else if (child is not null)
            {
                Of(child);
            }
        }

        return node;
    }
}
