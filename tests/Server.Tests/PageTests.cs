using PuppeteerSharp;
using Browser = Hemivar.Tests.Browser;

namespace Hemivar.Server.Tests;

public sealed class PageTests(SharedLab lab)
{
    private const string Markup = "<img src=x onerror=document.title='owned'><b>bold</b>";

    [Fact]
    public async Task A_member_signs_in_drops_a_case_watches_it_reads_the_report_and_browses_the_laws()
    {
        await using var browser = await Browser.StartAsync();
        using var laptop = new ScratchFolder();
        var member = lab.AddMember();
        var page = await browser.OpenAsync(lab.Url);
        List<string> dialogs = [];
        page.Dialog += async (_, opened) =>
        {
            dialogs.Add(opened.Dialog.Message);
            await opened.Dialog.Accept();
        };

        await SignInAsync(page, member);
        await SubmitAsync(page, laptop);
        await ReadResultsAsync(page, member, laptop);
        await CancelAndDeleteAsync(page, member);
        await BrowseLawsAsync(page);
        await page.ClickAsync("#sign-out");
        await page.WaitForSelectorAsync("#token");

        Assert.Equal(0, await page.EvaluateExpressionAsync<int>("sessionStorage.length + localStorage.length + document.cookie.length"));
        Assert.Equal([$"Delete “{Markup}” and its results?"], dialogs);
        Assert.All(browser.Errors, error => Assert.Matches("status of 40[01]", error));
        Assert.All(browser.Requests, address => Assert.Matches($"^(data:|(blob:)?{lab.Url}/)", address));
    }

    [Fact]
    public async Task A_script_in_a_report_reaches_neither_the_token_nor_the_host()
    {
        await using var browser = await Browser.StartAsync();
        var member = lab.AddMember();
        var job = await member.RunAsync(Sample.Quick());
        File.WriteAllText(Path.Combine(lab.Data, "jobs", job.Id, "results", "report.html"), """
            <p id="found"></p>
            <script>
              const tries = [() => parent.sessionStorage.length, () => sessionStorage.length, () => parent.document.title, () => fetch("/health", { mode: "no-cors" })];
              Promise.allSettled(tries.map(async attempt => attempt())).then(ends => found.textContent = ends.map(end => end.status).join(" "));
            </script>
            """);
        var page = await browser.OpenAsync($"{lab.Url}/#/jobs/{job.Id}");
        await page.TypeAsync("#token", member.Token + "\n");

        var report = await (await page.WaitForSelectorAsync("#report")).ContentFrameAsync();

        Assert.Equal("rejected rejected rejected rejected", await ShowsAsync(report, "#found", " "));
    }

    [Fact]
    public async Task Doubts_stand_first_a_law_is_offered_and_approved_and_jobs_are_deleted_together()
    {
        await using var browser = await Browser.StartAsync();
        using var laptop = new ScratchFolder();
        var admin = lab.AddMember(admin: true);
        var page = await browser.OpenAsync(lab.Url);
        page.Dialog += async (_, opened) => await opened.Dialog.Accept();
        async Task ClickAsync(string selector) => await (await page.WaitForSelectorAsync(selector)).ClickAsync();

        await page.TypeAsync("#token", admin.Token + "\n");
        await (await page.WaitForSelectorAsync("#files"))
            .UploadFileAsync(laptop.Write("heavy.yaml", Sample.Case), laptop.Write("square.msh", Sample.Mesh));
        await page.TypeAsync("[name=set]", "load=300");
        await ClickAsync("#more summary");
        await ClickAsync("[name=strict]");
        await ClickAsync("[name=no-report]");
        await Browser.CaptureAsync(page, "lab-options");
        await ClickAsync("#submit");
        await ShowsAsync(page.MainFrame, "main .row + #doubts", "large-strain");
        await ShowsAsync(page.MainFrame, ".badge", "failed --strict");
        await page.WaitForSelectorAsync("#archive");
        await Browser.CaptureAsync(page, "lab-doubt");

        await ClickAsync("#to-offers");
        var source = File.ReadAllText(Sample.PathOf("Unruly.cs")) + $"// {Markup}";
        await (await page.WaitForSelectorAsync("#source")).UploadFileAsync(laptop.Write("Glue.cs", source));
        await page.TypeAsync("#note", Markup);
        await Browser.CaptureAsync(page, "lab-offers");
        await ClickAsync("#offer");
        await ShowsAsync(page.MainFrame, "#listing", Markup);
        await AssertNoMarkupAsync(page.MainFrame);
        await Browser.CaptureAsync(page, "lab-offer");
        await ClickAsync("#approve");
        await ShowsAsync(page.MainFrame, ".badge", $"approved for {admin.Name}");

        await ClickAsync("#to-disk");
        await ShowsAsync(page.MainFrame, "#usage", admin.Name);
        await Browser.CaptureAsync(page, "lab-disk");
        await ClickAsync("#delete-many");
        await Eventually.Holds(async () => (await admin.ListAsync($"?owner={admin.Name}")).Count == 0);
        Assert.Empty(browser.Errors);
    }

    /// <summary>Waits until an element has a phrase in its text, and returns the text.</summary>
    private static async Task<string> ShowsAsync(IFrame frame, string selector, string phrase)
    {
        var text = await frame.WaitForFunctionAsync(
            "(selector, phrase) => { const text = document.querySelector(selector)?.textContent; return text?.includes(phrase) && text; }",
            new WaitForFunctionOptions { PollingInterval = 50 }, selector, phrase);
        return await text.JsonValueAsync<string>();
    }

    private static async Task AssertNoMarkupAsync(IFrame frame) => Assert.Null(await frame.QuerySelectorAsync("img[src=x], [onerror]"));

