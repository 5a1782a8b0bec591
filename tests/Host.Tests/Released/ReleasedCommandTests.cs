using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Hemivar.Host.Tests.Released;

/// <summary>
/// The examples and commands of Hemivar 1.0.0, as they were, run with today's program. A recorded number is that version's own, so it
/// only guards against change. The tests that say "exact" in their names compare with closed forms instead, and
/// <see cref="Solving.ReferenceCaseTests"/> compares with a separate solver.
/// </summary>
public sealed partial class ReleasedCommandTests : IDisposable
{
    /// <summary>Both versions solve to 1e-9, and may stop at different iterates.</summary>
    private const double RelativeChange = 1e-6;

    private readonly ScratchFolder folder = new();

    public static TheoryData<string> Examples =>
        [.. Directory.GetFiles(Recording.PathOf("examples")).Select(Path.GetFileNameWithoutExtension).Order()];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Examples))]
    public void An_example_keeps_its_keys_and_arrays_and_its_answer_is_unchanged(string name)
    {
        var (recording, pairs) = Repeat(name);

        // A component that is zero but for rounding is measured against the largest of its kind.
        var answers = pairs.Where(pair => Answer().IsMatch(pair.Path)).GroupBy(pair => Answer().Match(pair.Path).Groups["kind"].Value).ToList();
        Assert.Superset(new HashSet<string> { "displacement", "norm_v", "force", "pressure" }, answers.Select(kind => kind.Key).ToHashSet());
        foreach (var kind in answers)
        {
            var size = kind.Key == "violation" ? (double)recording.Document["max_displacement"] : kind.Max(pair => Math.Abs((double)pair.Then));
            Assert.All(kind, pair => Assert.True(
                Math.Abs((double)pair.Then - (double)pair.Now) <= RelativeChange * size, $"{pair.Path} was {pair.Then} and is {pair.Now}."));
        }
    }

    [Theory]
    [InlineData("check")]
    [InlineData("mesh")]
    [InlineData("laws")]
    [InlineData("plugin-test")]
    [InlineData("mistake")]
    public void A_command_keeps_its_exit_code_keys_and_files(string name) => Assert.NotEmpty(Repeat(name).Pairs);

    [Theory]
    [InlineData("starts")]
    [InlineData("study")]
    [InlineData("sweep")]
    public void A_folder_of_released_results_is_known_as_such_and_replaced_beside_the_files_of_its_user(string name)
    {
        new Recording(name).Restore(folder.Root);
        var notes = folder.Write("notes.txt", "mine");

        var (_, pairs) = Repeat(name);

        Assert.Empty(Directory.GetFiles(folder.Root, "*.bak", SearchOption.AllDirectories));
        Assert.Equal("mine", File.ReadAllText(notes));
        var errors = pairs.FindAll(pair => pair.Path.Split('/')[^1] is "error_v" or "energy" && pair.Then is not null);
        Assert.NotEmpty(errors);
        Assert.All(errors, pair => Assert.Equal(1, (double)pair.Now / (double)pair.Then, RelativeChange));
    }

    [Fact]
    public void Every_option_is_still_there() => Assert.All(Recording.Read("options.json").AsObject(), command =>
    {
        var help = InProcess.Run([.. command.Key.Split(' '), "--help"]).Succeeds().Output;
        Assert.All(command.Value.AsArray().GetValues<string>(), option => Assert.Matches($@"(?m)^ .*{option}(?![a-z-])", help));
    });

    [Fact]
    public void The_glued_block_has_its_exact_answer()
    {
        // A spring of stiffness 1000 in series with a bond of stiffness 4000, stretched by 0.003.
        var summary = new Recording("two-solutions").Repeat(folder.Root).Succeeds().Json;

        JsonAssert.Vector([0, -2.4], summary["contact"][0]["force"], 1e-9);
        Assert.Equal(0.0024, (double)summary["norm_v"], 1e-12);
    }

    [Fact]
    public void The_cylinder_and_the_sphere_have_the_exact_peaks_of_Hertz_within_one_percent()
    {
        const double Modulus = 1000 / (1 - 0.3 * 0.3);
        var (halfWidth, radius) = (Math.Sqrt(8 / (Math.PI * Modulus)), Math.Cbrt(3 * Math.PI * 0.05 / (4 * Modulus)));

        Assert.Equal(1, Peak("hertz") / (4 / (Math.PI * halfWidth)), 0.01);
        Assert.Equal(1, Peak("hertz-sphere") / (3 * 0.05 / (2 * radius * radius)), 0.01);

        double Peak(string name) => (double)new Recording(name).Repeat(folder.Root).Succeeds().Json["contact"][0]["max_pressure"];
    }

    // Stresses are left out: they are recovered from the displacement, and a better recovery is no break.
    [GeneratedRegex(@"[/_](?<kind>displacement|norm_v|error_v|error_l2|force|pressure|violation|dofs|time|epsilon)(/\d)?$(?<!^/parameters/.*)")]
    private static partial Regex Answer();

    private static IEnumerable<string> ArraysOf(string path) =>
        from array in XDocument.Load(path).Descendants("DataArray")
        let components = (int?)array.Attribute("NumberOfComponents") ?? 1
        select $"{array.Parent.Name} {(string)array.Attribute("Name")} {(string)array.Attribute("type")} {components}";

    /// <summary>Runs a command again, and asserts that all that a script could read then is still there.</summary>
    private (Recording Recording, List<(string Path, JsonNode Then, JsonNode Now)> Pairs) Repeat(string name)
    {
        var recording = new Recording(name);
        var document = recording.Repeat(folder.Root).Exits(recording.ExitCode).Json;

        Assert.All(recording.Files, file => Assert.True(File.Exists(folder.PathOf(file)), $"{file} is no longer written."));
        Assert.All(recording.Arrays, file => Assert.Superset(Texts(file.Value), ArraysOf(folder.PathOf(file.Key)).ToHashSet()));
        Assert.All(recording.Columns, file => Assert.Superset(Texts(file.Value), File.ReadLines(folder.PathOf(file.Key)).First().Split(',').ToHashSet()));
        var pairs = Recording.Pairs(WithoutUncovered(recording.Document), document).ToList();
        Assert.All(pairs.Where(pair => pair.Path.Split('/')[^1] is "format" or "converged" or "verdict" or "passed" or "status"), pair =>
            Assert.True(JsonNode.DeepEquals(pair.Then, pair.Now), $"{pair.Path} was {pair.Then} and is {pair.Now}."));
        return (recording, pairs);

        static HashSet<string> Texts(JsonNode list) => [.. list.AsArray().GetValues<string>()];
    }

    /// <summary>Drops what is not promised: the names of the phases, and the number of messages.</summary>
    private static JsonNode WithoutUncovered(JsonNode node) => node switch
    {
        JsonObject members => new JsonObject(members.Select(member => KeyValuePair.Create(member.Key, member.Key switch
        {
            "seconds" when member.Value.GetValueKind() == JsonValueKind.Object => new JsonObject { ["total"] = 0 },
            "warnings" or "remarks" => new JsonArray(),
            _ => WithoutUncovered(member.Value),
        }))),
        JsonArray items => new JsonArray([.. items.Select(WithoutUncovered)]),
        _ => node?.DeepClone(),
    };
}
