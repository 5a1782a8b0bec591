using System.Text.RegularExpressions;
using Hemivar.Cases.Values;
using Hemivar.Host.Solving;

namespace Hemivar.Host.Tests.Cases;

/// <summary>The pages on case files, results and commands stay true to the program.</summary>
public sealed class ManualTests : IDisposable
{
    private readonly CaseFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Every_sample_solves_in_place_of_its_keys_in_the_first()
    {
        static IEnumerable<string> Sections(string text) => Regex.Split(text, @"^(?=\w)", RegexOptions.Multiline).Where(section => section.Length > 0);
        var samples = Regex.Matches(Page("case-file.md"), "```yaml\n(.*?)```", RegexOptions.Singleline).Select(match => match.Groups[1].Value).ToList();
        Assert.NotEmpty(samples);
        foreach (var sample in samples)
        {
            var text = string.Concat(Sections(sample).Concat(Sections(samples[0])).DistinctBy(section => section.Split(':')[0]));
            var summary = folder.Summary(text.Replace("rubber", "soft").Replace("steel", "hard").Replace("-load *", "-3 *"));
            Assert.True((double)summary["max_displacement"] > 0, sample);
        }
    }

    [Fact]
    public void Every_key_of_a_case_is_described()
    {
        string[] keys = [.. CaseKeys.Top, .. CaseKeys.Models, .. CaseKeys.Support, .. CaseKeys.Load, .. CaseKeys.Contact, .. CaseKeys.Shapes.SelectMany(CaseKeys.Obstacle)];
        Assert.All(keys, key => Assert.Contains($"`{key}`", Page("case-file.md")));
    }

    [Fact]
    public void Every_key_of_the_summary_is_described()
    {
        var summary = folder.Summary(CaseFolder.Full + "steps: 1\nexact: [0, 0]");
        var members = new[] { summary, summary["contact"][0], summary["probes"]["tip"], summary["steps"][0] }.SelectMany(node => node.AsObject());
        Assert.All(members, member => Assert.Contains($"`{member.Key}`", Page("results.md")));
    }

    [Fact]
    public void Every_command_and_option_of_solve_is_described() => Assert.All(
        CommandList.Create().Where(command => !command.Hidden).Select(command => command.Name).Concat(SolveCommand.Create().Options.Select(option => option.Name)),
        name => Assert.Contains($"`{name}", Page("commands.md")));

    private static string Page(string name) => File.ReadAllText(Repository.PathOf("docs", name));
}
