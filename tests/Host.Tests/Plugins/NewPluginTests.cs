using System.Diagnostics;
using System.Reflection;

namespace Hemivar.Host.Tests.Plugins;

public sealed class NewPluginTests : IDisposable
{
    private readonly PluginBench bench = new();

    public void Dispose() => bench.Dispose();

    // The names are those that could collide with a member or a type.
    [Theory]
    [InlineData("potential", "pressure", "potential")]
    [InlineData("penalty", "kernel", "penalty")]
    [InlineData("friction", "friction", "convex")]
    [InlineData("vector-friction", "dual-2", "potential")]
    [InlineData("material", "material", "material")]
    public void Each_template_is_short_passes_its_test_and_solves(string template, string name, string role)
    {
        bench.Run("plugin", "new", name, "--role", template, "--out", bench.Folder).Succeeds();

        var path = Assert.Single(Directory.GetFileSystemEntries(bench.Folder));
        Assert.InRange(File.ReadAllLines(path).Length, 1, 25);
        Assert.Equal(role, (string)bench.Run("plugin", "test", path, "--json", "--out", bench.Scratch.Root).Succeeds().Json["laws"][0]["role"]);
        var solved = bench.Run(role == "material" ? bench.Case("{law: signorini}", $"law: {name}") : bench.Case($"{{law: {name}}}")).Succeeds();
        Assert.Contains(solved.Json["plugins"].AsArray(), plugin => (string)plugin["name"] == name);
    }

    [Fact]
    public void By_default_it_goes_where_it_is_found()
    {
        bench.Run("plugin", "new", "My_Layer").Succeeds();

        Assert.Equal("user", (string)bench.Run("laws", "my-layer", "--json").Succeeds().Json[0]["origin"]);
    }

    [Fact]
    public void It_overwrites_and_shadows_nothing()
    {
        var path = bench.Drop("mine.cs", "my work");

        bench.Run("plugin", "new", "mine", "--out", bench.Folder).Exits(2, "exists already");
        bench.Run("plugin", "new", "other", "--project", "--out", bench.Folder).Exits(2, "a folder of its own");
        bench.Run("plugin", "new", "coulomb", "--out", bench.Folder).Exits(2, "already a law 'coulomb'");
        bench.Run("plugin", "new", "../up", "--out", bench.Folder).Exits(2, "cannot be a law's name");
        Assert.Equal("my work", File.ReadAllText(path));
        Assert.Single(Directory.GetFileSystemEntries(bench.Folder));
    }

    [Fact]
    public void A_project_outside_the_checkout_solves_with_its_own_MathNet()
    {
        var folder = bench.Scratch.PathOf("project");
        bench.Run("plugin", "new", "erf-layer", "--project", "--out", folder).Succeeds();
        var project = Path.Combine(folder, "erf-layer.csproj");
        File.WriteAllText(project, File.ReadAllText(project).Replace(
            "<ItemGroup>", """<ItemGroup><PackageReference Include="MathNet.Numerics" Version="4.15.0" />""", StringComparison.Ordinal));
        File.AppendAllText(Path.Combine(folder, "erf-layer.cs"), PluginBench.Spring(
            "by-version", "typeof(MathNet.Numerics.SpecialFunctions).Assembly.GetName().Version.Major * MathNet.Numerics.SpecialFunctions.Factorial(5) * Max(r, 0)"));

        // The test project has downloaded both packages, so this needs no network; and it leaves the user's package folder as it is.
        var downloaded = typeof(NewPluginTests).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == "NuGetPackageRoot").Value;
        CommandResult.Of(new ProcessStartInfo(
            OutsideProgram.Require("dotnet"),
            [
                "publish", project, "--output", Path.Combine(bench.Folder, "erf-layer"), "--source", downloaded, "--disable-build-servers",
                $"-p:RestorePackagesPath={bench.Scratch.PathOf("packages")}", "-p:NuGetAudit=false", "-p:RunAnalyzers=false",
            ])).Succeeds();

        var solved = bench.Solve("{law: by-version}").Succeeds();

        Assert.NotEqual(4, typeof(MathNet.Numerics.SpecialFunctions).Assembly.GetName().Version.Major);
        Assert.Equal((double)bench.Solve("{law: normal-compliance, stiffness: 4 * 120}").Json["norm_v"], (double)solved.Json["norm_v"], 1e-12);
        Assert.Equal("MathNet.Numerics", (string)solved.Json["plugins"][1]["dependencies"][0]["name"]);
        Assert.Empty(solved.Error);
        bench.Run("plugin", "test", folder, "--out", bench.Scratch.Root).Succeeds();
    }
}
