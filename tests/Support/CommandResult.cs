using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;

namespace Hemivar.Tests;

/// <summary>How a command ended, and what it printed.</summary>
internal sealed record CommandResult(int ExitCode, string Output, string Error)
{
    /// <summary>Standard output as a JSON document.</summary>
    public JsonNode Json => JsonNode.Parse(Output);

    /// <summary>Runs a program to its end, or kills it after two minutes.</summary>
    public static CommandResult Of(ProcessStartInfo start)
    {
        (start.RedirectStandardOutput, start.RedirectStandardError) = (true, true);
        (start.StandardOutputEncoding, start.StandardErrorEncoding) = (Encoding.UTF8, Encoding.UTF8);
        using var process = Process.Start(start);
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        if (!process.WaitForExit(TimeSpan.FromMinutes(2)))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{start.FileName} {string.Join(' ', start.ArgumentList)} did not end.");
        }

        return new(process.ExitCode, output.Result, error.Result);
    }

    /// <summary>Asserts exit code 0.</summary>
    public CommandResult Succeeds() => Exits(0);

    /// <summary>Asserts the exit code, that standard error has each of the phrases, and that it has no stack trace.</summary>
    public CommandResult Exits(int code, params string[] phrases)
    {
        Assert.True(ExitCode == code, $"Exit code {ExitCode}, not {code}:\n{Error}\n{Output}");
        Assert.All(phrases, phrase => Assert.True(Error.Contains(phrase, StringComparison.Ordinal), $"No \"{phrase}\" in:\n{Error}"));
        Assert.DoesNotContain("   at ", Error);
        return this;
    }
}
