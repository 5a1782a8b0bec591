using System.CommandLine;
using System.Text.Json.Nodes;
using Hemivar.Analysis.Doubts;
using Hemivar.Analysis.Uniqueness;
using Hemivar.Cases;
using Hemivar.Host.Options;
using Hemivar.Messages;
using Hemivar.Reports.Results;
using Hemivar.Runs.Solving;
using Hemivar.Solver;

namespace Hemivar.Host.Solving;

/// <summary><c>hemivar check</c>.</summary>
internal static class CheckCommand
{
    private const int Format = 1;

    public static Command Create()
    {
        var options = new CaseOptions();
        var command = new Command("check", "Validate a case, and tell whether the theorem makes its solution unique.");
        options.AddTo(command);
        var strict = StrictOption.Create();
        command.Add(strict);
        return command.OnRun(invocation =>
            Run(invocation, Case.Load(options.Read(invocation), invocation), invocation.Get(strict)));
    }

    private static int Run(Invocation invocation, Case loaded, bool isStrict)
    {
        var (terminal, mesh) = (invocation.Terminal, loaded.Mesh);
        var (doubts, result) = loaded.Run(() =>
        {
            var options = SolveProgress.Options(invocation);
            using var simulation = new Simulation(loaded.Problem, options);
            CaseData.Evaluate(loaded.Problem, invocation.Cancellation);
            return (new DoubtSurvey(simulation).Doubts, UniquenessCheck.Run(loaded.Problem, options));
        });
        DoubtText.Warn(terminal, doubts);

        var dofs = mesh.Nodes.Length * mesh.Dimension;
        var document = new JsonObject
        {
            ["format"] = Format,
            ["case"] = Path.GetFileName(loaded.File.Path),
            ["dofs"] = dofs,
            ["h"] = mesh.LargestCellDiameter,
            ["doubts"] = DoubtText.ToJson(doubts, mesh.Dimension),
        };
        UniquenessJson.AddTo(document, result);
        document["plugins"] = Json.Array(loaded.Catalog.Used, plugin => plugin.ToJson());
        document["warnings"] = Json.Array(terminal.Warnings);
        terminal.Document(document);

        DoubtText.Print(terminal, doubts);
        terminal.Line(
            $"{loaded.File.Name} is a valid case: {Numbers.Count(dofs)} unknowns, "
            + $"h = {Numbers.Short(mesh.LargestCellDiameter)}.");
        Print(terminal, result);
        return isStrict && doubts.Count > 0 ? ExitCode.InDoubt : ExitCode.Done;
    }

    private static void Print(Terminal terminal, UniquenessResult result)
    {
        if (result.Groups.Count > 0)
        {
            terminal.Line();
            terminal.Line("Trace eigenvalues");
            terminal.Table([["group", "λ_full", "λ_normal", "λ_tangential"], .. UniquenessText.EigenvalueRows(result)], "  ");
        }

        terminal.Line();
        terminal.Line($"Smallness condition: {UniquenessText.Condition}");
        terminal.Table([UniquenessText.TermHeaders, .. UniquenessText.TermRows(result)], "  ");
        terminal.Line();
        terminal.Line($"Verdict: {UniquenessText.NameOf(result.Verdict)}");
        foreach (var paragraph in UniquenessText.Reasons(result).Concat(UniquenessText.Remarks(result)))
        {
            terminal.Paragraph(paragraph, "  ");
        }
    }
}
