namespace Hemivar.Analysis.Hypotheses;

/// <summary>Named columns with a row for each step: the path along which a law is driven, or all that came of it.</summary>
public sealed class LawPath : OrderedDictionary<string, double[]>
{
    /// <summary>The column of the time at the end of each step.</summary>
    public const string Time = "t";

    public int Steps => this[Time].Length;

    /// <summary>The straight path through some corners, which begins at zero and takes a unit of time for each leg.</summary>
    /// <param name="names">The columns besides the time.</param>
    /// <param name="corners">The value of each at the end of each leg.</param>
    /// <param name="stepsPerLeg">The number of equal steps in a leg.</param>
    public static LawPath Through(string[] names, IReadOnlyList<double[]> corners, int stepsPerLeg)
    {
        var steps = Enumerable.Range(0, corners.Count * stepsPerLeg).ToList();
        var path = new LawPath { [Time] = [.. steps.Select(step => (step + 1.0) / stepsPerLeg)] };
        foreach (var (column, name) in names.Index())
        {
            path[name] = [.. steps.Select(step => ValueAt(column, step / stepsPerLeg, (step % stepsPerLeg + 1.0) / stepsPerLeg))];
        }

        return path;

        double ValueAt(int column, int leg, double share) =>
            double.Lerp(leg == 0 ? 0 : corners[leg - 1][column], corners[leg][column], share);
    }

    /// <summary>The value in a step, or a stand-in if there is no such column.</summary>
    public double At(string column, int step, double otherwise = 0) =>
        TryGetValue(column, out var values) ? values[step] : otherwise;
}

/// <summary>A picture of a law that has been driven along a path: some columns against another.</summary>
/// <param name="Name">What ends the name of its file.</param>
/// <param name="Path">The columns.</param>
/// <param name="Across">The one along the horizontal axis.</param>
/// <param name="Up">Those that are drawn.</param>
public sealed record LawLoop(string Name, LawPath Path, string Across, IReadOnlyList<string> Up);
