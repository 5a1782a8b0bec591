namespace Hemivar.Contracts;

/// <summary>
/// A parameter that the case file gives as a formula in the law's own variables. Position and time are already filled in.
/// The range of its <see cref="ParameterAttribute"/> applies to every value that it takes.
/// </summary>
public abstract class Formula
{
    /// <summary>The formula's value, given its variables in the order of <see cref="ParameterAttribute.Variables"/>.</summary>
    public abstract Dual Evaluate(params ReadOnlySpan<Dual> variables);
}
