using Hemivar.Analysis.Studies;
using Hemivar.Analysis.Uniqueness;
using Hemivar.Cases;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Meshes.Refining;
using Hemivar.Messages;
using Hemivar.Solver;

namespace Hemivar.Runs.Studies;

/// <summary>
/// A valid study: its case, its meshes and its values of ε. Making it finds the mistakes that can be found without solving.
/// </summary>
public sealed class StudySetup
{
    private const int DefaultReferenceLevels = 2;

    /// <summary>Four values of k, so that the fit of the last three leaves out the case's own, which is often coarse.</summary>
    private const int DefaultStepLevels = 4;

    /// <summary>The steps of the reference for each of the case's: with k, k/8 and k/16.</summary>
    private const int StepsOfReference = 1 + 8 + 16;

    /// <summary>Unless it is asked for, a study in k is left out where it would be this many times the usual work.</summary>
    private const int MostExcessOfWork = 10;

    private readonly Dictionary<int, Problem> problems = [];

    public StudySetup(StudyRequest request, Surroundings surroundings)
    {
        RequireConsistent(request);
        Case = Case.Load(request.Meshes.Count == 0 ? request.Case : request.Case with { Mesh = request.Meshes[0] }, surroundings);
        (string Path, Mesh Mesh)[] given =
        [
            .. request.Meshes.Skip(1).Select(path => (Path: path, Mesh: Case.ReadMesh(path)))
            .Prepend((Path: Case.File.MeshPath, Case.Mesh))
                .OrderBy(entry => entry.Mesh.Nodes.Length),
        ];
        MeshNames = [.. given.Select(entry => Path.GetFileName(entry.Path))];
        RequireOneBody(given, surroundings.Terminal);
        var ladder = new MeshLadder([.. given.Select(entry => entry.Mesh)]);
        for (var level = 0; level < given.Length; level++)
        {
            problems[level] = given[level].Mesh == Case.Mesh ? Case.Problem : Case.Build(given[level].Mesh);
            Case.Run(() => new Simulation(problems[level])).Dispose();
        }

        if (Case.Problem.Exact is not null && request.ReferenceLevels is not null)
        {
            surroundings.Terminal.Warn(
                "--reference-levels is not used: the case has 'exact', and errors are measured against that.");
        }

        var referenceLevels = request.ReferenceLevels ?? DefaultReferenceLevels;
        var aboveFinest = Case.Problem.Exact is null ? referenceLevels : 0;
        var askedLevels = request.Meshes.Count > 0 ? given.Length : request.Levels;
        var leastHalvings = (askedLevels ?? 2) - given.Length + aboveFinest;
        var stepLevels = StepLevels(request, given[^1].Mesh, leastHalvings, surroundings.Terminal);
        var levelCount = askedLevels ?? DefaultLevels(aboveFinest, stepLevels > 1);
        Plan = new(
            problems[0],
            ladder,
            levelCount,
            Paths(request.Epsilons.Count > 0 ? request.Epsilons : DefaultEpsilons()),
            referenceLevels)
        {
            StepLevels = stepLevels,
        };
        RequireRoom();
        foreach (var rung in Enumerable.Range(0, levelCount))
        {
            surroundings.Terminal.Progress($"level {rung}: making the mesh");
            Plan.EpsilonsOn(rung);
        }
    }

    public Case Case { get; }

    public StudyPlan Plan { get; }

    /// <summary>The files of the meshes that were given, coarsest first.</summary>
    public IReadOnlyList<string> MeshNames { get; }

    public Problem ProblemOn(int rung) =>
        problems.TryGetValue(rung, out var problem) ? problem : problems[rung] = Case.Build(Plan.Meshes[rung]);

    /// <summary>"level 2", or "reference".</summary>
    public string NameOf(int rung) => rung < Plan.LevelCount ? $"level {rung}" : "reference";

    /// <summary>"level 2, ε = 0.001", or "level 2, k = 0.05" if the steps are not the case's own.</summary>
    public string NameOf(StudySolve solve) => solve.Halvings == 0
        ? $"{NameOf(solve.Rung)}, ε = {Numbers.Short(solve.Epsilon)}"
        : $"{NameOf(solve.Rung)}, k = {Numbers.Short(Plan.Problem.Steps!.Longest / (1 << solve.Halvings))}";

    private static void RequireConsistent(StudyRequest request)
    {
        if (request.Meshes.Count > 0 && request.Case.Mesh is not null)
        {
            throw new InputException(
                new Location("--mesh"), "--meshes already names the meshes.", "Leave out --mesh, or add its file to --meshes.");
        }

        if (request.Meshes.Count > 0 && request.Levels is { } levels && levels != request.Meshes.Count)
        {
            throw new InputException(
                new Location("--levels"), $"The {request.Meshes.Count} files of --meshes are the levels.", "Leave out --levels.");
        }

        if (request.Epsilons.Contains("") || request.Meshes.Contains(""))
        {
            throw new InputException(
                new Location(request.Meshes.Contains("") ? "--meshes" : "--epsilon"), "The list has an empty entry.",
                "Put one comma between entries, and no spaces.");
        }
    }

