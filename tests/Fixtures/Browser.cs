using System.Collections.Concurrent;
using PuppeteerSharp;

namespace Hemivar.Tests;

/// <summary>The system's Chromium, headless. A test that starts it is skipped where there is none.</summary>
internal sealed class Browser : IAsyncDisposable
{
    private readonly IBrowser chromium;

    private Browser(IBrowser chromium) => this.chromium = chromium;

    /// <summary>Uncaught exceptions and console errors of the pages opened so far.</summary>
    public ConcurrentQueue<string> Errors { get; } = new();

    /// <summary>Every address that those pages asked for, so that a test can show they work offline.</summary>
    public ConcurrentQueue<string> Requests { get; } = new();

    public static async Task<Browser> StartAsync()
    {
        List<string> flags = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"];
        if (Environment.IsPrivilegedProcess)
        {
            // Chromium refuses to start as root with its sandbox on.
            flags.Add("--no-sandbox");
        }

        var options = new LaunchOptions { Headless = true, ExecutablePath = OutsideProgram.Require("chromium"), Args = [.. flags], Timeout = 120_000 };
        return new Browser(await Puppeteer.LaunchAsync(options));
    }

    /// <summary>Opens an http address, or a file by its full path, and waits until it has loaded.</summary>
    public async Task<IPage> OpenAsync(string address, int width = 1200, int height = 800)
    {
        var page = await chromium.NewPageAsync();
        page.DefaultTimeout = page.DefaultNavigationTimeout = 120_000;
        page.PageError += (_, error) => Errors.Enqueue(error.Message);
        page.Request += (_, sent) => Requests.Enqueue(sent.Request.Url);
        page.Console += (_, written) =>
        {
            if (written.Message.Type == ConsoleType.Error)
            {
                Errors.Enqueue(written.Message.Text);
            }
        };
        await page.SetViewportAsync(new ViewPortOptions { Width = width, Height = height });
        await page.GoToAsync(new Uri(address).AbsoluteUri);
        return page;
    }

    /// <summary>Saves NAME.png in the folder that HEMIVAR_SCREENSHOTS names; does nothing when that is not set.</summary>
    public static async Task CaptureAsync(IPage page, string name)
    {
        if (Environment.GetEnvironmentVariable("HEMIVAR_SCREENSHOTS") is { Length: > 0 } folder)
        {
            Directory.CreateDirectory(folder);
            await page.ScreenshotAsync(Path.Combine(folder, name + ".png"), new ScreenshotOptions { FullPage = true });
        }
    }

    public ValueTask DisposeAsync() => chromium.DisposeAsync();
}
