using System.Globalization;

namespace Hemivar.Host.Tests.Plugins;

public sealed class MaterialCycleTests : IDisposable
{
    // Each looks like a sound elastic material in its first step.
    private const string WrongMaterials = """
        [Law("gaining", Role.Material, "a dashpot of the wrong sign")]
        public sealed class Gaining : MaterialWithMemory
        {
            public override SymmetricTensor Stress(SymmetricTensor e, MaterialStep step, History history) =>
                1000 * e - 1 / step.Length * (e - step.OldStrain);
        }

        [Law("cracking", Role.Material, "damage without an end")]
        public sealed class Cracking : MaterialWithMemory
        {
            [State("Damage", AtLeast = 0, AtMost = 1)]
            public ScalarState Damage { get; init; }

            public override double? Monotonicity => 1000;

            public override SymmetricTensor Stress(SymmetricTensor e, MaterialStep step, History history)
            {
                history.Set(Damage, Max(history.Old(Damage), 10 * e.Norm));
                return 1000 * (1 - history.Old(Damage)) * e;
            }
        }
        """;

    private readonly PluginBench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public void The_template_is_short_passes_its_cycles_and_relaxes_along_a_path_as_in_a_solve()
    {
        bench.Run("plugin", "new", "mine", "--role", "creep", "--out", bench.Folder).Succeeds();
        var source = Path.Combine(bench.Folder, "mine.cs");
        var path = bench.Scratch.Write("path.csv", "t,exy\n0.5,0.01\n1,0.01\n");
        var trial = bench.Run("plugin", "test", source, "--json", "--out", bench.Scratch.Root, "--path", path)
            .Succeeds().Json["laws"][0];

        // With dt = τ, each step halves what is still to creep.
        Assert.InRange(File.ReadAllLines(source).Length, 1, 25);
        Assert.Equal(["mine-xy.svg", "mine-crept.svg"], trial["loops"].AsArray().GetValues<string>().Select(Path.GetFileName));
        var rows = File.ReadAllLines((string)trial["response"]).Select(line => line.Split(',')).ToList();
        var shears = rows[1..].Select(row => double.Parse(row[Array.IndexOf(rows[0], "sxy")], CultureInfo.InvariantCulture));
        Assert.Equal([6, 5], shears, (a, b) => Math.Abs(a - b) < 1e-12);

        var solve = bench.Case("{law: signorini}", "law: mine");
        bench.Run(solve).Exits(2, "steps");
        File.AppendAllText(solve[^1], "\nsteps: 2");
        Assert.True((double)bench.Run(solve).Succeeds().Json["material_state"]["crept"]["max"] > 0);
    }

    [Fact]
    public void A_material_fails_if_it_creates_energy_leaves_its_range_or_softens_below_its_word()
    {
        var laws = bench.Run("plugin", "test", bench.Drop("wrong.cs", WrongMaterials), "--json", "--out", bench.Scratch.Root)
            .Exits(4).Json["laws"].AsArray();
        string[] Failed(string name) =>
        [
            .. laws.Single(law => (string)law["name"] == name)["hypotheses"].AsArray()
                .Where(finding => !(bool)finding["holds"]).Select(finding => (string)finding["name"]),
        ];

        Assert.Equal(["creates-no-energy"], Failed("gaining"));
        Assert.Superset(new HashSet<string> { "declared-constants", "states-in-range" }, Failed("cracking").ToHashSet());
    }
}