    private static void RequireOneBody((string Path, Mesh Mesh)[] given, Terminal terminal)
    {
        var box = BoundingBox.Around(given[^1].Mesh.Nodes);
        foreach (var (coarse, fine) in given.Zip(given.Skip(1)))
        {
            var own = BoundingBox.Around(coarse.Mesh.Nodes);
            if (coarse.Mesh.Dimension != fine.Mesh.Dimension
                || (own.Low - box.Low).Length + (own.High - box.High).Length > 0.2 * box.Extent.Length)
            {
                throw new InputException(
                    new Location("--meshes"), $"'{coarse.Path}' and '{given[^1].Path}' are not meshes of one body.",
                    "Make them all from one geometry, with different cell sizes.");
            }

            if (!(fine.Mesh.LargestCellDiameter < 0.99 * coarse.Mesh.LargestCellDiameter))
            {
                terminal.Warn(
                    $"The largest cell of '{fine.Path}' is no smaller than that of '{coarse.Path}'. That size is h, "
                    + "so orders in h say little here.");
            }
        }
    }

    private void RequireRoom()
    {
        try
        {
            Refinement.CheckSize(Plan.Meshes.Given[^1], Plan.Rungs.Max() + 1 - Plan.Meshes.Given.Count);
        }
        catch (MeshException tooLarge)
        {
            throw new InputException(
                $"The study's finest mesh is too large. {tooLarge.Cause}",
                Plan.ReferenceRung is null
                    ? "Use fewer --levels, or a coarser mesh."
                    : "Use fewer --levels or --reference-levels, or a coarser mesh.");
        }
    }

    private EpsilonPath[] Paths(IEnumerable<string> texts)
    {
        var mistakes = new Mistakes();
        var formulas = texts.Distinct()
            .Select(text => (Text: text, Formula: mistakes.Try(() => Case.ParseEpsilon(text, new("--epsilon"))))).ToList();
        mistakes.ThrowIfAny();
        return
        [
            .. formulas.Select(entry =>
                new EpsilonPath(entry.Text, entry.Formula!.IsConstant, mesh => Case.EpsilonOn(entry.Formula, mesh))),
        ];
    }

    // The unknowns of a reference that takes about a minute for all the steps of a study in k.
    private double UnknownsForSteps() => (Case.Mesh.Dimension == 2 ? 5e7 : 1e7) / StepsOfReference / Case.Problem.Steps!.Count;

    private int StepLevels(StudyRequest request, Mesh finest, int halvingsToReference, Terminal terminal)
    {
        if (Case.Problem.Steps is null)
        {
            return request.StepLevels is null or 1
                ? 1
                : throw new InputException(
                    new Location("--step-levels"), "The case has no steps to refine.",
                    "Give it 'steps', or leave out the option.");
        }

        var unknowns = finest.Nodes.Length * finest.Dimension * Math.Pow(2, finest.Dimension * halvingsToReference);
        if (request.StepLevels is null && unknowns > MostExcessOfWork * UnknownsForSteps())
        {
            terminal.Warn(
                "The error due to the steps is not measured, as that would take long on these meshes. "
                + $"Ask for it with --step-levels {DefaultStepLevels}, or use fewer levels.");
            return 1;
        }

        return request.StepLevels ?? DefaultStepLevels;
    }

    // From 2 to 5: as many as keep the finest solve to a size that takes seconds.
    private int DefaultLevels(int referenceLevels, bool refinesSteps)
    {
        var mesh = Case.Mesh;
        var mostUnknowns = Math.Min(mesh.Dimension == 2 ? 500_000 : 300_000, refinesSteps ? UnknownsForSteps() : double.MaxValue);
        var halvings = Math.Log2(mostUnknowns / (mesh.Nodes.Length * mesh.Dimension)) / mesh.Dimension;
        return Math.Clamp((int)Math.Floor(halvings) + 1 - referenceLevels, 2, 5);
    }

    // The penalty is a spring of compliance ε. It matches the body at ε = size / modulus, and a cell at ε = h / modulus.
    private string[] DefaultEpsilons()
    {
        if (!StudyNotes.HasPenalty(Case.Problem))
        {
            return ["0"];
        }

        var modulus = Case.Run(() => UniquenessCheck.Monotonicity(Case.Problem)) is > 0 and var least ? least : 1;
        var (size, h) = (BoundingBox.Around(Case.Mesh.Nodes).Extent.Length, problems[0].Mesh.LargestCellDiameter);
        return
        [
            .. Enumerable.Range(0, 4).Select(decade => Round(size / modulus, -decade)), "0",
            $"{Round(Math.Sqrt(h) / modulus, 0)}*sqrt(h)", $"{Round(1 / modulus, 0)}*h", $"{Round(1 / (h * modulus), 0)}*h^2",
        ];

        static string Round(double value, int shift) => Numbers.Short(Math.Pow(10, Math.Round(Math.Log10(value)) + shift));
    }
}
