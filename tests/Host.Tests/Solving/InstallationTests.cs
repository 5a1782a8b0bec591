using System.Diagnostics;
using Hemivar.Host.Tests.Cases;

namespace Hemivar.Host.Tests.Solving;

/// <summary>The executable as a process.</summary>
public sealed class InstallationTests : IDisposable
{
    private readonly CaseFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_solve_needs_only_its_own_plugins_and_neither_the_compiler_nor_the_server()
    {
        var installation = folder.Scratch.PathOf("installation");
        string[] leftOut = ["Friction", "Microsoft.", "Hemivar.Server", "xunit"];
        var plugins = Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "plugins"), "*", SearchOption.AllDirectories);
        foreach (var file in Directory.GetFiles(AppContext.BaseDirectory).Concat(plugins))
        {
            if (!leftOut.Any(Path.GetFileName(file).StartsWith))
            {
                var copy = Path.Combine(installation, Path.GetRelativePath(AppContext.BaseDirectory, file));
                Directory.CreateDirectory(Path.GetDirectoryName(copy));
                File.Copy(file, copy);
            }
        }

        CommandResult Solve(string text)
        {
            var start = Executable.StartInfo("solve", folder.Scratch.Write("case.yaml", text), "--out", folder.Results);
            start.FileName = Path.Combine(installation, Path.GetFileName(Executable.FileName));
            return CommandResult.Of(start);
        }

        Assert.Empty(Solve(CaseFolder.Full.Replace("- {law: penetration", "# {law: penetration") + "order: 2\nrefine: 1").Succeeds().Error);
        Solve(CaseFolder.Full).Exits(2, "case.yaml:18", "no law 'penetration-friction'", Path.Combine(installation, "plugins"), Executable.Home);
    }

    [Fact]
    public void A_signal_stops_a_solve_and_leaves_only_whole_files()
    {
        var shell = OutsideProgram.Require("sh");
        var path = folder.Scratch.Write("case.yaml", CaseFolder.Full.Replace("pressure: 2", "pressure: 2 * t") + "steps: 100000");
        var start = Executable.StartInfo("solve", path, "--out", folder.Results);
        start.RedirectStandardError = true;
        using var process = Process.Start(start);
        var hasStarted = SpinWait.SpinUntil(() => File.Exists(Path.Combine(folder.Results, "result-step-0002.vtu")), TimeSpan.FromMinutes(1));
        CommandResult.Of(new(shell, ["-c", $"kill -TERM {process.Id}"])).Succeeds();
        var error = process.StandardError.ReadToEnd();
        process.WaitForExit();

        Assert.True(hasStarted, error);
        new CommandResult(process.ExitCode, "", error).Exits(130, "Interrupted");
        string[] kept = ["checkpoint.bin", "incomplete.json", "incomplete.pvd", "steps.csv", "summary.json"];
        Assert.Subset(folder.ResultFiles.ToHashSet(), kept.ToHashSet());
        Assert.All(folder.ResultFiles.Except(kept), name =>
        {
            Assert.Matches(@"^(result|contact)-step-\d+\.vtu$", name);
            Assert.EndsWith("</VTKFile>\n", File.ReadAllText(Path.Combine(folder.Results, name)));
        });
    }
}
