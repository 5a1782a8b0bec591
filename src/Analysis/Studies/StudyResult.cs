using Hemivar.Analysis.Doubts;
using Hemivar.Mechanics.Elements;
using Hemivar.Solver.Solutions;

namespace Hemivar.Analysis.Studies;

/// <summary>
/// The errors of a study. With u the reference and u_h⁰ the constrained solution of a level, the error of a run splits as
/// u_h^ε - u = (u_h⁰ - u) + (u_h^ε - u_h⁰): a part due to h, and a part due to ε. A value that could not be had is NaN.
/// </summary>
public sealed record StudyResult(StudyPlan Plan, StudyReference Reference, IReadOnlyList<StudyLevel> Levels)
{
    /// <summary>An error below this share of the reference's norm may be the solver's own, and is left out of orders.</summary>
    public const double Noise = 10 * Solution.Tolerance;

    /// <summary>What the reader must know to trust the numbers.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The errors in the time step, if it was refined.</summary>
    public StepStudy? InSteps { get; init; }

    public IEnumerable<StudyRun> Runs => Levels.SelectMany(level => level.Runs);

    /// <summary>
    /// The doubts of the best run: the least ε on the finest level. The other runs are rough on purpose, so theirs stand only in
    /// their own rows.
    /// </summary>
    public IReadOnlyList<Doubt> Doubts =>
        Levels.Select(level => level.Runs.Where(run => run.Failure is null).MinBy(run => run.Epsilon))
            .LastOrDefault(run => run is not null)?.Doubts ?? [];

    /// <summary>The order in h of the part due to h.</summary>
    public Orders MeshOrder => Orders.Of(norm => AlongLevels(level => level.MeshPart, norm));

    /// <summary>The order in h of the whole error along one path of ε.</summary>
    public Orders OrderAlong(int path) => Orders.Of(norm => AlongLevels(level => level.Runs[path].Error, norm));

    /// <summary>The order in ε of the part due to ε, on one mesh.</summary>
    public Orders EpsilonOrder(StudyLevel level) => Orders.Of(norm => AlongEpsilon(level, norm));

    /// <summary>The order in ε of the violation, on one mesh.</summary>
    public double ViolationOrder(StudyLevel level) =>
        Order.Fit(
            level.Penalised.Select(run =>
                (run.Epsilon, double.IsNaN(Significant(run.EpsilonPart, Norm.V)) ? double.NaN : run.MaxViolation)));

    /// <summary>
    /// (h, error) for each level. The error is NaN where it says nothing of the order: in the noise, or on the reference's own
    /// mesh.
    /// </summary>
    public (double X, double Y)[] AlongLevels(Func<StudyLevel, ErrorNorms> error, Norm norm) =>
        [.. Levels.Select(level => (level.H, level.Index == Reference.Rung ? double.NaN : Significant(error(level), norm)))];

    /// <summary>(ε, part due to ε) for each positive ε of a level, the greatest first.</summary>
    public (double X, double Y)[] AlongEpsilon(StudyLevel level, Norm norm) =>
        [.. level.Penalised.Select(run => (run.Epsilon, Significant(run.EpsilonPart, norm)))];

    /// <summary>An error as a share of the reference's norm; NaN if that is zero.</summary>
    public double Relative(ErrorNorms error, Norm norm) =>
        norm.Of(Reference.Norms) > 0 ? norm.Of(error) / norm.Of(Reference.Norms) : double.NaN;

    private double Significant(ErrorNorms error, Norm norm) =>
        norm.Of(error) <= Noise * norm.Of(Reference.Norms) ? double.NaN : norm.Of(error);
}

/// <summary>One of the norms in which a study measures.</summary>
/// <param name="Key">Its part in the names of keys and labels.</param>
/// <param name="Name">Its name in a sentence.</param>
/// <param name="Space">The subscript of its symbol in LaTeX.</param>
/// <param name="Of">Picks its value.</param>
public sealed record Norm(string Key, string Name, string Space, Func<ErrorNorms, double> Of)
{
    public static Norm V { get; } = new("v", "V-norm", "V", error => error.V);

    public static Norm H1 { get; } = new("h1", "H¹ norm", "H^1", error => error.H1);

    public static Norm L2 { get; } = new("l2", "L² norm", "L^2", error => error.L2);

    public static IReadOnlyList<Norm> All { get; } = [V, H1, L2];
}

/// <summary>Fitted orders in the three norms.</summary>
public sealed record Orders(double V, double L2, double H1)
{
    public static Orders Of(Func<Norm, (double X, double Y)[]> errors) =>
        new(Order.Fit(errors(Norm.V)), Order.Fit(errors(Norm.L2)), Order.Fit(errors(Norm.H1)));
}

/// <summary>What errors are measured against.</summary>
/// <param name="Kind">Exact or computed, or none at all if every constrained solve failed.</param>
/// <param name="Norms">Its own size.</param>
public sealed record StudyReference(ReferenceKind Kind, ErrorNorms Norms)
{
    /// <summary>The rung of a computed reference.</summary>
    public int? Rung { get; init; }

    /// <summary>Why the reference that was planned could not be had, if so.</summary>
    public string? Failure { get; init; }
}

public enum ReferenceKind
{
    Exact,
    Constrained,
    None,
}

/// <summary>One mesh of a study.</summary>
/// <param name="Index">Counting from 0.</param>
/// <param name="H">The largest cell diameter.</param>
/// <param name="Dofs">The unknowns, the prescribed ones included.</param>
/// <param name="MeshPart">‖u_h⁰ - u‖.</param>
/// <param name="Failure">Why the constrained problem has no solution here, if so.</param>
/// <param name="Runs">One for each path of ε.</param>
public sealed record StudyLevel(int Index, double H, int Dofs, ErrorNorms MeshPart, string? Failure, IReadOnlyList<StudyRun> Runs)
{
    /// <summary>The runs with ε > 0, one for each value, the greatest first.</summary>
    public IEnumerable<StudyRun> Penalised =>
        Runs.Where(run => run.Epsilon > 0).DistinctBy(run => run.Epsilon).OrderByDescending(run => run.Epsilon);
}

/// <summary>One pair (h, ε).</summary>
/// <param name="Path">The path that it lies on.</param>
/// <param name="Epsilon">The path's value on this mesh.</param>
/// <param name="Error">‖u_h^ε - u‖.</param>
/// <param name="EpsilonPart">‖u_h^ε - u_h⁰‖.</param>
/// <param name="MaxViolation">How far the solution lies outside the admissible set.</param>
/// <param name="Iterations">Its linearised solves.</param>
/// <param name="Seconds">The time it took.</param>
/// <param name="Failure">Why it has no solution, if so.</param>
public sealed record StudyRun(
    EpsilonPath Path, double Epsilon, ErrorNorms Error, ErrorNorms EpsilonPart, double MaxViolation, int Iterations,
    double Seconds, string? Failure)
{
    public IReadOnlyList<Doubt> Doubts { get; init; } = [];
}
