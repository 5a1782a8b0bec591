using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Hemivar.Host.Tests;

public class ArchitectureTests
{
    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Contracts"] = [],
        ["Numerics"] = [],
        ["Cluster"] = [],
        ["Meshes"] = ["Contracts", "Numerics"],
        ["Mechanics"] = ["Contracts", "Numerics", "Meshes"],
        ["Server"] = ["Cluster"],
        ["Host"] = ["Contracts", "Numerics", "Cluster", "Meshes", "Mechanics", "Server"],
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
    public void Plugins_use_the_contracts_alone_and_the_host_uses_no_plugin()
    {
        var files = Directory.GetFiles(Repository.PathOf("plugins"), "*.*pro*", SearchOption.AllDirectories);
        var plugins = Directory.GetDirectories(Repository.PathOf("plugins")).Select(Path.GetFileName).ToList();

        Assert.Equal(["Contracts"], files.SelectMany(References).Distinct());
        Assert.DoesNotContain(typeof(Host.Commands.ExitCode).Assembly.GetReferencedAssemblies(), name => plugins.Contains(name.Name.Split('.')[^1]));
    }

    [Theory]
    [InlineData("Numerics")]
    [InlineData("Mechanics")]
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
