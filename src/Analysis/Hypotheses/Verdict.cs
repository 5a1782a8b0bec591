namespace Hemivar.Analysis.Hypotheses;

/// <summary>What sampling found out about a law.</summary>
public sealed record Verdict(IReadOnlyList<Finding> Findings, IReadOnlyList<Estimate> Constants)
{
    public bool Holds => Findings.All(finding => finding.Holds);

    /// <summary>Pictures of a law with memory in its cycles.</summary>
    public IReadOnlyList<LawLoop> Loops { get; init; } = [];

    /// <summary>
    /// This verdict and another on the same law: each hypothesis with its first counter-example, and each constant at its
    /// greatest.
    /// </summary>
    /// <param name="other">The other verdict. Its loops replace these.</param>
    /// <param name="where">What sets its counter-examples apart, as in "at t = 2".</param>
    public Verdict With(Verdict other, string? where = null)
    {
        var placed = other.Findings.Select(finding =>
            finding.Holds || where is null ? finding : finding with { CounterExample = $"{where}: {finding.CounterExample}" });
        return new(
            [.. Findings.Concat(placed).GroupBy(finding => finding.Hypothesis)
                .Select(same => same.MinBy(finding => finding.Holds)!)],
            [.. Constants.Concat(other.Constants).GroupBy(found => found.Name).Select(same => same.MaxBy(found => found.Value)!)])
        {
            Loops = other.Loops.Count > 0 ? other.Loops : Loops,
        };
    }
}

/// <summary>The outcome of one test.</summary>
/// <param name="Hypothesis">What was tested.</param>
/// <param name="CounterExample">The arguments and values that refute it, or null if none was found.</param>
public sealed record Finding(Hypothesis Hypothesis, string? CounterExample)
{
    public bool Holds => CounterExample is null;
}

/// <summary>A constant of a law, as sampling found it.</summary>
/// <param name="Name">A stable key, such as "falling_slope".</param>
/// <param name="Symbol">Its symbol in the theorem, such as "α".</param>
/// <param name="Value">The estimate, which may be infinite.</param>
/// <param name="Declared">What the law itself says, if anything.</param>
public sealed record Estimate(string Name, string Symbol, double Value, double? Declared = null);

/// <summary>A constant for the smallness condition: the law's own word where it gives one, and otherwise an estimate.</summary>
public readonly record struct LawConstant(double Value, bool IsDeclared);
