using System.Text.RegularExpressions;

namespace Hemivar.Host.Tests;

public class ReadmeTests
{
    private static readonly string Readme = File.ReadAllText(Repository.PathOf("README.md"));

    [Fact]
    public void Its_first_command_and_its_case_solve()
    {
        using var scratch = new ScratchFolder();
        var words = Regex.Match(Readme, "dotnet run --project src/Host -- (.*)").Groups[1].Value.Split(' ');
        var sample = Regex.Match(Readme, "```yaml\n(.*?)```", RegexOptions.Singleline).Groups[1].Value.Replace("meshes/", Repository.PathOf("meshes") + "/");

        InProcess.Run([words[0], Repository.PathOf(words[1]), .. words[2..], "--out", scratch.PathOf("first")]).Succeeds();
        var summary = InProcess.Run("solve", scratch.Write("case.yaml", sample), "--out", scratch.PathOf("case"), "--json").Succeeds().Json;

        Assert.All(["report.html", "result.vtu", "contact.vtu"], name => Assert.True(File.Exists(scratch.PathOf("first", name)), name));
        Assert.True((double)summary["contact"][0]["max_pressure"] > 0);
    }

    [Fact]
    public void It_lists_every_page_of_the_manual() =>
        Assert.All(Directory.GetFiles(Repository.PathOf("docs"), "*.md"), page => Assert.Contains($"(docs/{Path.GetFileName(page)})", Readme));

    [Fact]
    public void Every_link_in_the_manual_leads_to_a_file_and_a_heading()
    {
        string[] pages = [Repository.PathOf("README.md"), Repository.PathOf("benchmarks", "README.md"), .. Directory.GetFiles(Repository.PathOf("docs"), "*.md")];
        var links = pages.SelectMany(page => Regex.Matches(File.ReadAllText(page), @"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)").Select(match => (
            Page: page, File: match.Groups[1].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page), match.Groups[1].Value), Anchor: match.Groups[2].Value))).ToList();

        Assert.NotEmpty(links);
        Assert.All(links, link => Assert.True(Path.Exists(link.File) && (link.Anchor == "" || Anchors(link.File).Contains(link.Anchor)), link.ToString()));

        static IEnumerable<string> Anchors(string page) => File.ReadLines(page).Where(line => line.StartsWith('#'))
            .Select(line => Regex.Replace(line.TrimStart('#', ' ').ToLowerInvariant(), @"[^\w\- ]", "").Replace(' ', '-'));
    }
}
