using System.Diagnostics;
using System.Text.Json.Nodes;
using Hemivar.Host.Tests.Cases;
using Hemivar.Host.Tests.Plots;
using Hemivar.Reports.Plots;

namespace Hemivar.Host.Tests.Reports;

public sealed class FigureTests : IDisposable
{
    private const string Name = @"Γ_3 <é> & 50% #1 \relax^{$~], x";

    private readonly CaseFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_figures_of_solves_studies_and_sweeps_have_no_title_and_compile_within_the_page()
    {
        var latex = OutsideProgram.Require("pdflatex");
        folder.Scratch.Write("block.msh", CaseFolder.Block().Replace("\"bottom\"", $"\"{Name}\""));
        var text = ReportCases.Block("{law: signorini}, {law: coulomb, mu: mu}", "parameters: {mu: 0.3}\nsteps: {count: 2}");
        File.WriteAllText(folder.CasePath, text.Replace("refine: 3", "").Replace("bottom", $"'{Name}'"));

        // Of each command's figures, those that differ most in what they ask of pgfplots.
        string[] inputs =
        [
            .. Figures("solve", [], "force-displacement-load-top-x", "pressure-3-50-1-relax-x", "residual"),
            .. Figures("study", ["--levels", "2", "--reference-levels", "0", "--step-levels", "1"], "error-along-paths", "error-map"),
            .. Figures("sweep", ["--epsilon", "1e-4,1e-3*h", "--no-report"], "norm-v"),
            Extreme("narrow", isLogarithmic: false, 1e8, 1e8 + 100),
            Extreme("tiny", isLogarithmic: false, -1e-200, 3e-200),
            Extreme("wide", isLogarithmic: true, 1e-200, 1e200),
            Extreme("empty", isLogarithmic: true, 0, double.NaN),
        ];
        folder.Scratch.Write("paper.tex", $$"""
            \documentclass{article}\usepackage{pgfplots}\begin{document}\setlength{\parindent}{0pt}
            {{string.Concat(inputs.Select(input => $"\\input{{{input}}}\\par\n"))}}
            \end{document}
            """);

        var start = new ProcessStartInfo(latex, ["-halt-on-error", "-interaction=nonstopmode", "paper"]) { WorkingDirectory = folder.Scratch.Root };
        Assert.DoesNotMatch(@"Overfull|Missing character|Warning: (?!running in backwards)", CommandResult.Of(start).Succeeds().Output);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Slope_triangles_have_the_orders_of_the_theory(int power)
    {
        var text = ReportCases.Block($"{{law: signorini, exponent: {power}}}").Replace("refine: 3", $"order: {power}");
        File.WriteAllText(folder.CasePath, text);

        InProcess.Run("study", folder.CasePath, "--levels", "2", "--reference-levels", "1", "--epsilon", "1e-6,1e-7", "--out", folder.Results)
            .Succeeds();

        Assert.Equal([$"{power}", $"{power + 1}"], Triangles("part-h"));
        Assert.Equal([$"{1.0 / power}"], Triangles("part-epsilon"));
        var study = JsonNode.Parse(File.ReadAllText(Path.Combine(folder.Results, "study.json")));
        Assert.All(["v", "h1", "l2"], norm => Assert.Equal(
            (double)study["runs"][0][$"error_{norm}"] / (double)study["reference"][$"norm_{norm}"], (double)study["runs"][0][$"relative_error_{norm}"]));

        IEnumerable<string> Triangles(string figure) => File.ReadLines(Path.Combine(folder.Results, "figures", $"{figure}.tex"))
            .Where(line => line.Contains(@"\node")).Select(line => line.Split('$')[1]);
    }

    private IEnumerable<string> Figures(string command, string[] options, params string[] chosen)
    {
        var results = folder.Scratch.PathOf(command);
        var listed = InProcess.Run([command, folder.CasePath, "--json", "--out", results, .. options]).Succeeds().Json["figures"];
        var files = Directory.GetFiles(Path.Combine(results, "figures"));

        Assert.Equal(files.Select(file => $"figures/{Path.GetFileName(file)}").Order(), listed.AsArray().GetValues<string>().Order());
        Assert.All(Directory.GetFiles(results, "report.html"), page => Assert.Equal(File.ReadAllText(page).Split("<figure>").Length - 1, files.Length / 2));
        Assert.All(files.Where(file => file.EndsWith(".svg", StringComparison.Ordinal)), file =>
        {
            var drawing = new Drawing(File.ReadAllText(file));
            Assert.DoesNotContain(drawing.Elements("text"), text => text.Attribute("font-weight") is not null);
            Assert.DoesNotContain(drawing.Texts, text => text.Contains("max_") || text.Contains("norm_") || text.Contains("force_"));
        });
        return chosen.Select(name => $"{command}/figures/{name}");
    }

    private string Extreme(string name, bool isLogarithmic, double first, double second)
    {
        var plot = new Plot(name, new(Name), new("y", isLogarithmic)) { Series = [new(Name + Name + Name, [new(1, first), new(2, second)])] };
        folder.Scratch.Write($"{name}.tex", plot.ToLatex());
        return name;
    }
}
