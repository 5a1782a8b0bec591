using System.Runtime.CompilerServices;
using Hemivar.Analysis.Hypotheses;
using Hemivar.Cases.Files;
using Hemivar.Cases.Sections;
using Hemivar.Cases.Values;
using Hemivar.Formulas;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Messages;
using Hemivar.Plugins;
using Hemivar.Plugins.Loading;
using Hemivar.Solver;

namespace Hemivar.Cases;

/// <summary>A valid case with its mesh and its laws. It can pose its problem again on other meshes.</summary>
public sealed class Case
{
    private readonly Surroundings surroundings;
    private readonly MeshPreparation preparation;
    private readonly Expression epsilon;
    private readonly ConditionalWeakTable<object, Location> origins = [];

    private Case(CaseRequest request, Surroundings surroundings, Mistakes mistakes)
    {
        (Request, this.surroundings) = (request, surroundings);
        Catalog = LawCatalog.Open(surroundings);
        File = new(request, surroundings.ConfinedTo, mistakes);
        Parameters = new(File.Root["parameters"], request.Settings, mistakes, File.Root["steps"] is null ? null : new());

        var reader = new ValueReader(Parameters.Scope, mistakes);
        preparation = new(File.Root, request, reader, surroundings);
        var written = reader.Formula(File.Root["epsilon"], "'epsilon'", Variables.MeshSize);
        epsilon = (request.Epsilon is { } given ? mistakes.Try(() => ParseEpsilon(given, new("--epsilon"))) : written)
            ?? Expression.Constant(0);

        surroundings.Terminal.Progress("reading the mesh");
        UncutMesh = File.MeshPath is null ? null! : mistakes.Try(() => preparation.Read(File.MeshPath, File.MeshLocation))!;
        Problem = Build(UncutMesh, reader);
        if (mistakes.Count == 0 && Adapt is not null && ConcentratedForce.In(Problem) is { } force)
        {
            mistakes.Add(
                OriginOf(force),
                "A force on a point, or on a curve of a solid, has infinite energy, so 'adapt' would refine there without end.",
                "Spread it over the facets that it acts on, or solve without 'adapt'.");
        }

        // A case with rates or memory most likely means the variable. Any other may well mean the parameter, and is only warned.
        if (mistakes.Count == 0 && (HasMemory || (reader.Used & Variables.Past) != Variables.None))
        {
            mistakes.AddRange(Parameters.Scope.Lookalikes.Found);
        }

        if (mistakes.Count == 0)
        {
            WarnOfIdleSettings(reader.Used);
        }
    }

    public CaseRequest Request { get; }

    public CaseFile File { get; }

    public CaseParameters Parameters { get; }

    public LawCatalog Catalog { get; }

    /// <summary>The problem on the case's own mesh.</summary>
    public Problem Problem { get; }

    /// <summary>The case's own mesh, after <c>refine</c>, <c>order</c> and the cuts.</summary>
    public Mesh Mesh => Problem.Mesh;

    /// <summary>The same mesh before the cuts.</summary>
    public Mesh UncutMesh { get; }

    public int Refinements => preparation.Refinements;

    /// <summary>What multiplies the coordinates of the mesh file.</summary>
    public double Scale => preparation.Scale;

    /// <summary>What the case or the command line asks adaptation for, if anything.</summary>
    public AdaptGoal? Adapt => preparation.Adapt;

    /// <summary>What went into the problem besides the case's text, for a report.</summary>
    public IReadOnlyList<(string Label, string Value)> Inputs =>
    [
        ("Mesh",
            Path.GetFileName(File.MeshPath)
                + (Refinements == 0 ? "" : $", refined {(Refinements == 1 ? "once" : $"{Refinements} times")}")),
        .. Request.Epsilon is null ? [] : new[] { ("--epsilon", Request.Epsilon) },
        .. Request.Adapt is null ? [] : new[] { ("--adapt", Request.Adapt) },
        .. Request.Settings.Select(setting => ("--set", setting)),
        .. Catalog.Used.Select(plugin => ("Plugin", $"{plugin.Name} {plugin.Version}")),
    ];

    private bool HasMemory =>
        Problem.Materials.Any(region => region.Law.NeedsSteps) || Problem.Contacts.Any(group => group.NeedsSteps);

    /// <exception cref="InputException">With every mistake that was found in the case and its mesh.</exception>
    public static Case Load(CaseRequest request, Surroundings surroundings)
    {
        var mistakes = new Mistakes();
        var loaded = mistakes.Try(() => new Case(request, surroundings, mistakes));
        mistakes.ThrowIfAny();
        return loaded!;
    }

