namespace Hemivar.Analysis.Hypotheses;

/// <summary>What sampling found out about a law.</summary>
public sealed record Verdict(IReadOnlyList<Finding> Findings, IReadOnlyList<Estimate> Constants)
{
    public bool Holds => Findings.All(finding => finding.Holds);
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
