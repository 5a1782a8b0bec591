namespace Hemivar.Mechanics.Problems;

/// <summary>The steps in t of a problem, counted from 1. The first starts at t = 0.</summary>
public sealed class LoadSteps
{
    // Times such as 0.1, 0.2, 0.3 are even but for rounding, which is this share of t at most. Such steps get one length, so
    // that they can share a factorisation.
    private const double Rounding = 4e-15;

    private readonly double[] times;
    private readonly double[] lengths;

    /// <summary>Equal steps, from end / count to end.</summary>
    public LoadSteps(int count, double end = 1)
        : this([.. Enumerable.Range(1, count).Select(step => step == count ? end : end * step / count)])
    {
    }

    /// <summary>Steps that end at these times, which rise from above zero.</summary>
    public LoadSteps(double[] times)
    {
        (this.times, lengths) = (times, new double[times.Length]);
        lengths[0] = times[0];
        for (var index = 1; index < times.Length; index++)
        {
            var length = times[index] - times[index - 1];
            var isAsBefore = Math.Abs(length - lengths[index - 1]) <= Rounding * times[index];
            lengths[index] = isAsBefore ? lengths[index - 1] : length;
        }
    }

    public int Count => times.Length;

    /// <summary>The value of t in the last step.</summary>
    public double End => times[^1];

    /// <summary>The value of t at the end of each step.</summary>
    public IReadOnlyList<double> Times => times;

    /// <summary>k, the length of the longest step.</summary>
    public double Longest => lengths.Max();

    /// <summary>The fields of every n-th step are written, and those of the last.</summary>
    public int WriteEvery { get; init; } = 1;

    public double TimeOf(int step) => times[step - 1];

    public double LengthOf(int step) => lengths[step - 1];

    /// <summary>The length of the step in which a time lies, or which ends at it.</summary>
    public double LengthAt(double time)
    {
        var found = Array.BinarySearch(times, time);
        return lengths[found >= 0 ? found : Math.Min(~found, Count - 1)];
    }

    /// <summary>The same history with every step cut into equal parts.</summary>
    public LoadSteps Divided(int parts) => new(
    [
        .. from step in Enumerable.Range(1, Count)
           from part in Enumerable.Range(1, parts)
           select TimeOf(step) - LengthOf(step) * (parts - part) / parts,
    ]);
}
