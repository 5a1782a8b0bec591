using Hemivar.Host.Tests.Cases;

namespace Hemivar.Host.Tests.Checking;

public sealed class CheckTests : IDisposable
{
    private const string Pad = CaseFolder.Start + "supports: [{group: top}]\n";

    private readonly CaseFolder folder = new();

    [Theory]
    [InlineData("{law: normal-formula, pressure: -500 * r}", "unique", true, "estimated (normal-formula)")]
    [InlineData("{law: normal-table, points: [[0, 0], [1, -900]]}", "not guaranteed", false, "900 ≥ 800")]
    [InlineData("{law: normal-table, points: [[0, 1], [0, 0]]}", "not guaranteed", false, "jumps down")]
    [InlineData("{law: signorini}, {law: coulomb, mu: 0.3}", "outside the theorem", null, "reads the contact pressure")]
    [InlineData("{law: signorini, gap: -0.01 * x}", "outside the theorem", null, "(g ≥ 0)")]
    public void A_valid_case_exits_0_with_its_verdict_and_reason(string laws, string verdict, bool? holds, string phrase)
    {
        var text = $"{Pad}contact: [{{group: bottom, laws: [{laws}]}}]";
        var (printed, json) = (Check(text).Succeeds().Output, Check(text, "--json").Succeeds().Json);

        Assert.Contains($"Verdict: {verdict}\n", printed);
        Assert.Contains(phrase, printed);
        Assert.Contains("sufficient, not necessary", printed);
        Assert.Contains("from above", printed);
        Assert.Equal((verdict, holds, 800), ((string)json["verdict"], (bool?)json["smallness"]["holds"], (double)json["smallness"]["right"]));
        Assert.Equal(1, (double)json["contact"][0]["eigenvalues"]["normal"], 1e-9);
    }

    [Fact]
    public void The_sharper_test_is_labelled_as_ours_and_leaves_the_theorems_verdict_alone()
    {
        var text = Pad + "contact: [{group: bottom, laws: [{law: normal-table, points: [[0, 0], [1, -810]]}]}]";
        var json = Check(text, "--json").Succeeds().Json;

        Assert.Equal((false, true), ((bool)json["smallness"]["holds"], (bool)json["energy_test"]["holds"]));
        Assert.Contains("ours and not the paper's, holds", Check(text).Output);
    }

    [Fact]
    public void A_body_held_by_contact_alone_is_outside_the_theorem()
    {
        var json = Check(CaseFolder.Start + "supports: [{group: left, ux: 0}]\ncontact: [{group: bottom, laws: [{law: signorini}]}]", "--json").Succeeds().Json;

        Assert.Null(json["smallness"]["holds"]);
        Assert.Null(json["contact"][0]["eigenvalues"]["full"]);
        Assert.Contains("no clamped part", (string)json["reason"]);
    }

    [Theory]
    [InlineData("contact: [{group: botom, laws: [{law: signorini}]}]", "Did you mean 'bottom'")]
    [InlineData("contact: [{group: bottom, laws: [{law: penetration-friction, bound: 12 * r}]}]", "bound")]
    [InlineData("contact: [{group: bottom, laws: [{law: tresca, bound: 1 - x}]}]", "bound")]
    [InlineData("steps: 4\nloads: [{body-force: [0, 1 / (t - 0.5)]}]", "case.yaml:6")]
    [InlineData("probes: {far: [5, 5]}", "far")]
    public void A_mistake_that_a_solve_would_meet_exits_2(string rest, string phrase) => Check(Pad + rest).Exits(2, phrase);

    public void Dispose() => folder.Dispose();

    private CommandResult Check(string text, params string[] options) => InProcess.Run(["check", folder.Scratch.Write("case.yaml", text), .. options]);
}
