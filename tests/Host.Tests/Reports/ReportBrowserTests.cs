using System.Globalization;
using System.Text.Json.Nodes;
using Hemivar.Host.Tests.Cases;
using IPage = PuppeteerSharp.IPage;

namespace Hemivar.Host.Tests.Reports;

/// <summary>One Chromium for all the tests of a class, started when the first needs it.</summary>
public sealed class SharedBrowser : IAsyncDisposable
{
    private Browser browser;

    internal async Task<Browser> GetAsync() => browser ??= await Browser.StartAsync();

    public ValueTask DisposeAsync() => browser?.DisposeAsync() ?? default;
}

public sealed class ReportBrowserTests(SharedBrowser shared) : IClassFixture<SharedBrowser>
{
    private const string Coulomb = "{law: signorini}, {law: coulomb, mu: 0.3}";

    [Fact]
    public async Task A_plane_body_shows_the_chosen_field_where_it_belongs()
    {
        // Uniform stretching of the 2 x 1 block: ux = 0.001 x.
        using var folder = new CaseFolder();
        var page = await OpenAsync(folder.Report(CaseFolder.Start + "supports: [{group: left, ux: 0}, {group: corner}, {group: right, ux: 0.002}]"));

        await page.SelectAsync("select", "displacement x");
        await page.ClickAsync("[name=true-scale]");
        await page.ClickAsync("[name=reset]");
        await SettleAsync(page);

        Assert.Equal(["0", "5e−4", "0.001", "0.0015", "0.002"], await TextsAsync(page, ".scale li"));
        var box = await (await page.QuerySelectorAsync("canvas")).BoundingBoxAsync();
        var unit = 0.86m * box.Height;
        foreach (var x in new[] { 0.3m, 1, 1.8m })
        {
            await page.Mouse.MoveAsync(box.X + box.Width / 2 + (x - 1) * unit, box.Y + 0.4m * box.Height);
            var readout = (await TextsAsync(page, ".readout"))[0];
            Assert.Equal(0.001 * (double)x, double.Parse(readout.Split('≈')[1].Replace('−', '-'), CultureInfo.InvariantCulture), 1e-5);
        }
    }

    [Fact]
    public async Task A_solid_can_be_rotated_and_put_back()
    {
        using var folder = new CaseFolder();
        var page = await OpenAsync(folder.Report(ReportCases.Cube(Coulomb)));
        await Browser.CaptureAsync(page, "report-3d");
        var first = await PictureAsync(page);

        var box = await (await page.QuerySelectorAsync("canvas")).BoundingBoxAsync();
        await page.Mouse.MoveAsync(box.X + 300, box.Y + 300);
        await page.Mouse.DownAsync();
        await page.Mouse.MoveAsync(box.X + 400, box.Y + 180);
        await page.Mouse.UpAsync();
        var turned = await PictureAsync(page);
        await page.ClickAsync("[name=reset]");

        Assert.NotEqual(first.Hash, turned.Hash);
        Assert.Equal(first, await PictureAsync(page));
        Assert.All(new[] { first.Cover, turned.Cover }, cover => Assert.InRange(cover, 0.1, 0.6));
        var summary = JsonNode.Parse(File.ReadAllText(Path.Combine(folder.Results, "summary.json")));
        var scale = await TextsAsync(page, ".scale li");
        Assert.Equal(1, double.Parse(scale[^1], CultureInfo.InvariantCulture) / (double)summary["contact"][0]["max_pressure"], 1e-3);
    }

    [Fact]
    public async Task Names_from_the_files_stay_text()
    {
        const string Name = "</svg></script><img src=x onerror=alert(1)>&amp;";
        using var folder = new CaseFolder();
        folder.Scratch.Write("block.msh", CaseFolder.Block().Replace("bottom", Name));
        var text = ReportCases.Block(Coulomb, $"probes: {{'{Name}': [2, 1]}}\n# </pre><script>alert(2)</script>").Replace("bottom", $"'{Name}'");

        var page = await OpenAsync(folder.Report(text));

        await Browser.CaptureAsync(page, "report-2d");
        Assert.Equal([Name, Name], await TextsAsync(page, "h3"));
        Assert.Equal(text, Assert.Single(await TextsAsync(page, "pre")));
        Assert.Empty(await TextsAsync(page, "img"));
        Assert.Single(await TextsAsync(page, "script"));
    }

