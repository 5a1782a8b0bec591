using System.Security.Cryptography;
using static Hemivar.Host.Tests.Plugins.PluginBench;

namespace Hemivar.Host.Tests.Plugins;

public sealed class CatalogTests : IDisposable
{
    private readonly PluginBench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public void Laws_come_from_four_places_and_say_which()
    {
        bench.Scratch.Write("home/plugins/mine.cs", Spring("mine"));
        bench.Scratch.Write("lab/ada/hers.cs", "[assembly: System.Reflection.AssemblyVersion(\"2.1.0\")]\n" + Spring("hers"));
        bench.Drop("Given.dll", Library("Given", Spring("given")));
        bench.Drop(".#given.cs", "an editor's lock file");
        bench.Environment["HEMIVAR_PLUGINS"] = $"{bench.Scratch.PathOf("gone")}{Path.PathSeparator}{bench.Scratch.PathOf("lab")}";

        var listed = bench.Run("laws", "--json").Exits(0, "gone, which does not exist");

        var laws = listed.Json.AsArray().ToDictionary(law => (string)law["name"], law => $"{law["role"]} {law["plugin"]} {law["version"]} {law["origin"]}");
        Assert.StartsWith("penalty Signorini ", laws["signorini"]);
        Assert.EndsWith(" bundled", laws["signorini"]);
        Assert.Equal("convex mine 0.0.0 user", laws["mine"]);
        Assert.Equal("convex hers 2.1.0 HEMIVAR_PLUGINS", laws["hers"]);
        Assert.Equal("convex Given 0.0.0 --plugins", laws["given"]);
        Assert.Single(listed.Error.Trim().Split('\n'));
    }

    [Fact]
    public void A_case_file_never_loads_the_code_beside_it()
    {
        bench.Scratch.Write("near.cs", Spring("near"));

        bench.Solve("{law: near}").Exits(2, "There is no law 'near'");
        bench.Solve("{law: ./near.cs}").Exits(2, "There is no law");
    }

    [Fact]
    public void A_folder_that_does_not_exist_is_a_mistake() => bench.Run("laws", "--plugins", bench.Scratch.PathOf("gone")).Exits(2, "There is no folder");

    [Fact]
    public void Two_laws_of_one_name_stop_a_case_until_it_says_which()
    {
        var path = bench.Drop("mine.cs", Spring("signorini"));

        bench.Solve("{law: bilateral}").Exits(0, "warning: The law 'signorini' is in 2 plugins", path, "Signorini.dll");
        bench.Solve("{law: signorini}").Exits(2, "'law: mine/signorini'");
        Assert.Equal(0, (double)bench.Solve("{law: Signorini/signorini}").Succeeds().Json["contact"][0]["max_violation"], 1e-12);
        Assert.Equal("mine", (string)bench.Solve("{law: mine/signorini}").Succeeds().Json["plugins"][1]["name"]);
    }

    [Fact]
    public void A_bundled_law_does_not_stand_in_for_a_broken_one_of_its_name()
    {
        bench.Drop("mine.cs", Spring("signorini", "oops"));

        bench.Solve("{law: signorini}").Exits(2, "is in 2 plugins");
    }

    [Fact]
    public void An_exact_copy_is_no_clash()
    {
        bench.Drop("mine.cs", Spring("mine"));
        bench.Scratch.Write("home/plugins/mine.cs", Spring("mine"));

        Assert.Empty(bench.Solve("{law: mine}").Succeeds().Error);
    }

    [Fact]
    public void Two_plugins_keep_their_own_versions_of_one_library()
    {
        foreach (var (name, stiffness) in new[] { ("soft", 10), ("hard", 1000) })
        {
            var tables = Library("Tables", $"public static class Tables {{ public static double Stiffness => {stiffness}; }}", withContracts: false);
            bench.Drop($"{name}/Tables.dll", tables);
            bench.Drop($"{name}/{name}.dll", Library(name, Spring(name, "Tables.Stiffness * Max(r, 0)"), [tables]));
        }

        Assert.Equal(
            (double)bench.Solve("{law: normal-compliance, stiffness: 1010}").Succeeds().Json["norm_v"],
            (double)bench.Solve("{law: soft}, {law: hard}").Succeeds().Json["norm_v"],
            1e-12);
    }

