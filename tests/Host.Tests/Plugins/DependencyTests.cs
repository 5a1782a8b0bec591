using System.Diagnostics;
using System.Security.Cryptography;
using Hemivar.Contracts;
using Hemivar.Plugins.Definitions;
using Hemivar.Plugins.Loading;

namespace Hemivar.Host.Tests.Plugins;

/// <summary>What a plugin may use besides Contracts, and what happens when that changes.</summary>
public sealed class DependencyTests : IDisposable
{
    private readonly PluginBench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public void A_source_file_can_use_all_of_NET()
    {
        const string Stiffness = """
            static readonly double K = JsonSerializer.Deserialize<double[]>("[40]")[0] + int.Parse(Regex.Match("k=60", "[0-9]+").Value)
                + System.Xml.Linq.XElement.Parse("<a/>").Value.Length;
            """;
        bench.Drop("plain.cs", PluginBench.Spring("plain"));
        bench.Drop("read.cs", "using System.Text.Json; using System.Text.RegularExpressions;\n" + PluginBench.Spring("read", "K * Max(r, 0)", Stiffness));

        Assert.Equal(Pressure("plain"), Pressure("read"));

        double Pressure(string law) => (double)bench.Solve($"{{law: {law}}}").Succeeds().Json["contact"][0]["max_pressure"];
    }

    [Fact]
    public void A_library_that_is_overwritten_after_loading_is_neither_run_nor_recorded()
    {
        var tables = Tables(100);
        var path = bench.Drop("Own/Tables.dll", tables);
        bench.Drop("Own/Own.dll", PluginBench.Library("Own", PluginBench.Spring("own", "Tables.Stiffness() * r"), [tables]));
        var plugin = Load();

        File.WriteAllBytes(path, Tables(200));

        Assert.Equal(100, PressureAtOne(plugin));
        Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(tables)), (string)plugin.ToJson()["dependencies"][0]["hash"]);

        static byte[] Tables(int stiffness) =>
            PluginBench.Library("Tables", $"public static class Tables {{ public static double Stiffness() => {stiffness}; }}", withContracts: false);
    }

    [Fact]
    public void A_changed_native_library_is_solved_with_again_and_does_not_disturb_a_run()
    {
        var compiler = OutsideProgram.Require("cc");
        const string Import = """[System.Runtime.InteropServices.DllImport("stiff")] static extern double stiffness();""";
        bench.Drop("Own/Own.dll", PluginBench.Library("Own", PluginBench.Spring("own", "stiffness() * Max(r, 0)", Import)));
        var casePath = bench.Case("{law: own}")[^1];
        Build(100);
        var running = Load();
        Assert.Equal(100, PressureAtOne(running));
        var soft = Sweep();
        Assert.Equal((true, soft.Norm), Sweep());

        Build(200);

        Assert.Equal(100, PressureAtOne(running));
        var stiff = Sweep();
        Assert.False(stiff.IsReused);
        Assert.InRange(stiff.Norm, 0, 0.95 * soft.Norm);

        // The file is overwritten in place, as cp does.
        void Build(int stiffness)
        {
            var (source, built) = (bench.Scratch.Write("stiff.c", $"double stiffness(void) {{ return {stiffness}; }}"), bench.Scratch.PathOf("built"));
            CommandResult.Of(new ProcessStartInfo(compiler, ["-shared", "-nostdlib", "-o", built, source])).Succeeds();
            bench.Drop("Own/libstiff.so", File.ReadAllBytes(built));
        }

        (bool IsReused, double Norm) Sweep()
        {
            var run = bench.Run("sweep", casePath, "--epsilon", "0", "--no-report", "--json", "--out", bench.Scratch.PathOf("sweep")).Succeeds().Json["runs"][0];
            return ((bool)run["reused"], (double)run["summary"]["norm_v"]);
        }
    }

    private static double PressureAtOne(Plugin plugin) =>
        ((NormalLaw)plugin.Laws[0].Constructor.Invoke()).Pressure(1, default).Value;

    private Plugin Load()
    {
        var path = Path.Combine(bench.Folder, "Own", "Own.dll");
        var plugin = new Plugin(path, "") { Content = File.ReadAllBytes(path) };
        LibraryPlugins.Load(plugin);
        return plugin;
    }
}
