namespace Hemivar.Analysis.Hypotheses;

/// <summary>Something that a law should satisfy.</summary>
/// <param name="Name">A stable key.</param>
/// <param name="Statement">The claim in words.</param>
/// <param name="IsOfTheorem">Whether the theorem assumes it. The others are about how the law is programmed.</param>
public sealed record Hypothesis(string Name, string Statement, bool IsOfTheorem)
{
    public static Hypothesis Finite { get; } = new("finite", "gives no NaN and throws nothing", true);

    public static Hypothesis Repeatable { get; } = new("repeatable", "the same arguments give the same value", false);

    public static Hypothesis Slopes { get; } = new("slopes", "slopes agree with differences", false);

    public static Hypothesis DeclaredJumps { get; } = new("declared-jumps", "has no undeclared jump", false);

    public static Hypothesis DeclaredConstants { get; } = new("declared-constants", "what it declares is true", false);

    public static Hypothesis Continuous { get; } = new("continuous", "is continuous", true);

    public static Hypothesis Monotone { get; } = new("monotone", "is monotone", true);

    public static Hypothesis Kernel { get; } = new("kernel", "is zero exactly on its kernel", true);

    public static Hypothesis Convex { get; } = new("convex", "is convex", true);

    public static Hypothesis OpposesSlip { get; } = new("opposes-slip", "the friction stress is not negative", true);

    /// <summary>The theorem allows any locally Lipschitz potential, but one that pushes the body along is no friction.</summary>
    public static Hypothesis OpposesSlipVector { get; } = new("opposes-slip", "the friction stress opposes the slip", false);

    public static Hypothesis CreatesNoEnergy { get; } = new("creates-no-energy", "creates no energy in a closed cycle", false);

    public static Hypothesis StatesInRange { get; } = new("states-in-range", "its states stay in their ranges", false);

    public static Hypothesis LipschitzInState { get; } = new(
        "lipschitz-in-state", "is Lipschitz in the penetration and the pressure", true);

    public static Hypothesis Growth { get; } = new("growth", "grows at most linearly", true);

    public static Hypothesis RelaxedMonotone { get; } = new(
        "relaxed-monotone", "is relaxed monotone: its falling slope is bounded", true);

    public static Hypothesis StronglyMonotone { get; } = new("strongly-monotone", "is strongly monotone", true);

    public static Hypothesis Lipschitz { get; } = new("lipschitz", "is Lipschitz", true);

    public static Hypothesis ZeroAtZero { get; } = new("zero-at-zero", "gives no stress at zero strain", true);

    public static Hypothesis ZeroIsAdmissible { get; } = new(
        "zero-is-admissible", "the undeformed state is admissible (g ≥ 0)", true);

    public static Hypothesis NoFrictionWhenOpen { get; } = new(
        "no-friction-when-open", "the friction bound is zero for r ≤ 0", true);

    internal Finding RefutedBy(string? counterExample) => new(this, counterExample);

    internal Finding RefutedBy(IEnumerable<string?> candidates) =>
        new(this, candidates.FirstOrDefault(candidate => candidate is not null));
}