    [Fact]
    public void The_summary_records_the_plugins_used_with_their_hashes()
    {
        var path = bench.Drop("mine.cs", Spring("mine"));

        var plugins = bench.Solve("{law: mine}").Succeeds().Json["plugins"].AsArray();

        Assert.Equal(["Elasticity", "mine"], plugins.Select(plugin => (string)plugin["name"]));
        Assert.Equal(Messages.Product.Version, (string)plugins[0]["version"]);
        Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(path))), (string)plugins[1]["hash"]);
    }

    [Fact]
    public void A_source_file_is_compiled_once_and_again_when_it_changes()
    {
        bench.Drop("mine.cs", Spring("mine"));
        bench.Drop("broken.cs", "class {");
        var first = bench.Run("laws", "--progress", "lines").Exits(0, "compiling mine.cs", "compiling broken.cs");
        var second = bench.Run("laws", "--progress", "lines").Exits(0, "broken.cs:1:7");
        Assert.DoesNotContain("compiling", second.Error);
        Assert.Equal(first.Output, second.Output);

        bench.Drop("mine.cs", Spring("changed"));
        Assert.Contains("changed", bench.Run("laws").Output);
    }

    [Fact]
    public void A_damaged_cache_is_rebuilt()
    {
        bench.Drop("mine.cs", Spring("mine"));
        bench.Run("laws").Succeeds();
        var entry = Assert.Single(Directory.GetFiles(bench.Scratch.PathOf("home", "cache")));
        var sound = File.ReadAllBytes(entry);
        File.WriteAllBytes(entry, sound[..^100]);

        Assert.Empty(bench.Solve("{law: mine}").Succeeds().Error);
        Assert.Equal(sound, File.ReadAllBytes(entry));
    }

    [Fact]
    public async Task Runs_that_compile_at_once_share_the_cache_and_write_nothing_beside_the_plugin()
    {
        var path = bench.Drop("mine.cs", Spring("mine"));

        var results = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Run(() => bench.Run("laws", "mine"))));

        Assert.All(results, result => Assert.Empty(result.Succeeds().Error));
        Assert.Single(Directory.GetFiles(bench.Scratch.PathOf("home", "cache")));
        Assert.Equal([path], Directory.GetFileSystemEntries(bench.Folder));
    }

    [Fact]
    public void Without_a_cache_a_source_file_still_works()
    {
        bench.Drop("mine.cs", Spring("mine"));
        bench.Scratch.Write("home/cache", "a file is in the way");

        bench.Solve("{law: mine}").Exits(0, "each run compiles them again", "HEMIVAR_HOME");
    }

    [Fact]
    public void An_installation_without_Friction_and_the_compiler_solves_what_needs_neither()
    {
        bench.Drop("noisy.cs", Spring("noisy", members: "public override void Prepare() => Console.WriteLine(\"hello\");"));
        bench.Run("laws").Succeeds();
        var installation = bench.Scratch.PathOf("installation");
        foreach (var file in Directory.GetFiles(AppContext.BaseDirectory).Concat(Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "plugins"), "*", SearchOption.AllDirectories))
            .Where(file => !Path.GetFileName(file).StartsWith("Microsoft.", StringComparison.Ordinal) && Path.GetFileName(file) != "Friction.dll"))
        {
            var copy = Path.Combine(installation, Path.GetRelativePath(AppContext.BaseDirectory, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy));
            File.Copy(file, copy);
        }

        Assert.True((bool)SolveThere("{law: signorini}, {law: noisy}").Exits(0, "hello").Json["converged"]);
        SolveThere("{law: signorini}, {law: coulomb, mu: 0.3}").Exits(2, "There is no law 'coulomb'", Path.Combine(installation, "plugins"), bench.Folder);

        CommandResult SolveThere(string laws)
        {
            var start = Executable.StartInfo([.. bench.Case(laws), "--plugins", bench.Folder]);
            start.FileName = Path.Combine(installation, Path.GetFileName(Executable.FileName));
            start.Environment["HEMIVAR_HOME"] = bench.Environment["HEMIVAR_HOME"];
            return CommandResult.Of(start);
        }
    }
}
