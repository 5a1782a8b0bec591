using System.Reflection;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using ArchUnitNET.Fluent.Slices;
using ArchUnitNET.Loader;

namespace Hemivar.Host.Tests;

public class ArchitectureTests
{
    private const int MostLinesInProject = 9000;
    private const int LongestLine = 130;

    // What each project may refer to. It may also use whatever those use.
    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Contracts"] = [],
        ["Numerics"] = [],
        ["Cluster"] = [],
        ["Meshes"] = ["Contracts", "Numerics"],
        ["Mechanics"] = ["Contracts", "Numerics", "Meshes"],
        ["Solver"] = ["Mechanics"],
        ["Analysis"] = ["Solver"],
        ["Messages"] = ["Contracts"],
        ["Formulas"] = ["Mechanics", "Messages"],
        ["Plugins"] = ["Analysis", "Formulas"],
        ["Cases"] = ["Plugins"],
        ["Reports"] = ["Analysis", "Messages"],
        ["Runs"] = ["Cases", "Reports", "Cluster"],
        ["Server"] = ["Cluster"],
        ["Client"] = ["Runs", "Server"],
        ["Host"] = ["Client"],
    };

    [Fact]
    public void Projects_depend_one_way_only()
    {
        var projects = Directory.GetFiles(Repository.PathOf("src"), "*.csproj", SearchOption.AllDirectories)
            .Where(path => Path.GetDirectoryName(Path.GetDirectoryName(path)) == Repository.PathOf("src")).ToList();

        Assert.Equal(MayUse.Keys.Order(), projects.Select(Path.GetFileNameWithoutExtension).Order());
        Assert.All(projects, project => Assert.Empty(References(project).Except(MayUse[Path.GetFileNameWithoutExtension(project)])));
    }

    [Fact]
    public void No_folders_use_each_other_in_a_circle()
    {
        var assemblies = MayUse.Keys.Select(project => Assembly.Load(project == "Host" ? "hemivar" : $"Hemivar.{project}"));
        var architecture = new ArchLoader().LoadAssemblies([.. assemblies]).Build();
        var folders = SliceRuleDefinition.Slices().Matching("Hemivar.(**)");

        var results = folders.Should().BeFreeOfCycles().Evaluate(architecture);

        Assert.True(folders.GetObjects(architecture).Count() > 2 * MayUse.Count, "Each folder must be a slice of its own.");
        Assert.All(results, result => Assert.True(result.Passed, result.Description));
    }

    [Fact]
    public void A_file_has_the_namespace_of_its_folder() => Assert.All(MayUse.Keys.SelectMany(Sources), path =>
    {
        var folder = Path.GetRelativePath(Repository.PathOf("src"), Path.GetDirectoryName(path));
        var declared = Regex.Match(File.ReadAllText(path), "^namespace (.+);", RegexOptions.Multiline).Groups[1].Value;

        Assert.Equal(Path.GetFileName(path) == "Program.cs" ? "" : $"Hemivar.{folder.Replace('/', '.').Replace('\\', '.')}", declared);
    });

    [Fact]
    public void No_project_grows_too_large() =>
        Assert.DoesNotContain(MayUse.Keys, project => Sources(project).SelectMany(File.ReadLines).Count() > MostLinesInProject);

    [Fact]
    public void Fewer_than_one_line_in_a_hundred_is_long()
    {
        var lines = MayUse.Keys.SelectMany(Sources).SelectMany(File.ReadLines).ToList();

        Assert.InRange(lines.Count(line => line.Length > LongestLine), 0, lines.Count / 100 - 1);
    }

    [Fact]
    public void Plugins_use_the_contracts_alone_and_the_host_uses_no_plugin()
    {
        var files = Directory.GetFiles(Repository.PathOf("plugins"), "*.*pro*", SearchOption.AllDirectories);
        var plugins = Directory.GetDirectories(Repository.PathOf("plugins")).Select(Path.GetFileName).ToList();

        Assert.Equal(["Contracts"], files.SelectMany(References).Distinct());
        Assert.DoesNotContain(typeof(CommandLine).Assembly.GetReferencedAssemblies(), name => plugins.Contains(name.Name.Split('.')[^1]));
    }

    [Theory]
    [InlineData("Numerics")]
    [InlineData("Mechanics")]
    [InlineData("Solver")]
    [InlineData("Analysis")]
    public void The_computing_projects_touch_no_file_and_no_console(string project) =>
        Assert.DoesNotContain(Sources(project), path => Regex.IsMatch(File.ReadAllText(path), @"\b(Console|File|Directory)\.[A-Z]"));

    [Fact]
    public void No_code_of_the_host_names_a_bundled_law()
    {
        var laws = InProcess.Run("laws", "--json").Succeeds().Json.AsArray().Select(law => (string)law["name"]).ToList();
        var code = MayUse.Keys.SelectMany(Sources).Where(path => !Path.GetFileName(path).Contains("Template", StringComparison.Ordinal))
            .SelectMany(File.ReadLines).Where(line => !line.TrimStart().StartsWith("//", StringComparison.Ordinal));

        Assert.Contains("coulomb", laws);
        Assert.DoesNotContain(code, line => laws.Exists(law => line.Contains(law, StringComparison.Ordinal)));
    }

    private static IEnumerable<string> References(string project) => XDocument.Load(project).Descendants("ProjectReference")
        .Select(reference => Path.GetFileNameWithoutExtension((string)reference.Attribute("Include")));

    private static string[] Sources(string project) => Directory.GetFiles(Repository.PathOf("src", project), "*.cs", SearchOption.AllDirectories);
}
