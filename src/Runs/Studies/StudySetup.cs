using Hemivar.Analysis.Studies;
using Hemivar.Analysis.Uniqueness;
using Hemivar.Cases;
using Hemivar.Mechanics;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Meshes.Refining;
using Hemivar.Messages;

namespace Hemivar.Runs.Studies;

/// <summary>
/// A valid study: its case, its meshes and its values of ε. Making it finds the mistakes that can be found without solving.
/// </summary>
public sealed class StudySetup
{
    private const int DefaultReferenceLevels = 2;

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
        var levelCount = request.Meshes.Count > 0
            ? given.Length
            : request.Levels ?? DefaultLevels(Case.Problem.Exact is null ? referenceLevels : 0);
        Plan = new(
            problems[0],
            ladder,
            levelCount,
            Paths(request.Epsilons.Count > 0 ? request.Epsilons : DefaultEpsilons()),
            referenceLevels);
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

    // From 2 to 5: as many as keep the finest solve to a size that takes seconds.
    private int DefaultLevels(int referenceLevels)
    {
        var mesh = Case.Mesh;
        var halvings = Math.Log2(
            (mesh.Dimension == 2 ? 500_000.0 : 300_000.0) / (mesh.Nodes.Length * mesh.Dimension)) / mesh.Dimension;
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
