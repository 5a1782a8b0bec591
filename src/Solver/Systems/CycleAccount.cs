namespace Hemivar.Solver.Systems;

/// <summary>
/// Counts the multigrid cycles of a load step and the digits that they gain, to tell when the direct solver would be sooner.
/// </summary>
internal sealed class CycleAccount
{
    /// <summary>The linear solves of a step with contact gain about this many digits together.</summary>
    public const double TypicalDigits = 24;

    /// <summary>
    /// Fewer cycles say too little about the rate: GMRES needs some to find the few motions that the hierarchy misses.
    /// </summary>
    private const int LeastTrial = 40;

    /// <summary>
    /// The direct solver's work is known only roughly, and it starts from nothing. It must promise to be this much quicker.
    /// </summary>
    private const double Margin = 1.5;

    private int cycles;
    private double digits;

    /// <summary>The cycles that cost as much as the direct solver would for a step. Infinite if it is not to be had.</summary>
    public double Affordable { get; set; } = double.PositiveInfinity;

    /// <summary>The most cycles for one linear solve, after which it is time to look at <see cref="HasStalled"/>.</summary>
    public int CyclesUntilReview => (int)Math.Clamp(Affordable / 4, LeastTrial, int.MaxValue);

    /// <summary>Whether the cycles so far, or those of a typical step at their rate, cost more than the direct solver.</summary>
    public bool HasStalled =>
        cycles >= LeastTrial && cycles * Math.Max(1, TypicalDigits / Math.Max(digits, double.Epsilon)) > Margin * Affordable;

    public void BeginStep() => (cycles, digits) = (0, 0);

    /// <summary>Notes a linear solve that reduced its defect by a factor.</summary>
    public void Add(int spent, double reduction)
    {
        cycles += spent;
        digits += reduction is > 0 and < 1 ? -Math.Log10(reduction) : 0;
    }
}
