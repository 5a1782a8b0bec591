using System.CommandLine;
using Hemivar.Host.Options;
using Hemivar.Runs.Solving;

namespace Hemivar.Host.Solving;

/// <summary><c>hemivar solve</c>.</summary>
internal static class SolveCommand
{
    public static Command Create()
    {
        var options = new CaseOptions();
        var output = new Option<string>("--out")
        {
            Description = "The folder for the results; results/<case name> by default.",
            HelpName = "DIR",
        };
        var noReport = new Option<bool>("--no-report") { Description = "Do not write report.html and figures/." };
        var resume = new Option<bool>("--resume")
        {
            Description = "Go on from the last finished step of a run that was stopped.",
        };
        var command = new Command("solve", "Solve a case, and write the results for ParaView.") { output };
        options.AddTo(command);
        var starts = new StartOptions();
        starts.AddTo(command);
        command.Add(resume);
        command.Add(noReport);
        var strict = StrictOption.Create();
        command.Add(strict);
        return command.OnRun(invocation => new SolveRun(invocation, options.Read(invocation))
        {
            OutputFolder = invocation.Get(output),
            Starts = starts.Read(invocation),
            Resumption = invocation.Get(resume) ? Resumption.Asked
                : invocation.IsJob ? Resumption.IfPossible
                : Resumption.Never,
            WritesReport = !invocation.Get(noReport),
            IsStrict = invocation.Get(strict),
        }.Run());
    }
}
