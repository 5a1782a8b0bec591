namespace Hemivar.Host.Tests.Cases;

public sealed class StateTests : IDisposable
{
    private readonly CaseFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("w: {rate: p}", "{law: signorini}", "", "A state changes from step to step, but the case has no steps")]
    [InlineData("", "{law: archard, coefficient: 1}", "", "'archard' depends on a rate or on history")]
    [InlineData("", "{law: normal-damping, damping: 1}", "", "'normal-damping' depends on a rate or on history")]
    [InlineData("", "{law: normal-formula, pressure: dr}", "", "dr is a change within a step, but the case has no steps")]
    [InlineData("", "{law: signorini, gap: dr}", "steps: 2", "The variable dr has no value here")]
    [InlineData("", "{law: normal-formula, pressure: ds}", "steps: 2", "The variable ds has no value here")]
    [InlineData("wear: {rate: p}", "{law: signorini, gap: waer}", "steps: 2", "Did you mean 'wear'?")]
    [InlineData("p: {rate: 1}", "{law: signorini}", "steps: 2", "formulas have a variable or a word of that name")]
    [InlineData("ds: {rate: 1}", "{law: signorini}", "steps: 2", "formulas have a variable or a word of that name")]
    [InlineData("slip: {rate: 1}", "{law: signorini}", "steps: 2", "the results have an array of that name")]
    [InlineData("worn-depth: {rate: 1}", "{law: signorini}", "steps: 2", "no formula could spell it")]
    [InlineData("k: {rate: 1}", "{law: signorini}", "steps: 2\nparameters: {k: 1}", "has a parameter of that name")]
    [InlineData("wear: {rate: 1}", "{law: archard, coefficient: 1}", "steps: 2", "two states called 'wear'")]
    [InlineData("w: {rate: 1, next: 1}", "{law: signorini}", "steps: 2", "both 'rate' and 'next'")]
    [InlineData("w: {initial: 1}", "{law: signorini}", "steps: 2", "neither 'rate' nor 'next'")]
    [InlineData("w: {rate: 1, laged: true}", "{law: signorini}", "steps: 2", "Did you mean 'lagged'?")]
    [InlineData("w: {rate: 1, min: 1}", "{law: signorini}", "steps: 2", "starts at 0")]
    [InlineData("w: {rate: 1, min: 1, max: 0}", "{law: signorini}", "steps: 2", "'min' above its 'max'")]
    [InlineData("w: {rate: 'sqrt(-p)'}", "{law: signorini}", "steps: 2", "The state 'w' is NaN or infinite at the point")]
    [InlineData("w: {initial: 1, rate: '1e6 * w^2'}", "{law: signorini}", "steps: 2", "The state 'w' ")]
    [InlineData("w: {rate: 1}", "{law: signorini}, {law: coulomb, mu: 0.7 - w}", "steps: 2", "must be at least 0")]
    [InlineData("w: {rate: ds / dt}", "{law: signorini}", "steps: 2\nparameters: {dT: 80}", "is read as the parameter 'dT'")]
    [InlineData("w: {rate: v}", "{law: signorini}", "steps: 2\nparameters: {v: ds / dt, Ds: 9}", "read as the parameter 'Ds'")]
    [InlineData("", "{law: normal-formula, pressure: dr / dt}", "steps: 2\nparameters: {DT: 80}", "as the parameter 'DT'")]
    [InlineData("w: {rate: h}", "{law: signorini}", "steps: 2", "may use x, y, z, t, r, s, p, dt, dr, ds, w and the parameters")]
    [InlineData("w: {rate: 1}", "{law: signorini, gap: g}", "steps: 2\nparameters: {g: w}", "that contact's own formulas")]
    public void A_mistake_is_named(string states, string laws, string rest, string phrase) =>
        folder.Solve(Case(states, laws, rest)).Exits(2, "case.yaml:", phrase);

    // One step of q = initial + rate(q). Each equation has further roots beyond the one that shorter steps lead to.
    [Theory]
    [InlineData(1, "-90 * q^2", 0.1)]
    [InlineData(0, "9900 * (1 - q)^2", 0.99)]
    [InlineData(0.1, "80 / 9 * q * (1 - q)", 0.9)]
    [InlineData(0, "1.55 * cos(q) / cos(1.55)", 1.55)]
    [InlineData(0.9, "0.099 * q * (1 - q) * (q - 0.3) / (0.999 * 0.001 * 0.699)", 0.999)]
    public void A_stiff_rate_takes_the_root_next_to_the_old_state(double initial, string rate, double expected)
    {
        var state = FormattableString.Invariant($"q: {{initial: {initial}, rate: '{rate}'}}");

        var summary = folder.Summary(Case(state, "{law: signorini, gap: 0.001 * q}", "steps: 1"));

        Assert.False((bool)summary["steps"][0]["halved"]);
        Assert.All(summary["contact"][0]["state"]["q"].AsObject(), end => Assert.Equal(expected, (double)end.Value, 1e-10));
    }

    [Fact]
    public void Two_states_that_consume_each_other_fast_stay_positive()
    {
        // b = a + 1 throughout, and a = 1 - k a b has the root 0.01 for this k.
        const string States = "a: {initial: 1, rate: -k * a * b}, b: {initial: 2, rate: -k * a * b}";

        var summary = folder.Summary(Case(States, "{law: signorini}", "steps: 1\nparameters: {k: 0.99 / 0.0101}"));

        Assert.Equal(0.01, (double)summary["contact"][0]["state"]["a"]["min"], 1e-12);
        Assert.Equal(1.01, (double)summary["contact"][0]["state"]["b"]["max"], 1e-12);
    }

    [Fact]
    public void A_parameter_that_looks_like_a_variable_of_the_step_keeps_its_value_in_a_case_without_memory()
    {
        const string Rest = "steps: 2\nparameters: {dT: 0.004}";
        var exact = folder.Summary(Case("w: {rate: dT}", "{law: signorini, gap: dT}", Rest));

        var loose = folder.Summary(Case("", "{law: signorini, gap: dt}", Rest));

        Assert.Equal((double)exact["norm_v"], (double)loose["norm_v"], 1e-12);
        Assert.DoesNotContain("dT", exact["warnings"].ToJsonString());
        Assert.Contains(loose["warnings"].AsArray(), warning => ((string)warning).Contains("is read as the parameter 'dT'"));
    }

    [Fact]
    public void Each_kind_of_state_has_its_own_equation_and_its_array()
    {
        const string States = "age: {rate: 1, initial: x}, decay: {initial: 1, rate: -2 * decay}, capped: {rate: 1, max: 0.6}, "
            + "last: {next: age}, moved: {next: moved + dr}, length: {next: s}, path: {rate: ds / dt}";

        var state = folder.Summary(Case(States, "{law: signorini, gap: 0.004}", "steps: 2"))["contact"][0]["state"];

        var contact = new VtuFile(Path.Combine(folder.Results, "contact.vtu"));
        Assert.Equal(contact.Vectors("Points").Select(point => point.X + 1), contact.Numbers("age"), Near);
        Assert.Equal([1, 3, 0.25, 0.6, 2.5], [Of("age", "min"), Of("age"), Of("decay"), Of("capped"), Of("last")], Near);
        Assert.Equal(contact.Numbers("penetration"), contact.Numbers("moved"), Near);
        Assert.Equal(contact.Numbers("slip_length"), contact.Numbers("length"), Near);

        // In the first step the block sinks by 0.003, and moves sideways by 0.001 in the air.
        Assert.Equal(contact.Numbers("slip_length").Select(length => length + 0.001), contact.Numbers("path"), Near);

        double Of(string name, string end = "max") => (double)state[name][end];

        static bool Near(double a, double b) => Math.Abs(a - b) < 1e-10;
    }

    [Fact]
    public void A_formula_may_name_the_state_of_a_law_and_a_parameter_hides_a_variable()
    {
        var bundled = folder.Summary(
            Case("twice: {next: 2 * wear}", "{law: archard, coefficient: 0.3}, {law: tresca, bound: 100 * wear}", "steps: 3"));
        var written = folder.Summary(Case(
            "wear: {rate: dr * p * ds / dt}",
            "{law: signorini, gap: wear}, {law: tresca, bound: 100 * wear}",
            "steps: 3\nparameters: {dr: 0.3}"));

        var state = bundled["contact"][0]["state"];
        Assert.Equal((double)written["contact"][0]["state"]["wear"]["max"], (double)state["wear"]["max"], 1e-12);
        Assert.Equal(2 * (double)bundled["steps"][1]["contact"][0]["state"]["wear"]["max"], (double)state["twice"]["max"], 1e-15);
    }

    [Theory]
    [InlineData("w: {rate: p}", "{law: signorini}", "unique", "each step")]
    [InlineData("w: {rate: p, lagged: true}", "{law: signorini, gap: w}", "unique", "each step")]
    [InlineData("w: {rate: p}", "{law: signorini, gap: w}", "outside the theorem", "depends on the state 'w'")]
    [InlineData("w: {rate: 1e6, lagged: true}", "{law: normal-formula, pressure: -w * r}", "outside the theorem", "the state 'w'")]
    [InlineData("", "{law: cohesive, stiffness: 1e3, strength: 1, energy: 1}", "outside the theorem", "the state 'damage'")]
    [InlineData("", "{law: normal-damping, damping: 1}", "unique", "each step")]
    [InlineData("", "{law: friction-formula, traction: '1 + exp(-15 * ds / dt)'}", "unique", "150")]
    [InlineData("", "{law: friction-formula, traction: '1 + exp(-50 * ds / dt)'}", "not guaranteed", "≥ 800")]
    [InlineData("", "{law: friction-formula, traction: '1 + (s > ds) * exp(-1e5 * ds)'}", "not guaranteed", "≥ 800")]
    public void Check_says_unique_only_of_laws_whose_constants_hold_after_any_past(string states, string laws, string verdict, string phrase)
    {
        var text = CaseFolder.Start + $"supports: [{{group: top}}]\nsteps: {{times: [1, 1.1, 2, 3, 4]}}\n"
            + $"contact: [{{group: bottom, state: {{{states}}}, laws: [{laws}]}}]";

        var printed = InProcess.Run("check", folder.Scratch.Write("case.yaml", text)).Succeeds().Output;

        Assert.Contains($"Verdict: {verdict}\n", printed);
        Assert.Contains(phrase, printed);
    }

    [Fact]
    public void States_are_the_same_to_the_last_bit_for_any_number_of_threads()
    {
        // 257 contact points, which are three shares of work.
        var path = folder.Scratch.Write(
            "case.yaml", Case("w: {rate: 0.1 * p * ds / dt}", "{law: signorini, gap: w}, {law: coulomb, mu: 0.1}", "steps: 2\nrefine: 6"));

        var results = Array.ConvertAll(["1", "3"], threads =>
        {
            Executable.Run("solve", path, "--threads", threads, "--out", folder.Scratch.PathOf(threads), "--no-report").Succeeds();
            return File.ReadAllBytes(folder.Scratch.PathOf(threads, "contact.vtu"));
        });

        Assert.Equal(results[0], results[1]);
    }

    private static string Case(string states, string laws, string rest) => CaseFolder.Start + $$"""
        supports: [{group: top, ux: "0.002 * t", uy: "-0.006 * t"}]
        contact: [{group: bottom, state: {{{states}}}, laws: [{{laws}}]}]
        {{rest}}
        """;
}
