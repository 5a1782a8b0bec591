using Hemivar.Analysis.Adaptivity;
using Hemivar.Cases;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Meshes.Gmsh;
using Hemivar.Messages;
using Hemivar.Reports.Results;
using Hemivar.Solver.Solutions;

namespace Hemivar.Runs.Solving;

/// <summary>Adapts the mesh of a case, for a solve or a study.</summary>
internal static class AdaptiveRun
{
    /// <summary>Runs the rounds; null if the case asks for none.</summary>
    public static AdaptedSolve? Solve(Case loaded, Surroundings surroundings, Action<Solution>? onRound = null)
    {
        if (loaded.Adapt is not { } goal)
        {
            return null;
        }

        var adaptation = new Adaptation(mesh => Pose(loaded, mesh), goal.Tolerance, goal.MostUnknowns)
        {
            OptionsOf = round => SolveProgress.Options(surroundings, $"round {round}: ", loaded.Problem.Steps?.Count),
            OnRound = onRound,
        };
        var adapted = adaptation.Run(loaded.UncutMesh, loaded.Problem);
        foreach (var warning in adapted.Mesh.Warnings.Except(loaded.UncutMesh.Warnings).TakeLast(1))
        {
            surroundings.Terminal.Warn(warning);
        }

        return adapted;
    }

    /// <summary>Writes the final mesh as the case's own file would have it: in its units, and not cut.</summary>
    public static void WriteMesh(Case loaded, AdaptedSolve adapted, ResultFolder folder) =>
        folder.Write(ResultNames.AdaptedMesh, stream => GmshWriter.Write(stream, adapted.Mesh, loaded.Scale));

    public static void Print(Terminal terminal, Case loaded, AdaptedSolve adapted, ResultFolder folder)
    {
        var options = $"--mesh {folder.PathOf(ResultNames.AdaptedMesh)}"
            + (loaded.Refinements > 0 ? " --refine 0" : "")
            + (adapted.Solution.Epsilon < loaded.Problem.Epsilon ? $" --epsilon {adapted.Solution.Epsilon:R}" : "");
        terminal.Line(AdaptText.Outcome(adapted));
        terminal.Table(AdaptText.Rows(adapted).Prepend(AdaptText.Headers), "  ");
        terminal.Line($"To solve on the final mesh again, add: {options}");
        terminal.Line();
    }

    // A 'where' that ends inside a cell picks other elements of a finer mesh, which may then leave some without a material.
    private static Problem Pose(Case loaded, Mesh mesh)
    {
        try
        {
            return loaded.Build(mesh);
        }
        catch (InputException misfit)
        {
            throw new MeshException(misfit.Mistakes[0].Cause, misfit.Mistakes[0].Remedy);
        }
    }
}
