using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Hemivar.Host.Tests.Released;

/// <summary>A command that Hemivar 1.0.0 ran, with what it printed and wrote. record.py made them all, and nothing here is ever renewed.</summary>
internal sealed class Recording(string name)
{
    private readonly JsonNode entry = Read($"{name}.json");

    public JsonNode Document => entry["document"];

    public int ExitCode => (int)entry["exit_code"];

    public IEnumerable<string> Files => entry["files"].AsArray().GetValues<string>();

    /// <summary>For each VTU file its arrays, each as "PointData stress Float64 6".</summary>
    public JsonObject Arrays => entry["arrays"].AsObject();

    /// <summary>For each CSV file its header.</summary>
    public JsonObject Columns => entry["columns"].AsObject();

    public static string PathOf(params string[] parts) => Repository.PathOf(["tests", "Host.Tests", "Released", .. parts]);

    public static JsonNode Read(string file)
    {
        using var archive = ZipFile.OpenRead(PathOf("recorded.zip"));
        using var stream = archive.GetEntry(file).Open();
        return JsonNode.Parse(stream);
    }

    /// <summary>Every value of a document that is neither an object nor an array, with its path and its counterpart in another document.</summary>
    public static IEnumerable<(string Path, JsonNode Then, JsonNode Now)> Pairs(JsonNode then, JsonNode now, string path = "")
    {
        if (then is JsonObject members)
        {
            Assert.True(now is JsonObject, $"{path} is no longer an object.");
            Assert.All(members, member => Assert.True(now.AsObject().ContainsKey(member.Key), $"The key {path}/{member.Key} has gone."));
            return members.SelectMany(member => Pairs(member.Value, now[member.Key], $"{path}/{member.Key}"));
        }

        if (then is JsonArray items)
        {
            Assert.True(now is JsonArray later && later.Count >= items.Count, $"{path} has lost items.");
            return items.SelectMany((item, index) => Pairs(item, now[index], $"{path}/{index}"));
        }

        Assert.True(then is null || KindOf(then) == KindOf(now), $"{path} was {then} and is {now}.");
        return [(path, then, now)];
    }

    /// <summary>Runs the same command with today's program.</summary>
    public CommandResult Repeat(string folder)
    {
        var arguments = entry["arguments"].AsArray().GetValues<string>()
            .Select(word => word.Split('/')[0] switch
            {
                "OUT" => folder + word["OUT".Length..],
                "examples" or "meshes" or "plugin" when word.Contains('/') => PathOf(word),
                _ => word,
            });
        return InProcess.Run([.. arguments, "--json"]);
    }

    /// <summary>Fills a folder with the files that the release wrote. They are kept for a solve, a study and a sweep.</summary>
    public void Restore(string folder)
    {
        using var archive = ZipFile.OpenRead(PathOf("recorded.zip"));
        foreach (var file in archive.Entries.Where(file => file.FullName.StartsWith($"{name}/", StringComparison.Ordinal)))
        {
            var path = Path.Combine(folder, file.FullName[(name.Length + 1)..]);
            Directory.CreateDirectory(Path.GetDirectoryName(path));
            file.ExtractToFile(path);
        }
    }

    private static JsonValueKind? KindOf(JsonNode value) =>
        value?.GetValueKind() is JsonValueKind.False ? JsonValueKind.True : value?.GetValueKind();
}