    private static async Task SignInAsync(IPage page, Member member)
    {
        await page.TypeAsync("#token", "hv_wrong\n");
        await ShowsAsync(page.MainFrame, "form .notice", "The token is unknown");
        await Browser.CaptureAsync(page, "lab-sign-in");
        await page.EvaluateExpressionAsync("token.value = ''");
        await page.TypeAsync("#token", member.Token + "\n");
        await ShowsAsync(page.MainFrame, "#jobs", "No jobs yet");
    }

    private async Task SubmitAsync(IPage page, ScratchFolder laptop)
    {
        // The case is chosen in the file dialog and the mesh is dropped. A group's name is markup, and the case looks for its mesh elsewhere.
        var caseText = Sample.That(Misdeed.WaitsWhileHeld).Replace("square.msh", "../meshes/old.msh").Replace("group: bottom", $"group: \"{Markup}\"");
        await (await page.QuerySelectorAsync("#files")).UploadFileAsync(laptop.Write("größe 1.yaml", caseText));
        await page.ClickAsync("#submit");
        await ShowsAsync(page.MainFrame, "#refused", "The mesh is missing");
        await page.EvaluateFunctionAsync(
            """
            text => {
              const dataTransfer = new DataTransfer();
              dataTransfer.items.add(new File([text], "square.msh"));
              document.querySelector(".drop").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
            }
            """,
            Sample.Mesh.Replace("bottom", Markup));
        await page.TypeAsync("[name=name]", Markup);
        await page.TypeAsync("[name=set]", "load=3;");
        await page.TypeAsync("[name=refine]", "two");
        await page.ClickAsync("#submit");
        await ShowsAsync(page.MainFrame, "#refused", "must be a whole number");
        await Browser.CaptureAsync(page, "lab-form");
        await page.EvaluateExpressionAsync("document.querySelector('[name=refine]').value = 2");

        lab.Hold();
        await page.ClickAsync("#submit");
        await ShowsAsync(page.MainFrame, "#log", "reading the mesh");
        await ShowsAsync(page.MainFrame, ".badge", "running");
        await Browser.CaptureAsync(page, "lab-running");
        lab.Release();
    }

    private static async Task ReadResultsAsync(IPage page, Member member, ScratchFolder laptop)
    {
        await ShowsAsync(page.MainFrame, "#output", Markup);
        await ShowsAsync(page.MainFrame, "dl", "größe 1.yaml");
        Assert.Equal(Markup, await ShowsAsync(page.MainFrame, "h1", ""));
        var report = await (await page.WaitForSelectorAsync("#report")).ContentFrameAsync();
        await ShowsAsync(report, "main", Markup);
        await page.WaitForFunctionAsync("() => report.offsetHeight > 1000");
        await Task.WhenAll(AssertNoMarkupAsync(page.MainFrame), AssertNoMarkupAsync(report));
        await Browser.CaptureAsync(page, "lab-done");

        await report.EvaluateExpressionAsync("document.querySelector('nav a:last-child').click()");
        await page.WaitForFunctionAsync("() => scrollY > 1000");

        var job = await member.SolvesAsync((await member.ListAsync()).Single(), load: 3);
        await page.Client.SendAsync("Browser.setDownloadBehavior", new { behavior = "allow", downloadPath = laptop.Root });
        await page.ClickAsync("button[name='result.vtu']");
        await Eventually.Holds(() => new FileInfo(laptop.PathOf("result.vtu")) is { Exists: true, Length: > 0 });
        Assert.Equal(await member.Http.GetByteArrayAsync($"jobs/{job.Id}/files/result.vtu"), File.ReadAllBytes(laptop.PathOf("result.vtu")));
    }

    private static async Task CancelAndDeleteAsync(IPage page, Member member)
    {
        var failed = await member.RunAsync(Sample.Quick(Sample.Case.Replace("group: top", $"group: \"{Markup}\""), "name=mistaken"));
        var endless = await member.SubmitAsync(Sample.Quick(Sample.That(Misdeed.NeverEnds), "name=endless"));
        await page.EvaluateExpressionAsync($"location.hash = '#/jobs/{failed.Id}'");
        await ShowsAsync(page.MainFrame, "#remarks", Markup);
        await AssertNoMarkupAsync(page.MainFrame);
        await Browser.CaptureAsync(page, "lab-failed");

        await page.ClickAsync("#to-jobs");
        await ShowsAsync(page.MainFrame, "#jobs", Markup);
        await AssertNoMarkupAsync(page.MainFrame);
        await Browser.CaptureAsync(page, "lab-jobs");
        await page.EvaluateExpressionAsync("document.querySelector('.cancel').click()");
        await ShowsAsync(page.MainFrame, "#jobs", "cancelled");
        await page.EvaluateExpressionAsync("document.querySelector('tr:last-child .delete').click()");
        await page.WaitForFunctionAsync("() => document.querySelectorAll('#jobs tbody tr').length === 2");
        Assert.Equal([(endless.Id, JobState.Cancelled), (failed.Id, JobState.Failed)], (await member.ListAsync()).Select(job => (job.Id, job.State)));
    }

    private static async Task BrowseLawsAsync(IPage page)
    {
        await page.ClickAsync("#to-laws");
        await ShowsAsync(page.MainFrame, "main", "<b>for tests</b>");
        await page.WaitForFunctionAsync("() => [...document.querySelectorAll('.law')].every(law => law.querySelector('img')?.naturalWidth > 0)");
        await Browser.CaptureAsync(page, "lab-laws");
        await page.TypeAsync("#filter", "unruly");
        Assert.Single(await page.QuerySelectorAllAsync(".law"));
    }
}
