using System.Diagnostics;
using Hemivar.Host.Tests.Cases;

namespace Hemivar.Host.Tests.Studies;

public sealed class StudyReportTests
{
    private const string Name = @"<img src=x onerror=alert(1)> & 50% \relax_{$";

    [Fact]
    public async Task The_report_works_offline_shows_the_numbers_and_keeps_names_as_text()
    {
        using var folder = Marked();
        var study = folder.Study("--levels", "3", "--reference-levels", "1", "--json").Succeeds().Json;
        await using var browser = await Browser.StartAsync();
        var page = await browser.OpenAsync(Path.Combine(folder.Results, "report.html"));
        await Browser.CaptureAsync(page, "study-report");

        var text = await page.EvaluateExpressionAsync<string>("document.body.innerText");
        Assert.Contains(Name, text);
        Assert.Contains((string)study["reference"]["description"], text);
        Assert.All(study["runs"].AsArray(), run => Assert.Contains($"{(double)run["error_v"]:0.00e0}", text));
        Assert.Equal($"{(double)study["orders"]["h"]["v"]:0.00}", await page.EvaluateExpressionAsync<string>("document.querySelector('.facts dd').innerText"));
        Assert.Equal(0, await page.EvaluateExpressionAsync<int>("document.images.length"));
        Assert.Equal(
            Directory.GetFiles(folder.Results, "*.svg").Length,
            await page.EvaluateExpressionAsync<int>("[...document.querySelectorAll('figure svg')].filter(plot => plot.getBoundingClientRect().height > 200).length"));

        await page.SetViewportAsync(new() { Width = 400, Height = 800 });
        Assert.True(await page.EvaluateExpressionAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));
        Assert.Empty(browser.Errors);
        Assert.Single(browser.Requests, address => !address.StartsWith("data:", StringComparison.Ordinal));
    }

    [Fact]
    public void The_tables_compile_with_plain_LaTeX_and_fit_the_page()
    {
        var latex = OutsideProgram.Require("pdflatex");
        using var folder = Marked();
        folder.Summary("--levels", "4", "--reference-levels", "0", "--epsilon", "0,1e-4,0.002*h^1.5,sqrt(h)/1e3,1e-3*sqrt(h)");
        folder.Scratch.Write("out/paper.tex", @"\documentclass{article}\addtolength{\textwidth}{3cm}\begin{document}\input{study}\end{document}");

        var compiled = CommandResult.Of(new ProcessStartInfo(latex, ["-halt-on-error", "-interaction=nonstopmode", "paper"]) { WorkingDirectory = folder.Results });
        Assert.DoesNotContain("Overfull", compiled.Succeeds().Output);
    }

    private static StudyFolder Marked()
    {
        var folder = new StudyFolder(StudyFolder.Case.Replace("group: bottom", $"group: '{Name}'"));
        folder.Scratch.Write("block.msh", CaseFolder.Block().Replace("\"bottom\"", $"\"{Name}\""));
        return folder;
    }
}
