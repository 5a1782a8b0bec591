using Hemivar.Analysis.Estimates;
using Hemivar.Contracts;
using Hemivar.Messages;
using Hemivar.Reports.Results;
using Hemivar.Solver.Solutions;

namespace Hemivar.Runs.Solving;

/// <summary>The short summary that a person reads at the end of a solve.</summary>
public static class SolveOutline
{
    public static void Print(Terminal terminal, string name, Solution solution, ErrorEstimate estimate, double seconds)
    {
        var steps = solution.Problem.Steps is { } loading ? $"{Spelling.Counted(loading.Count, "step")}, " : "";
        terminal.Line(
            $"Solved {name}: {solution.Displacement.Length:N0} unknowns, "
            + $"{steps}{Spelling.Counted(solution.History.Count, "iteration")}, "
            + $"residual {solution.Residual:0.0e+0}, {seconds:0.00} s");
        terminal.Line();
        terminal.Table(Rows(solution, estimate), "  ");
        terminal.Line();
    }

    public static void PrintFiles(Terminal terminal, ResultFolder folder) =>
        PrintFiles(terminal, folder.Path, folder.Files, folder.Figures.Count);

    /// <summary>Says where the files are, in a few short lines: those of which there are many as a count.</summary>
    public static void PrintFiles(Terminal terminal, string folder, IReadOnlyList<string> files, int figureFiles)
    {
        var kinds = files.ToLookup(file =>
            file.Contains("-step-", StringComparison.Ordinal) ? "step file"
            : file.Contains("-solution-", StringComparison.Ordinal) ? "solution file"
            : file.EndsWith(".svg", StringComparison.Ordinal) ? "SVG file"
            : "");
        var counts = kinds.Where(kind => kind.Key.Length > 0).Select(kind => Spelling.Counted(kind.Count(), kind.Key)).ToList();
        terminal.Line($"Wrote to {folder}:");
        terminal.Paragraph(string.Join(", ", kinds[""]), "  ");
        if (counts.Count > 0)
        {
            terminal.Line($"  {string.Join(", ", counts)}");
        }

        if (figureFiles > 0)
        {
            var plots = Spelling.Counted(figureFiles / 2, "plot");
            terminal.Line($"  {FigureFiles.Folder}/ with {plots} for a paper, as SVG and for LaTeX");
        }
    }

    private static IEnumerable<string[]> Rows(Solution solution, ErrorEstimate estimate)
    {
        var dimension = solution.Problem.Mesh.Dimension;
        string Force(Vector3D force) => $"force {Vector(force, dimension, solution.SizeOfForces)}";

        yield return ["displacement", $"at most {Number(solution.MaxDisplacement)}, V-norm {Number(solution.NormV)}"];
        yield return ["von Mises", $"at most {Number(solution.MaxVonMises)}"];
        foreach (var state in solution.MaterialStates.Where(state => state.Components == 1))
        {
            yield return [state.Name, $"from {Number(state.Min)} to {Number(state.Max)}"];
        }

        yield return ["estimated error", EstimateText.Line(estimate)];
        if (solution.Error is { } error)
        {
            yield return ["error", $"{Number(error.V)} in the V-norm, {Number(error.L2)} in L2"];
        }

        if (solution.Problem.Loads.Count > 0)
        {
            yield return ["loads", Force(solution.LoadForce)];
        }

        foreach (var support in solution.Supports)
        {
            yield return [$"support {support.Name}", Force(support.Force)];
        }

        foreach (var contact in solution.Contacts)
        {
            yield return [$"contact {contact.Group.Name}", $"{Force(contact.Force)}, {Peaks(contact, solution.Epsilon)}"];
            yield return ["", $"{ContactStates.Describe(contact)}; area {Number(contact.Area)}"];
            if (contact is { Group.Obstacle.Moves: true, ObstacleDisplacement: { } moved })
            {
                yield return ["", $"obstacle moved by {Vector(moved, dimension, moved.Length)}"];
            }
        }

        foreach (var probe in solution.Probes)
        {
            var displacement = Vector(probe.Displacement, dimension, solution.MaxDisplacement);
            yield return [$"probe {probe.Name}", $"displacement {displacement}, von Mises {Number(probe.VonMises)}"];
        }
    }

    // A tension below the solver's tolerance is rounding, and a bond that is pulled everywhere has no pressure to show.
    private static string Peaks(ContactResult contact, double epsilon)
    {
        var isPulled = contact.MinPressure < -Solution.Tolerance * Math.Abs(contact.MaxPressure);
        string?[] parts =
        [
            contact.MaxPressure > 0 || !isPulled ? $"pressure at most {Number(contact.MaxPressure)}" : null,
            isPulled ? $"adhesion at most {Number(-contact.MinPressure)}" : null,
            epsilon > 0 ? $"violation at most {Number(contact.MaxViolation)}" : null,
        ];
        return string.Join(", ", parts.OfType<string>());
    }

    private static string Number(double value) => $"{value + 0.0:g5}";

    // A component below the solver's tolerance is rounding, and reads better as 0.
    private static string Vector(Vector3D vector, int dimension, double scale)
    {
        var components = Enumerable.Range(0, dimension).Select(axis => vector[axis]);
        return $"({string.Join(", ", components.Select(value => Number(Math.Abs(value) < Solution.Tolerance * scale ? 0 : value)))})";
    }
}
