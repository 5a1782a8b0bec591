namespace Hemivar.Analysis.Studies;

/// <summary>
/// The errors of a study in the time step k, at ε = 0. With u_h the limit of a level's solutions as k → 0, the error splits as
/// u_hk - u = (u_hk - u_h) + (u_h - u): a part due to k, and a part due to h. Each is the greatest V-norm over some times, since
/// the error at the end alone may say little, as after a creep that has come to rest. A value that could not be had is NaN.
/// </summary>
/// <param name="Times">The times that are compared.</param>
/// <param name="Norm">The size of the solution, in the same measure.</param>
/// <param name="Levels">One for each mesh, coarsest first.</param>
public sealed record StepStudy(double[] Times, double Norm, IReadOnlyList<StepLevel> Levels)
{
    /// <summary>The finest level that has an order in k, if any has.</summary>
    public StepLevel? OrderLevel => Levels.LastOrDefault(level => !double.IsNaN(OrderOn(level)));

    /// <summary>The runs in which h and k are halved together, down to the least of both. The greatest k is first.</summary>
    public IEnumerable<StepRun> Diagonal =>
        Levels.Where(level => !level.IsReference).Reverse()
            .Zip(Enumerable.Range(1, Levels[0].Runs.Count), (level, fromEnd) => level.Runs[^fromEnd]).Reverse();

    /// <summary>The order of the whole error along the <see cref="Diagonal"/>.</summary>
    public double DiagonalOrder => Order.Fit(Along(Diagonal, run => run.Error));

    /// <summary>Whether no run differs from that with half its k by more than the solver's own error.</summary>
    public bool IsIndependentOfSteps => Levels.SelectMany(level => level.Runs).All(run => run.Change <= StudyResult.Noise * Norm);

    /// <summary>The order in k on one mesh. It is fitted to the changes, so it owes nothing to the estimated limit.</summary>
    public double OrderOn(StepLevel level) => Order.Fit(Along(level.Runs, run => run.Change));

    /// <summary>(k, value) for each run. The value is NaN where it may be the solver's own error.</summary>
    public (double X, double Y)[] Along(IEnumerable<StepRun> runs, Func<StepRun, double> value) =>
        [.. runs.Select(run => (run.K, value(run) > StudyResult.Noise * Norm ? value(run) : double.NaN))];
}

/// <summary>One mesh of a study in k.</summary>
/// <param name="Index">Counting from 0.</param>
/// <param name="H">The largest cell diameter.</param>
/// <param name="MeshPart">‖u_h - u‖.</param>
/// <param name="Runs">One for each k, the greatest first.</param>
public sealed record StepLevel(int Index, double H, double MeshPart, IReadOnlyList<StepRun> Runs)
{
    /// <summary>Whether the reference is on this mesh, so that the part due to h is not seen.</summary>
    public bool IsReference { get; init; }
}

/// <summary>One pair (h, k).</summary>
/// <param name="K">The length of the longest step.</param>
/// <param name="Steps">The number of steps.</param>
/// <param name="Error">‖u_hk - u‖.</param>
/// <param name="StepPart">‖u_hk - u_h‖.</param>
/// <param name="Change">‖u_hk - u_h,k/2‖.</param>
/// <param name="Outcome">Its solve, without the displacements.</param>
public sealed record StepRun(double K, int Steps, double Error, double StepPart, double Change, RunOutcome Outcome);
