using Hemivar.Contracts;

namespace Hemivar.Plugins.Binding;

/// <summary>Checks what a prepared law declares, as far as the solver would take it on trust and it is cheap to refute.</summary>
public static class Declarations
{
    private static readonly SymmetricTensor Generic = new(0.7, -0.2, 0.4, 0.3, -0.5, 0.1);

    /// <summary>Reads every declaration, so that one that throws does so here. Gives what is wrong with them, or null.</summary>
    public static string? FlawOf(Law law) => law switch
    {
        Material material => (material.IsLinear, material.Monotonicity) is (_, double.NaN) ? "its Monotonicity is NaN" : null,
        ContactLaw { Jumps: null } => "its Jumps are null",
        ContactLaw contact when contact.Jumps is { Count: > 0 } jumps && jumps.Any(double.IsNaN) => "one of its Jumps is NaN",
        ContactLaw { FallingSlope: double.NaN or < 0 } => "its FallingSlope is negative or NaN",
        TangentialLaw { LipschitzInPenetration: double.NaN or < 0 } => "its LipschitzInPenetration is negative or NaN",
        PenaltyOperator { Kernel: var kernel } when !(kernel.Lower <= kernel.Upper) => "its Kernel is empty",
        _ => null,
    };

    /// <summary>
    /// The solver replaces a material that says it is linear by its tangent at zero, so a false claim would give a wrong answer
    /// that looks converged. Gives what is wrong with the claim, or null.
    /// </summary>
    public static string? FalseLinearity(Law law)
    {
        // The claim of a material with memory is checked at the end of every step instead.
        if (law is not Material { IsLinear: true } material || law is MaterialWithMemory)
        {
            return null;
        }

        var slope = material.Stress(Dual.Variable(0) * Generic);
        var tangent = new SymmetricTensor(
            slope.XX.Slope, slope.YY.Slope, slope.ZZ.Slope, slope.XY.Slope, slope.YZ.Slope, slope.XZ.Slope);
        foreach (var size in (ReadOnlySpan<double>)[1e-5, -1e-5, 1, -1])
        {
            if ((material.Stress(size * Generic) - size * tangent).Norm > 1e-10 * Math.Abs(size) * tangent.Norm)
            {
                return "IsLinear is true, but its stress is not the strain times its slope at zero";
            }
        }

        return null;
    }
}
