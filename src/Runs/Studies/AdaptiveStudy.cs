using System.Text.Json.Nodes;
using Hemivar.Analysis.Adaptivity;
using Hemivar.Analysis.Studies;
using Hemivar.Cases;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Messages;
using Hemivar.Reports.Pages;
using Hemivar.Reports.Plots;
using Hemivar.Reports.Results;
using Hemivar.Runs.Solving;

namespace Hemivar.Runs.Studies;

/// <summary>The rounds of an adaptation, set against the uniform levels of a study.</summary>
/// <param name="Adapted">The adaptation.</param>
/// <param name="Errors">The true relative error of each round, in the V-norm.</param>
/// <param name="Uniform">The unknowns and the relative error due to h of each level.</param>
public sealed record AdaptiveStudy(AdaptedSolve Adapted, double[] Errors, (double X, double Y)[] Uniform)
{
    public string Sentence =>
        $"{AdaptText.Outcome(Adapted)} In (unknowns)^(-1/{Mesh.Dimension}) "
        + $"its order is {Cell.Order(OrderOf(Adaptive)).Text}, and that of uniform refinement {Cell.Order(OrderOf(Uniform)).Text}."
        + (Adapted.Solution.Error is null
            ? " Its reference is the final mesh refined once, whose own estimated error is added."
            : "");

    public StudyTable Table => new(
        "adaptive", "The relative error of adaptive refinement", @"\|u_h^\varepsilon - u\|_V / \|u\|_V")
    {
        Head = [["round", "unknowns", Cell.Epsilon, "estimate", "error", "estimate / error"]],
        Body =
        [
            .. Adapted.Rounds.Select((round, index) => new[]
            {
                Cell.Count(index + 1), Cell.Count(round.Unknowns), Cell.Number(round.Epsilon),
                Cell.Error(round.Estimate.Relative), Cell.Error(Errors[index]), Cell.Order(round.Estimate.Relative / Errors[index]),
            }),
        ],
        IsHeadline = true,
    };

    public Figure Figure => AdaptPlot.Of(
        Adapted.Rounds, Adapted.Tolerance, Mesh, SeriesOf("adaptive", Adaptive), SeriesOf("uniform, ε = 0", Uniform));

    private Mesh Mesh => Adapted.Mesh;

    private (double X, double Y)[] Adaptive =>
        [.. Adapted.Rounds.Select((round, index) => ((double)round.Unknowns, Errors[index]))];

    /// <summary>Adapts the case's mesh, in this process. Null if the case does not ask for that, or has no solution.</summary>
    public static AdaptiveStudy? Run(Case loaded, StudyResult result, Surroundings surroundings)
    {
        var errors = new AdaptiveErrors();
        var adapted = loaded.Run(() => AdaptiveRun.Solve(loaded, surroundings, errors.Add));
        adapted?.Simulation.Dispose();
        if (adapted is { IsReached: false })
        {
            surroundings.Terminal.Warn(AdaptText.Outcome(adapted));
        }

        if (adapted is not { Rounds.Count: > 0 })
        {
            return null;
        }

        var uniform = result.AlongLevels(level => level.MeshPart, Norm.V)
            .Select((point, level) => ((double)result.Levels[level].Dofs, point.Y / result.Reference.Norms.V));
        return new(adapted, Measure(loaded, adapted, errors, surroundings), [.. uniform]);
    }

    /// <summary>The "adapt" of study.json.</summary>
    public JsonObject ToJson()
    {
        var document = AdaptText.ToJson(Adapted);
        foreach (var (round, error) in document["rounds"]!.AsArray().Zip(Errors))
        {
            round!["error"] = error;
        }

        (document["order"], document["uniform_order"]) = (OrderOf(Adaptive), OrderOf(Uniform));
        return document;
    }

    private static double[] Measure(Case loaded, AdaptedSolve adapted, AdaptiveErrors errors, Surroundings surroundings)
    {
        try
        {
            var options = SolveProgress.Options(surroundings, "adaptive reference: ", loaded.Problem.Steps?.Count);
            return errors.Measure(adapted, loaded.Build, options);
        }
        catch (Exception refusal) when (refusal is MeshException or ProblemException or InputException)
        {
            surroundings.Terminal.Warn($"The adaptive rounds have no reference. {Failure.Of(refusal).Mistakes[0].Cause}");
            return [.. adapted.Rounds.Select(_ => double.NaN)];
        }
    }

    private static Series SeriesOf(string name, (double X, double Y)[] points) =>
        new(name, Array.ConvertAll(points, point => new PlotPoint(point.X, point.Y)));

    private double OrderOf((double X, double Y)[] errors) =>
        Order.Fit(errors.Select(point => (Math.Pow(point.X, -1.0 / Mesh.Dimension), point.Y)));
}