    /// <summary>The value of a formula for ε on a mesh.</summary>
    /// <exception cref="InputException">It is negative or not finite.</exception>
    public static double EpsilonOn(Expression formula, Mesh? mesh)
    {
        var value = formula.IsConstant ? formula.Value : mesh is null ? 0 : formula.At(default, 0, mesh.LargestCellDiameter);
        return value >= 0
            ? Math.Abs(value)
            : throw new InputException(
                formula.Location,
                $"epsilon cannot be {value:G6}.",
                "Give a positive penalty parameter, or 0 to enforce the constraints exactly.");
    }

    /// <summary>Reads a formula for ε, which may use h and the case's parameters.</summary>
    public Expression ParseEpsilon(string text, Location location) => Parameters.Scope.Parse(text, Variables.MeshSize, location);

    /// <summary>Reads another mesh file, and gives it the case's <c>refine</c>, <c>order</c> and cuts.</summary>
    public Mesh ReadMesh(string path)
    {
        if (surroundings.ConfinedTo is { } folder)
        {
            FilePaths.RequireInside(folder, path, new(path));
        }

        FilePaths.RequireFile(path, "mesh file", null);
        var reader = new ValueReader(Parameters.Scope, new());
        var mesh = CutReader.Apply(File.Root, preparation.Read(path, new(path)), reader);
        reader.Mistakes.ThrowIfAny();
        return mesh;
    }

    /// <summary>The same problem on another mesh.</summary>
    /// <exception cref="InputException">The case does not fit that mesh.</exception>
    public Problem Build(Mesh mesh)
    {
        var reader = new ValueReader(Parameters.Scope, new());
        var problem = Build(mesh, reader);
        reader.Mistakes.ThrowIfAny();
        return problem;
    }

    /// <summary>
    /// Runs work on one of this case's problems, and gives what mechanics objects to its line in the case file.
    /// </summary>
    public T Run<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (ProblemException exception) when (exception is { IsBeyondPrecision: true, Mistakes: [var only] })
        {
            // A material with no stiffness makes the matrix singular just as rounding does, but is a fault of the input.
            throw LimpMaterial.In(Problem) is { } limp
                ? new InputException(
                    OriginOf(limp),
                    $"The body can move without resistance, since the material '{limp.Name}' does not resist every strain.",
                    "Make it stiff under every strain. 'hemivar plugin test' shows where it is not.")
                : new NoSolutionException(only.Cause, only.Remedy);
        }
        catch (ProblemException exception)
        {
            throw new InputException([.. exception.Mistakes.Select(Locate)]);
        }
        catch (LawFaultException exception)
        {
            var source = exception.InnerException is { } thrown && Thrown.Line(thrown) is { } line
                ? $" It was thrown at {line}."
                : "";
            throw new PluginFaultException(OriginOf(exception.Law), exception.Message + source, Failure.PluginRemedy, exception);
        }
    }

    private void WarnOfIdleSettings(Variables used)
    {
        if (Problem.Steps is { Count: > 1 } && !used.HasFlag(Variables.Time) && !HasMemory)
        {
            surroundings.Terminal.Warn(
                $"{File.Root["steps"]!.Location}: No formula uses t, so every step has the full load. To raise a load gradually, "
                + "write it as in \"3 * t\".");
        }

        foreach (var lookalike in Parameters.Scope.Lookalikes.Found)
        {
            surroundings.Terminal.Warn(lookalike.ToString());
        }

        foreach (var name in Parameters.SetInVain)
        {
            surroundings.Terminal.Warn($"No formula of the case uses the parameter '{name}', so setting it changes nothing.");
        }
    }

    private Mistake Locate(ProblemMistake mistake) => new(OriginOf(mistake.Subject), mistake.Cause, mistake.Remedy);

    private Location OriginOf(object? part) =>
        part is not null && origins.TryGetValue(part, out var location) ? location : new(File.Path);

    private Problem Build(Mesh? mesh, ValueReader reader)
    {
        mesh = mesh is null ? null : CutReader.Apply(File.Root, mesh, reader);
        var problem = new ProblemReader(File.Root, mesh, Catalog, reader, origins).Read();
        problem.Clock.Follow(problem.Steps);
        if (mesh is not null && reader.Mistakes.Count > 0)
        {
            // No simulation will be made to find these.
            reader.Mistakes.AddRange(reader.Mistakes.Try(() => Placement.Mistakes(problem))?.Select(Locate) ?? []);
        }

        return reader.Mistakes.Try(() => problem with { Epsilon = EpsilonOn(epsilon, mesh) }) ?? problem;
    }
}
