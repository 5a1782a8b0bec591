using Hemivar.Numerics;
using Hemivar.Solver.Systems;

namespace Hemivar.Solver.Newton;

/// <summary>
/// What the methods share while they solve one system: the equations, the measure of progress, and the count of solves.
/// </summary>
internal sealed class SolverContext
{
    /// <summary>
    /// After this many steps in a row that nothing resists, each ten times the last, a body is taken to be lost.
    /// </summary>
    private const int MostFreeSteps = 4;

    /// <summary>Each step that meets no resistance may be this much longer than the last, to cross a wide gap quickly.</summary>
    private const int Widening = 10;

    private int freeSteps;

    public required EquilibriumSystem System { get; init; }

    public required ContactEquations Equations { get; set; }

    public required LinearisedSolver Linear { get; init; }

    /// <summary>The size of the loads, and of the reactions once they are known.</summary>
    public required double OtherForces { get; init; }

    public required bool IsLoaded { get; init; }

    /// <summary>A length beyond any gap that a body may have to cross.</summary>
    public required double Reach { get; init; }

    /// <summary>The linearised solves that the load step may still take.</summary>
    public required int SolvesLeft { get; set; }

    /// <summary>A relative residual that is small enough, when only a rough answer is wanted.</summary>
    public double Enough { get; init; }

    /// <summary>Is told the outcome of each linearised solve.</summary>
    public required Action<Assessment> OnIteration { get; init; }

    /// <summary>The furthest that a searched step may go.</summary>
    public double StepLimit => Reach * Math.Pow(Widening, freeSteps);

    public bool HasRunAway => freeSteps >= MostFreeSteps;

    public bool MayGoOn => SolvesLeft > 0 && !HasRunAway && !Linear.HasStalled;

    public bool IsFinal(Residual residual, double defectBefore) => residual.IsFinal(defectBefore) || residual.Relative <= Enough;

    /// <summary>The unknowns x + t δ, with their defect.</summary>
    public (double[] Unknowns, double[] Defect) Move(Iterate from, double length, double[] step)
    {
        var (unknowns, defect) = ((double[])from.Unknowns.Clone(), new double[step.Length]);
        Vectors.AddScaled(unknowns, length, step);
        System.Defect(unknowns, defect);
        return (unknowns, defect);
    }

    public Assessment Assess(Iterate iterate)
    {
        // A row of K sums in absolute value to a few times its diagonal entry.
        var sum = 0.0;
        for (var unknown = 0; unknown < System.Size; unknown++)
        {
            var term = System.Diagonal[unknown] * Math.Max(Math.Abs(iterate.Unknowns[unknown]), Math.Abs(System.Start[unknown]));
            sum += term * term;
        }

        var assessment = Equations.Assess(iterate, OtherForces, 3 * Math.Sqrt(sum) + Vectors.Norm(System.StartDefect));
        return Linear.Springs > 0 && IsLoaded ? assessment with { Residual = assessment.Residual.Guarded() } : assessment;
    }

    /// <summary>Assesses the outcome of a linearised solve, and counts it.</summary>
    public Assessment Record(Iterate iterate)
    {
        var assessment = Assess(iterate);
        SolvesLeft--;
        OnIteration(assessment);
        return assessment;
    }

    public void NoteSearch(bool metResistance) => freeSteps = metResistance ? 0 : freeSteps + 1;
}
