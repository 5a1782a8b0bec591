using Hemivar.Analysis.Studies;
using Hemivar.Messages;
using Hemivar.Reports.Pages;
using Hemivar.Reports.Results;

namespace Hemivar.Runs.Studies;

/// <summary>report.html of a study.</summary>
public static class StudyReport
{
    public static string Render(StudyFindings findings, IReadOnlyList<StudyPlot> plots)
    {
        var (result, loaded) = (findings.Result, findings.Setup.Case);
        var page = new HtmlPage(
            loaded.File.Name, $"Convergence study · {findings.Extent} · up to {Numbers.Count(result.Levels[^1].Dofs)} unknowns");
        if (findings.Failures.Count > 0)
        {
            page.Failure(
                $"{findings.Failures.Count} of the {findings.Solves.Count} solves failed. They leave gaps below, "
                + "and are listed under Runs.");
        }

        page.Doubts(result.Doubts).Facts(Facts(findings)).Warnings(findings.Warnings);
        page.Section("Error").Paragraph(
            $"{findings.ReferenceSentence} The V-norm is the L² norm of the strain; "
            + $"that of the reference is {Numbers.Short(result.Reference.Norms.V)}. "
            + $"A fitted order is the slope of a least-squares line through the last {Order.FittedPoints} points of a "
            + "log-log plot. A triangle has the order that theory gives for a regular solution; "
            + "a singular one converges more slowly.");
        AddPlots(PlotTopic.Error);
        AddTables(StudyTables.OfError(result));

        page.Section("Due to h, due to ε").Paragraph(
            "Each mesh's constrained solution splits the error in two: its own distance from the reference is due to h, "
            + "and the penalised solution's "
            + "distance from it is due to ε. The error is at most their sum.");
        AddPlots(PlotTopic.Split);
        AddTables([.. StudyTables.OfMesh(result), .. StudyTables.OfPenalty(result)]);
        if (findings.StepSentence is { } sentence)
        {
            page.Section("The time step").Paragraph(
                $"{sentence} Each mesh's limit splits the error in two: its own distance from the reference is due to h, "
                + "and the distance from it is due to k.");
            AddPlots(PlotTopic.Steps);
            AddTables(StepTables.Of(result));
        }

        if (findings.Adaptive is { } adaptive)
        {
            page.Section("Adaptive against uniform").Paragraph(adaptive.Sentence);
            AddPlots(PlotTopic.Adaptive);
            AddTables([adaptive.Table]);
        }

        if (plots.Any(plot => plot.Topic == PlotTopic.Contact))
        {
            page.Section("Contact");
            AddPlots(PlotTopic.Contact);
        }

        AddUniqueness(page, findings);
        AddRuns(page, findings);
        var inputs = findings.Setup.MeshNames.Count == 1
            ? loaded.Inputs
            : [("Meshes", string.Join(", ", findings.Setup.MeshNames)), .. loaded.Inputs.Skip(1)];
        return page.Inputs(
            [("--epsilon", string.Join(", ", result.Plan.Paths.Select(path => path.Name))), .. inputs],
            loaded.File.Text).ToString();

        void AddPlots(PlotTopic topic) => page.Figures(plots.Where(plot => plot.Topic == topic).Select(plot => plot.Figure));

        void AddTables(IEnumerable<StudyTable> tables)
        {
            foreach (var table in tables)
            {
                page.Subsection(table.Title).Table(
                    table.Head[0].Select(cell => cell.Text),
                    table.Body.Concat(table.Foot).Select(row => row.Select(cell => cell.Text)));
            }
        }
    }

    private static IEnumerable<(string, string)> Facts(StudyFindings findings)
    {
        var result = findings.Result;
        yield return ("Order in h, V-norm", Cell.Order(result.MeshOrder.V).Text);
        yield return ("Order in h, L² norm", Cell.Order(result.MeshOrder.L2).Text);
        if (findings.EpsilonLevel is { } level)
        {
            yield return ("Order in ε, V-norm", Cell.Order(result.EpsilonOrder(level).V).Text);
        }

        if (result.InSteps?.OrderLevel is { } inSteps)
        {
            yield return ("Order in k, V-norm", Cell.Order(result.InSteps.OrderOn(inSteps)).Text);
        }

        var least = result.Levels.Where(level => level.Index != result.Reference.Rung).SelectMany(level => level.Runs)
            .Select(run => run.Error.V).Aggregate(double.NaN, double.MinNumber);
        if (double.IsFinite(least / result.Reference.Norms.V))
        {
            yield return ("Least relative error", $"{Numbers.Short(100 * least / result.Reference.Norms.V, 2)} %");
        }

        yield return
            ("Reference",
            result.Reference.Kind switch { ReferenceKind.Exact => "exact", ReferenceKind.Constrained => "computed", _ => "none" });
        if (findings.Uniqueness is { } uniqueness)
        {
            yield return ("Uniqueness", UniquenessText.NameOf(uniqueness.Verdict));
        }
    }

    private static void AddUniqueness(HtmlPage page, StudyFindings findings)
    {
        if (findings.Uniqueness is not { } uniqueness)
        {
            return;
        }

        page.Section("Uniqueness")
            .Paragraph(
                $"Verdict: {UniquenessText.NameOf(uniqueness.Verdict)}. {string.Join(" ", UniquenessText.Reasons(uniqueness))}")
            .Paragraph(
                $"The condition is {UniquenessText.Condition}, here with the eigenvalues of level {findings.CheckedLevel}.")
            .Table(UniquenessText.TermHeaders, UniquenessText.TermRows(uniqueness))
            .Paragraph(string.Join(" ", UniquenessText.Remarks(uniqueness)));
    }

    private static void AddRuns(HtmlPage page, StudyFindings findings)
    {
        page.Section("Runs").Paragraph("An iteration is one linearised solve. study.csv lists every run, with all digits.").Table(
            ["mesh", "h", "unknowns", "solves", "iterations at ε = 0", "most iterations at ε > 0", "seconds", "doubts"],
            findings.Solves.GroupBy(solve => solve.Key.Rung).OrderBy(rung => rung.Key).Select(rung =>
            {
                var mesh = findings.Result.Plan.Meshes[rung.Key];
                return new[]
                {
                    findings.Setup.NameOf(rung.Key), Numbers.Short(mesh.LargestCellDiameter, 3),
                    Numbers.Count(mesh.Nodes.Length * mesh.Dimension), $"{rung.Count()}",
                    Most(rung.Where(solve => solve.Key is { Epsilon: 0, Halvings: 0 })),
                    Most(rung.Where(solve => solve.Key.Epsilon > 0)),
                    $"{rung.Sum(solve => solve.Value.Outcome.Seconds):0.00}",
                    DoubtText.Kinds(rung.SelectMany(solve => solve.Value.Outcome.Doubts)),
                };
            }));
        if (findings.Failures.Count > 0)
        {
            page.Subsection("Failed solves")
                .Table(["solve", "reason"], findings.Failures.Select(failure => new[] { failure.Where, failure.Reason }));
        }

        static string Most(IEnumerable<KeyValuePair<StudySolve, StoredRun>> solves) =>
            $"{solves.Max(solve => (int?)solve.Value.Outcome.Iterations)}" is [_, ..] most ? most : "–";
    }
}
