using System.CommandLine;
using Hemivar.Formulas;
using Hemivar.Host.Options;
using Hemivar.Runs.Studies;

namespace Hemivar.Host.Solving;

/// <summary><c>hemivar study</c>.</summary>
internal static class StudyCommand
{
    private const int MostLevels = 16;
    private const int MostStepLevels = 10;

    public static Command Create()
    {
        var options = new CaseOptions(withEpsilon: false);
        var batch = new BatchOptions();
        var levels = new Option<string>("--levels")
        {
            Description = "The number of nested meshes; by default 2 to 5, as the mesh's size allows.",
            HelpName = "N",
        };
        var epsilons = new Option<string[]>("--epsilon")
        {
            Description = "The penalty parameters: 0, numbers, or formulas in h. By default, values that suit the case.",
            HelpName = "E1,E2,...",
        };
        var meshes = new Option<string[]>("--meshes")
        {
            Description = "Separately made meshes, instead of nested ones.",
            HelpName = "FILE1,FILE2,...",
        };
        var referenceLevels = new Option<string>("--reference-levels")
        {
            Description = "Without 'exact': how many times the finest level is refined for the reference; 2 by default.",
            HelpName = "K",
        };
        var stepLevels = new Option<string>("--step-levels")
        {
            Description = "With 'steps': the number of time steps k, k/2, ... to compare; 4 by default, and 1 for none.",
            HelpName = "N",
        };
        var output = new Option<string>("--out")
        {
            Description = "The folder for the results; results/<case name>-study by default.",
            HelpName = "DIR",
        };
        var noReport = new Option<bool>("--no-report") { Description = "Do not write report.html." };
        var strict = StrictOption.Create();
        var rung = new Option<string>(StudyRequest.RungOption) { Hidden = true };
        var command = new Command(
            "study", "Measure how the error falls with the mesh size h, the penalty parameter ε and the time step k.")
        {
            levels, epsilons, meshes, referenceLevels, stepLevels, output,
        };
        options.AddTo(command);
        command.Add(noReport);
        command.Add(strict);
        batch.AddTo(command);
        command.Add(rung);
        return command.OnRun(invocation =>
        {
            var request = new StudyRequest(options.Read(invocation))
            {
                Levels = invocation.WholeNumber(levels, 1, MostLevels),
                Epsilons = [.. (invocation.Get(epsilons) ?? []).SelectMany(FormulaReader.SplitList)],
                Meshes = [.. (invocation.Get(meshes) ?? []).SelectMany(StudyRequest.SplitPaths)],
                ReferenceLevels = invocation.WholeNumber(referenceLevels, 0, MostLevels),
                StepLevels = invocation.WholeNumber(stepLevels, 1, MostStepLevels),
            };
            var children = batch.Read(invocation);
            var study = new Study(invocation, request, invocation.Get(output)) { IsStrict = invocation.Get(strict) };
            return invocation.WholeNumber(rung, 0, int.MaxValue) is { } only
                ? study.SolveOnly(only)
                : study.Run(children.OnSlurm || batch.HasJobs(invocation) ? children : null, !invocation.Get(noReport));
        });
    }
}
