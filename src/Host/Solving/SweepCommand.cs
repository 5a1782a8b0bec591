using System.CommandLine;
using Hemivar.Cases;
using Hemivar.Host.Options;
using Hemivar.Runs.Sweeps;

namespace Hemivar.Host.Solving;

/// <summary><c>hemivar sweep</c>.</summary>
internal static class SweepCommand
{
    public static Command Create()
    {
        var (options, batch) = (new CaseOptions(), new BatchOptions());
        (options.Settings.Description, options.Settings.HelpName) =
            ("The values to try for one of the case's parameters. May be repeated.", "NAME=V1,V2,...");
        (options.Epsilon.Description, options.Epsilon.HelpName) =
            ("The penalty parameters to try: 0, numbers, or formulas in h.", "E1,E2,...");
        var output = new Option<string>("--out")
        {
            Description = "The folder for the results; results/<case name>-sweep by default.",
            HelpName = "DIR",
        };
        var noReport = new Option<bool>("--no-report") { Description = "Write no report.html, for the sweep or for its runs." };
        var command = new Command(
            "sweep", "Solve a case for every combination of parameter values, and gather a table and plots.") { output };
        options.AddTo(command);
        command.Add(noReport);
        var strict = StrictOption.Create();
        command.Add(strict);
        batch.AddTo(command);
        return command.OnRun(invocation =>
        {
            var request = options.Read(invocation);
            var runner = batch.Read(invocation);
            var file = CaseFile.Read(request, invocation.ConfinedTo);
            var folder = invocation.Get(output) ?? Sweep.DefaultFolder(file.Name);
            return new Sweep(invocation, file, Grid.Read(request, file), folder, !invocation.Get(noReport))
            {
                IsStrict = invocation.Get(strict),
            }.Run(runner);
        });
    }
}