    [Fact]
    public async Task A_large_mesh_gives_a_small_report_of_the_same_shape()
    {
        using var folder = new CaseFolder();
        var small = await PictureAsync(await OpenAsync(folder.Report(ReportCases.Block(Coulomb))));
        var path = folder.Report(ReportCases.Block(Coulomb).Replace("refine: 3", "refine: 6"));

        var page = await OpenAsync(path);

        Assert.InRange(new FileInfo(path).Length, 0, 1_200_000);
        Assert.Equal(small.Cover, (await PictureAsync(page)).Cover, 0.01);
        Assert.Contains("of 33,153 nodes", (await TextsAsync(page, ".viewer > p"))[0]);
    }

    [Fact]
    public async Task A_failed_solve_says_that_it_shows_no_result()
    {
        using var folder = new CaseFolder();
        var lifted = CaseFolder.Start + "supports: [{group: left, ux: 0}]\nloads: [{body-force: [0, 1]}]\ncontact: [{group: bottom, laws: [{law: signorini}]}]";

        var page = await OpenAsync(folder.Report(lifted, exitCode: 3));

        await Browser.CaptureAsync(page, "report-failed");
        Assert.Contains("not a result", Assert.Single(await TextsAsync(page, "[role=alert]")));
        Assert.InRange((await PictureAsync(page)).Cover, 0.2, 0.9);
    }

    [Fact]
    public async Task The_slider_moves_the_picture_and_the_contact_plots_and_the_case_is_marked()
    {
        using var folder = new CaseFolder();
        var page = await OpenAsync(folder.Report(StepResultTests.Pressed(steps: 4)));
        await page.SelectAsync("select", "displacement y");
        await page.ClickAsync("[name=common]");
        var last = await PictureAsync(page);
        Assert.Equal("−0.004", (await TextsAsync(page, ".scale li"))[0]);

        await page.FocusAsync(".slider input");
        await page.Keyboard.PressAsync("Home");

        Assert.NotEqual(last.Hash, (await PictureAsync(page)).Hash);
        Assert.Equal("−0.001", (await TextsAsync(page, ".scale li"))[0]);
        Assert.Equal(["1 of 4, t = 0.25"], await TextsAsync(page, ".slider output"));
        var shown = await page.EvaluateExpressionAsync<string[]>(
            "[...document.querySelectorAll('[data-frame]')].filter(frame => frame.getClientRects().length).map(frame => frame.dataset.frame)");
        Assert.Equal(["0"], shown.Distinct());
        Assert.NotEmpty(await TextsAsync(page, "[aria-label=Pressure] [data-frame='3']"));
        Assert.Equal(["prescribed displacement", "load", "contact surface", "obstacle"], (await TextsAsync(page, ".key li")).Select(text => text[1..]));
    }

    private static Task<string[]> TextsAsync(IPage page, string selector) =>
        page.EvaluateFunctionAsync<string[]>("selector => [...document.querySelectorAll(selector)].map(element => element.textContent)", selector);

    private static Task SettleAsync(IPage page) => page.EvaluateExpressionAsync("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))");

    /// <summary>The share of the first picture that the body covers, and a hash of its colours.</summary>
    private static async Task<(double Cover, double Hash)> PictureAsync(IPage page)
    {
        await SettleAsync(page);
        var figures = await page.EvaluateFunctionAsync<double[]>("""
            () => {
              const canvas = document.querySelector('canvas');
              const pixels = new Int32Array(canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.buffer).filter(pixel => pixel >>> 24 === 255);
              return [pixels.length / canvas.width / canvas.height, pixels.reduce((hash, pixel) => (31 * hash + pixel) | 0, 0)];
            }
            """);
        return (figures[0], figures[1]);
    }

    /// <summary>Opens a report, and checks that it ran without errors and asked for nothing but itself.</summary>
    private async Task<IPage> OpenAsync(string path)
    {
        var browser = await shared.GetAsync();
        browser.Requests.Clear();
        var page = await browser.OpenAsync(path, height: 1000);
        Assert.Empty(browser.Errors);
        Assert.Equal([new Uri(path).AbsoluteUri], browser.Requests.Where(address => !address.StartsWith("data:", StringComparison.Ordinal)));
        return page;
    }
}
