using System.Text.RegularExpressions;
using Hemivar.Analysis.Studies;
using Hemivar.Analysis.Uniqueness;
using Hemivar.Reports.Results;
using Hemivar.Reports.Text;

namespace Hemivar.Runs.Studies;

/// <summary>study.tex: tables to \input into a paper. They need no package.</summary>
public static partial class StudyLatex
{
    public static string Of(StudyFindings findings)
    {
        var name = findings.Setup.Case.File.Name;
        var label = string.Concat(name.Select(character => char.IsAsciiLetterOrDigit(character) ? character : '-'));
        var tables = findings.Tables.Select(table =>
            Table(table, label, $"{Prose(table.Title)}, ${table.Formula}$, for {Escape.Latex(name)}. {Method(table)}"));
        if (findings.Uniqueness is { Groups.Count: > 0 } uniqueness)
        {
            var table = Smallness(uniqueness);
            var h = Cell.Number(findings.Result.Levels[findings.CheckedLevel].H).Latex;
            tables = tables.Append(Table(
                table, label,
                $"{table.Title} ${table.Formula}$ for {Escape.Latex(name)}, with the eigenvalues for $h$ = {h}. Verdict: "
                + $"{UniquenessText.NameOf(uniqueness.Verdict)}."));
        }

        return "% Written by Hemivar. u is the reference, and u_h^0 the constrained solution on a mesh.\n"
            + string.Concat(tables);

        string Method(StudyTable table) => table.Key switch
        {
            "error-v" => $"{Prose(findings.ReferenceSentence)} Fitted orders use the last {Order.FittedPoints} values.",
            StepTables.ErrorKey => Prose(findings.StepSentence!),
            _ => "",
        };
    }

    // A sentence of our own, with its symbols set as mathematics.
    private static string Prose(string text) =>
        Symbol().Replace(Escape.Latex(text), symbol => $"${symbol.Value.Replace("²", "^2").Replace("¹", "^1")}$");

    [GeneratedRegex(@"\b[hktV]\b|L²|H¹")]
    private static partial Regex Symbol();

    private static StudyTable Smallness(UniquenessResult result) => new(
        "smallness", "The smallness condition",
        @"\sum (L / \lambda + \alpha_\nu / \lambda_\nu + \alpha_\tau / \lambda_\tau) < m_{\mathcal F}")
    {
        Head =
        [
            [
                "group",
                .. new[]
                {
                    "L",
                    @"\lambda",
                    @"\alpha_\nu",
                    @"\lambda_\nu",
                    @"\alpha_\tau",
                    @"\lambda_\tau",
                }.Select(symbol => new Cell("", $"${symbol}$")),
                "sum",
            ],
        ],
        Body =
        [
            .. result.Groups.Select(group => (Cell[])
            [
                group.Name,
                .. group.Terms.SelectMany(term => new[] { Cell.Number(term.Constant.Value, 4), Cell.Number(term.Eigenvalue, 4) }),
                Cell.Number(group.Terms.Sum(term => term.Value), 4),
            ]),
        ],
        Foot =
        [
            ["left side", "", "", "", "", "", "", Cell.Number(result.Left, 4)],
            [new("", @"$m_{\mathcal F}$"), "", "", "", "", "", "", Cell.Number(result.Right, 4)],
        ],
    };

    private static string Table(StudyTable table, string label, string caption) => $$"""

        \begin{table}[htbp]
          \centering\small
          \caption{{{caption.TrimEnd()}}}
          \label{tab:{{label}}:{{table.Key}}}
          \smallskip
          \renewcommand{\arraystretch}{1.3}
          \begin{tabular}{l{{new string('r', table.Head[0].Length - 1)}}}
            \hline
        {{Rows(table.Head)}}{{Rows(table.Body)}}{{Rows(table.Foot)}}  \end{tabular}
        \end{table}

        """;

    private static string Rows(IReadOnlyList<Cell[]> rows) =>
        rows.Count == 0
            ? ""
            : string.Concat(rows.Select(row => $"    {string.Join(" & ", row.Select(cell => cell.Latex))} \\\\\n"))
                + "    \\hline\n";
}
