using System.Buffers.Binary;
using static Hemivar.Host.Tests.Plugins.PluginBench;

namespace Hemivar.Host.Tests.Plugins;

/// <summary>Each fault gives one warning with file, cause and remedy, and stops only the cases that need the plugin.</summary>
public sealed class PluginFaultTests : IDisposable
{
    private const string Helper = "public static class Helper { public static double Stiffness => 100; }";

    private readonly PluginBench bench = new();

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData("Broken.dll", 0)]
    [InlineData("Broken.dll", 700)]
    [InlineData("Broken/Broken.dll", 1200)]
    public void A_corrupt_library(string name, int length)
    {
        var path = bench.Drop(name, Library("Broken", Spring("lost"))[..length]);

        AssertOneWarning(path, "corrupt", "Copy or build it again");
        bench.Solve("{law: lost}").Exits(2, "There is no law 'lost'", $"could not be loaded: {path}");
    }

    [Fact]
    public void A_library_damaged_anywhere_never_stops_another_case()
    {
        var sound = Library("Damaged", Spring("lost"));
        var metadata = sound.AsSpan().IndexOf("BSJB"u8);
        for (var start = 0; start < metadata + 120; start += 37)
        {
            var damaged = sound.ToArray();
            damaged.AsSpan(start, 8).Fill(0xFF);
            bench.Drop("Damaged.dll", damaged);

            Assert.Contains("signorini", bench.Run("laws").Succeeds().Output);
        }
    }

    [Fact]
    public void A_native_library_for_linux() => AssertOneWarning(bench.Drop("solver.dll", [0x7F, .. "ELF"u8, .. new byte[60]]), "native library", "Remove it");

    [Fact]
    public void A_native_library_for_windows_beside_a_plugin_that_works()
    {
        // Without entry 14 of its data directory, the header of the .NET runtime, a library is plain machine code.
        var image = Library("solver", Helper, withContracts: false);
        image.AsSpan(BinaryPrimitives.ReadInt32LittleEndian(image.AsSpan(0x3C)) + 24 + 96 + 14 * 8, 8).Clear();
        bench.Drop("Sound.dll", Library("Sound", Spring("sound")));

        AssertOneWarning(bench.Drop("solver.dll", image), "native library", "Remove it");
        bench.Solve("{law: sound}").Succeeds();
    }

    [Theory]
    [InlineData("100 * r +", ":4:", "Invalid expression")]
    [InlineData("r ^ 2", ":4:66:", "Write a power as Pow(x, n)")]
    [InlineData("Math.Exp(r)", ":4:75:", "Write Exp(r) rather than Math.Exp(r)")]
    [InlineData("exp(r)", ":4:66:", "Did you mean Exp?")]
    [InlineData("Pow(r, 3 / 2)", ":4:73:", "In C#, 3 / 2 is 1. Write 3.0 / 2")]
    [InlineData("(10 ^ 3) * r", ":4:67:", "In C#, 10 ^ 3 is 9.")]
    [InlineData("100 * r ** 2", ":4:74:", "r ** 2 is Pow(r, 2)")]
    [InlineData("100 * r if r > 0 else 0", ":4:74:", "Write c ? a : b")]
    [InlineData("100 * (r if (r > 0) else 0)", ":4:75:", "Write c ? a : b")]
    [InlineData("Regex.Count(\"a\", \"a\") * r", ":4:66:", "using System.Text.RegularExpressions;")]
    public void A_source_file_that_does_not_compile(string pressure, string place, string advice)
    {
        var path = bench.Drop("lost.cs", Spring("lost", pressure));

        AssertOneWarning(path, "does not compile", path + place, advice);
        AssertLost(path);
    }

    [Fact]
    public void A_plugin_built_for_newer_contracts()
    {
        var contracts = Library("Hemivar.Contracts", """
            [assembly: System.Reflection.AssemblyVersion("1.99.0")]
            public class LawAttribute(string name) : System.Attribute;
            public class WearLaw;
            """, withContracts: false);
        var path = bench.Drop("Future/Future.dll", Library("Future", """[Law("lost")] public class Future : WearLaw;""", [contracts], withContracts: false));
        bench.Drop("Future/Hemivar.Contracts.dll", contracts);

        AssertOneWarning(path, "built for Hemivar.Contracts 1.99.0", "Update Hemivar");
        AssertLost(path);
    }

    [Theory]
    [InlineData("Tables")]
    [InlineData("MathNet.Numerics")]
    public void A_missing_dependency_even_if_the_host_has_one_of_that_name(string dependency)
    {
        var helper = Library(dependency, Helper, withContracts: false);
        var path = bench.Drop("Needy/Needy.dll", Library("Needy", Spring("lost", "Helper.Stiffness * r"), [helper]));

        AssertOneWarning(path, $"{dependency}.dll beside it is missing", "dotnet publish");
        AssertLost(path);

        bench.Drop($"Needy/{dependency}.dll", helper[..600]);
        AssertOneWarning(path, $"{dependency}.dll beside it is corrupt");

        bench.Drop($"Needy/{dependency}.dll", helper);
        Assert.Empty(bench.Solve("{law: lost}").Succeeds().Error);
    }

    [Fact]
    public void A_dependency_that_a_dependency_lacks()
    {
        var deep = Library("Deep", Helper, withContracts: false);
        var middle = Library("Middle", "public static class Middle { public static double Value => Helper.Stiffness; }", [deep], withContracts: false);
        bench.Drop("Needy/Middle.dll", middle);

        AssertOneWarning(bench.Drop("Needy/Needy.dll", Library("Needy", Spring("lost", "Middle.Value * r"), [middle])), "Deep.dll beside it is missing");
    }

    [Theory]
    [InlineData("public Springlost() => throw new InvalidOperationException(\"no licence\");")]
    [InlineData("static Springlost() => throw new InvalidOperationException(\"no licence\");")]
    public void A_constructor_that_throws_costs_only_its_own_law(string constructor)
    {
        var path = bench.Drop("two.cs", Spring("lost", members: constructor) + Spring("sound"));

        AssertOneWarning(path, "The law 'lost' threw InvalidOperationException", "no licence", "Prepare()");
        AssertLost(path);
        bench.Solve("{law: sound}").Succeeds();
    }

    [Theory]
    [InlineData("[Parameter(\"n\")] public int Count { get; init; }", "'count' that has the type Int32")]
    [InlineData("[Parameter(\"n\")] public double Size => 1;", "'size' that cannot be set")]
    [InlineData("[Parameter(\"n\")] public double Group { get; init; }", "a name that the case file uses")]
    [InlineData("[Parameter(\"n\", Variables = \"u\")] public Formula Size { get; init; }", "has the variables 'u'")]
    [InlineData("[System.ComponentModel.Composition.Import] public IDisposable Service { get; set; }", "MEF imports")]
    [InlineData("public Springlost(double size) { }", "constructor arguments")]
    public void A_law_that_is_declared_wrongly(string members, string cause)
    {
        var path = bench.Drop("lost.cs", Spring("lost", members: members));

        AssertOneWarning(path, cause);
        AssertLost(path);
    }

    [Theory]
    [InlineData("Role.Convex", "Role.Material", "does not suit a NormalLaw")]
    [InlineData("[Law(\"lost\", Role.Convex, \"a spring\")]", "", "has no name")]
    [InlineData("[Law(\"lost\", Role.Convex, \"a spring\")]", "[System.ComponentModel.Composition.Export(typeof(Law))]", "has no name")]
    [InlineData("sealed", "abstract", "is abstract")]
    [InlineData("\"lost\"", "\"my law\"", "a name that a case file cannot use")]
    public void A_law_that_MEF_alone_would_drop_or_misfile(string right, string wrong, string cause) =>
        AssertOneWarning(bench.Drop("lost.cs", Spring("lost").Replace(right, wrong, StringComparison.Ordinal)), cause);

    [Fact]
    public void A_law_that_one_file_declares_twice()
    {
        var path = bench.Drop("twice.cs", Spring("lost") + Spring("other").Replace("\"other\"", "\"lost\"", StringComparison.Ordinal));

        AssertOneWarning(path, "declared twice");
        AssertLost(path);
    }

    [Fact]
    public void A_project_that_is_not_built_or_has_changed_since()
    {
        var project = bench.Drop("Lost/Lost.csproj", "<Project />");
        var source = bench.Drop("Lost/Lost.cs", Spring("lost"));
        AssertOneWarning(project, "has not been built", "dotnet build");

        bench.Drop("Lost/bin/Debug/net10.0/Lost.dll", Library("Lost", Spring("lost")));
        bench.Solve("{law: lost}").Succeeds();

        File.SetLastWriteTimeUtc(source, DateTime.UtcNow.AddMinutes(1));
        AssertOneWarning(project, "Lost.cs has changed");
        AssertLost(project);
    }

    [Theory]
    [InlineData("r > 0.001 ? throw new InvalidOperationException(\"too deep\") : r", "threw InvalidOperationException", "too deep", "bad.cs:4")]
    [InlineData("r > 0.001 ? double.NaN : r", "returned NaN")]
    public void A_law_that_fails_in_a_solve_is_named_with_the_point_and_its_arguments(string pressure, params string[] phrases)
    {
        bench.Drop("bad.cs", Spring("bad", pressure));

        Assert.Matches(@"'bad' .* at the point \([\d.]+, 0, 0\) with r = \d", bench.Solve("{law: bad}").Exits(4, phrases).Error);
    }

    [Theory]
    [InlineData("FrictionLaw { public override Dual Traction(Dual s, FrictionState state) => s > 1e-5 ? double.NaN : 0.1; }", "s = ")]
    [InlineData("VectorFrictionLaw { public override Dual Potential(DualVector u, FrictionState state) => throw new NotSupportedException(); }", "slip")]
    [InlineData("PenaltyOperator { public override Interval Kernel => throw new NotSupportedException(); public override Dual Penalty(Dual r) => r; }", "NotSupported")]
    [InlineData("NormalLaw { public override IReadOnlyList<double> Jumps => null; public override Dual Pressure(Dual r, ContactPoint p) => r; }", "Jumps")]
    [InlineData("NormalLaw { public override void Prepare() => throw new NotSupportedException(); public override Dual Pressure(Dual r, ContactPoint p) => r; }", "prepared")]
    [InlineData("Material { public override SymmetricTensor Stress(SymmetricTensor e) => 1000 * Sqrt(1 - 1e9 * e.Dot(e)) * e; }", "strain")]
    [InlineData("Material { public override bool IsLinear => throw new NotSupportedException(); public override SymmetricTensor Stress(SymmetricTensor e) => e; }", "NotSupported")]
    [InlineData("Material { public override bool IsLinear => true; public override SymmetricTensor Stress(SymmetricTensor e) => (1000 + e.Dot(e)) * e; }", "IsLinear is true")]
    public void A_fault_in_any_part_of_any_law_is_the_plugins(string body, string phrase)
    {
        var role = body.Split(' ')[0] switch { "Material" => "Material", "PenaltyOperator" => "Penalty", _ => "Convex" };
        bench.Drop("bad.cs", $"[Law(\"bad\", Role.{role}, \"\")] public class Bad : {body}");

        bench.Run(role == "Material" ? bench.Case("{law: bilateral}", "law: bad") : bench.Case("{law: bad}")).Exits(4, "'bad'", phrase);
    }

    private void AssertOneWarning(string file, params string[] phrases)
    {
        var result = bench.Solve("{law: signorini}").Exits(0, [$"warning: {file}: ", .. phrases]);
        Assert.Single(result.Error.Split('\n'), line => line.StartsWith("warning:", StringComparison.Ordinal));
        Assert.Single(result.Json["warnings"].AsArray());
        bench.Run("plugin", "test", file).Exits(4, phrases[0]);
    }

    private void AssertLost(string file) => bench.Solve("{law: lost}").Exits(4, $"The law 'lost' is in the plugin {file}");
}
