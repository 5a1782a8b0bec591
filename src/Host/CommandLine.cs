using System.CommandLine;
using System.CommandLine.Help;
using System.Text.Json.Nodes;
using Hemivar.Cases;
using Hemivar.Host.Lab;
using Hemivar.Host.Options;
using Hemivar.Messages;
using Hemivar.Numerics;

namespace Hemivar.Host;

/// <summary>Parses a command line, runs the command, and turns whatever it throws into a message and an exit code.</summary>
internal static class CommandLine
{
    public static int Run(
        string[] arguments, Terminal terminal, Func<string, string?> environment, CancellationToken cancellation)
    {
        terminal.WantsJson = arguments.Contains("--json");
        try
        {
            var global = new GlobalOptions();
            var version = new Option<bool>("--version") { Description = "Show the version." };
            var root = new Command("hemivar", "Solves contact problems posed as variational-hemivariational inequalities.")
            {
                new HelpOption("--help", "-h", "-?"),
                version,
            };
            global.AddTo(root);
            foreach (var command in CommandList.Create())
            {
                root.Subcommands.Add(command);
            }

            // A file's name may start with @, so that is no sign of a response file.
            var parsed = root.Parse(arguments.Length == 0 ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null });
            if (parsed.GetResult(version) is { Implicit: false })
            {
                terminal.Line(Product.Version);
                terminal.Document(new JsonObject { ["version"] = Product.Version });
                return ExitCode.Done;
            }

            if (parsed.Action is HelpAction)
            {
                return ShowHelp(parsed, terminal);
            }

            UsageMistakes.ThrowIfAny(parsed);
            terminal.WantsJson = parsed.GetValue(global.Json);
            terminal.ProgressStyle = parsed.GetValue(global.Progress) switch
            {
                "lines" => ProgressStyle.Lines,
                "none" => ProgressStyle.None,
                _ => ProgressStyle.Auto,
            };

            var invocation = new Invocation(parsed, global, terminal, environment, cancellation)
            {
                IsJob = JobGuard.IsJob,
                OnPluginUsed = JobGuard.PluginRecorder(),
            };
            if (invocation.Threads is { } threads)
            {
                Workers.Count = threads;
            }

            return ((CommandAction)parsed.Action!).Run(invocation);
        }
        catch (Exception exception)
        {
            var failure = Failure.Of(exception);
            failure.Report(terminal);
            return failure.Code;
        }
        finally
        {
            terminal.ClearProgress();
        }
    }

    private static int ShowHelp(ParseResult parsed, Terminal terminal)
    {
        using var help = new StringWriter();
        parsed.Invoke(new() { Output = help, Error = help });
        terminal.WantsJson = false;
        terminal.Line(help.ToString().TrimEnd());
        return ExitCode.Done;
    }
}
