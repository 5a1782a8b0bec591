namespace Hemivar.Contracts;

/// <summary>
/// Declares a property as something that the law remembers at each point. Its name is the property's name in lower-case words
/// joined by hyphens. Its type is <see cref="ScalarState"/>, or in a material also <see cref="TensorState"/>. The property is
/// only a key to a <see cref="History"/>: the host stores the values, commits them after a step, and drops those of a failed try.
/// </summary>
/// <param name="description">What the state means.</param>
[AttributeUsage(AttributeTargets.Property)]
public sealed class StateAttribute(string description) : Attribute
{
    /// <summary>What the state means.</summary>
    public string Description { get; } = description;

    /// <summary>Its physical dimension, such as "length". Empty for a pure number.</summary>
    public string Unit { get; set; } = "";

    /// <summary>
    /// The value of a scalar before the first step: a number, or the name of the property that holds one. Scalars and tensors
    /// otherwise start at zero.
    /// </summary>
    public object? Initial { get; set; }

    /// <summary>The least value that a scalar may take.</summary>
    public double AtLeast { get; set; } = double.NegativeInfinity;

    /// <summary>The greatest value that a scalar may take.</summary>
    public double AtMost { get; set; } = double.PositiveInfinity;

    /// <summary>The name of a list or table property. The law then has one such state for each of its rows.</summary>
    public string Per { get; set; } = "";
}
