using Hemivar.Cases.Yaml;
using Hemivar.Formulas;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Cases.Values;

/// <summary>
/// Reads numbers and vectors that may vary with position and time. Like <see cref="ValueReader"/>, it gives null after a mistake.
/// </summary>
/// <param name="reader">Reads the formulas.</param>
/// <param name="dimension">The mesh's dimension, or null if it could not be read.</param>
public sealed class FieldReader(ValueReader reader, int? dimension)
{
    public ValueReader Values { get; } = reader;

    public int? Dimension { get; } = dimension;

    public Field? Scalar(CaseNode? node, string what) => Values.Formula(node, what, Variables.SpaceAndTime)?.ToField();

    public VectorField? Vector(CaseNode? node, string what) => ToField(Components(node, what, Variables.SpaceAndTime));

    /// <summary>A vector that may not be zero.</summary>
    public VectorField? Direction(CaseNode? node, string what)
    {
        var components = Components(node, what, Variables.SpaceAndTime);
        if (components is not null && Array.TrueForAll(components, component => component is { IsConstant: true, Value: 0 }))
        {
            Values.Mistakes.Add(
                node!.Location, $"{what} is zero, so it has no direction.", "Give a vector of any length but zero.");
            return null;
        }

        return ToField(components);
    }

    /// <summary>The three components of a vector that is written with one for each dimension of the mesh.</summary>
    public Expression[]? Components(CaseNode? node, string what, Variables allowed) =>
        Values.Formulas(node, what, allowed, Dimension) switch
        {
            [var x, var y] => [x, y, Expression.Constant(0)],
            [_, _, _] all => all,
            _ => null,
        };

    private static VectorField? ToField(Expression[]? components) =>
        components is [var x, var y, var z] ? new(x.ToField(), y.ToField(), z.ToField()) : null;
}
