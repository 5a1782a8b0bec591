using System.CommandLine;
using Hemivar.Cases;

namespace Hemivar.Host.Options;

/// <summary>The argument and the options of every command that takes a case.</summary>
/// <param name="withEpsilon">False for a command that gives --epsilon a meaning of its own.</param>
internal sealed class CaseOptions(bool withEpsilon = true)
{
    public const string LinearSolverName = "--linear-solver";

    public Argument<string> Case { get; } = new("CASE") { Description = "The case file, in YAML." };

    public Option<string> Mesh { get; } = new("--mesh")
    {
        Description = "Use this mesh instead of the case's.",
        HelpName = "FILE",
    };

    public Option<string> Refine { get; } = new("--refine")
    {
        Description = "Refine the mesh N times, instead of as the case says.",
        HelpName = "N",
    };

    public Option<string> Epsilon { get; } = new("--epsilon")
    {
        Description = "The penalty parameter: 0, a number, or a formula in h.",
        HelpName = "E",
    };

    public Option<string> Adapt { get; } = new("--adapt")
    {
        Description = "Adapt the mesh and ε until the estimated relative error is below this, such as 0.02.",
        HelpName = "TOLERANCE",
    };

    public Option<string[]> Settings { get; } = new("--set")
    {
        Description = "Change one of the case's parameters. May be repeated.",
        HelpName = "NAME=VALUE",
    };

    public Option<bool> RunGmsh { get; } = MeshArgument.RunGmshOption();

    public Option<string> LinearSolver { get; } = new Option<string>(LinearSolverName)
    {
        Description = "Use this solver for the linear systems, instead of the one that promises to be quicker.",
    }.AcceptOnlyFromAmong("direct", "multigrid");

    public void AddTo(Command command)
    {
        command.Add(Case);
        command.Add(Mesh);
        command.Add(Refine);
        if (withEpsilon)
        {
            command.Add(Epsilon);
        }

        command.Add(Adapt);
        command.Add(Settings);
        command.Add(RunGmsh);
        command.Add(LinearSolver);
    }

    public CaseRequest Read(Invocation invocation) => new(invocation.Get(Case))
    {
        Mesh = invocation.Get(Mesh),
        Refine = invocation.WholeNumber(Refine, 0, MeshPreparation.MostRefinements),
        Epsilon = withEpsilon ? invocation.Get(Epsilon) : null,
        Adapt = invocation.Get(Adapt),
        Settings = invocation.Get(Settings) ?? [],
        RunGmsh = invocation.Get(RunGmsh),
    };
}
