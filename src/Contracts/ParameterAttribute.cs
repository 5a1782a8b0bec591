namespace Hemivar.Contracts;

/// <summary>
/// Declares a property as a parameter that a case file sets. Its key is the property's name in lower-case words joined by
/// hyphens. A formula drops a final "Formula" from it, so that <c>PressureFormula</c> can stand beside the method
/// <c>Pressure</c>. Its type is <see cref="double"/>, <see cref="Vector3D"/>, <c>double[]</c>, <c>double[][]</c> or
/// <see cref="Formula"/>. It is required unless it has a <see cref="Default"/> or is <see cref="Optional"/>.
/// </summary>
/// <param name="description">What the parameter means.</param>
[AttributeUsage(AttributeTargets.Property)]
public sealed class ParameterAttribute(string description) : Attribute
{
    /// <summary>What the parameter means.</summary>
    public string Description { get; } = description;

    /// <summary>Its physical dimension, such as "pressure" or "pressure/length". Empty for a pure number.</summary>
    public string Unit { get; set; } = "";

    /// <summary>The value when a case gives none: a number, or the text a case file would hold, such as "[1, 0, 0]".</summary>
    public object? Default { get; set; }

    /// <summary>A typical value for testing and drawing the law, written like <see cref="Default"/>.</summary>
    public object? Sample { get; set; }

    /// <summary>Whether a case may leave it out. The property is then null, so give it a nullable type.</summary>
    public bool Optional { get; set; }

    /// <summary>The least value allowed.</summary>
    public double AtLeast { get; set; } = double.NegativeInfinity;

    /// <summary>The greatest value allowed.</summary>
    public double AtMost { get; set; } = double.PositiveInfinity;

    /// <summary>A value that the parameter must exceed.</summary>
    public double Above { get; set; } = double.NegativeInfinity;

    /// <summary>A value that the parameter must stay under.</summary>
    public double Below { get; set; } = double.PositiveInfinity;

    /// <summary>For a <see cref="Formula"/>, its variables in order and separated by spaces: some of "r s p".</summary>
    public string Variables { get; set; } = "";
}
