using System.Globalization;
using System.Reflection;
using System.Text;
using Hemivar.Contracts;
using Hemivar.Formulas;
using Hemivar.Mechanics.Problems;
using Hemivar.Messages;

namespace Hemivar.Plugins.Definitions;

/// <summary>The shapes that a parameter can have.</summary>
public enum ParameterKind
{
    Unsupported,
    Number,
    Vector,
    List,
    Table,
    Formula,
}

/// <summary>One parameter of a law. Binding, messages, help and the schema all come from this.</summary>
public sealed class ParameterDefinition(PropertyInfo property, ParameterAttribute declared)
{
    private static readonly string[] ReservedKeys = ["law", "group", "where"];

    public ParameterAttribute Declared { get; } = declared;

    /// <summary>What a case file calls it.</summary>
    public string Key { get; } = KeyOf(property);

    public ParameterKind Kind { get; } = KindOf(Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType);

    public bool IsRequired => Declared is { Default: null, Optional: false };

    /// <summary>The default as a case file would give it.</summary>
    public string? Default => TextOf(Declared.Default);

    /// <summary>The sample value as a case file would give it.</summary>
    public string? Sample => TextOf(Declared.Sample);

    /// <summary>The allowed values in words, as in "above -1 and below 0.5"; empty if there is no limit.</summary>
    public string Range => string.Join(
        " and ",
        new[]
        {
            ("at least", Declared.AtLeast),
            ("above", Declared.Above),
            ("at most", Declared.AtMost),
            ("below", Declared.Below),
        }
        .Where(limit => double.IsFinite(limit.Item2)).Select(limit => $"{limit.Item1} {limit.Item2}"));

    /// <summary>Its shape in words.</summary>
    public string Shape => Kind switch
    {
        ParameterKind.Formula when Declared.Variables.Trim() is { Length: > 0 } names =>
            $"formula in {names.Replace(" ", ", ", StringComparison.Ordinal)}",
        _ => Kind.ToString().ToLowerInvariant(),
    };

    /// <summary>What is wrong with the declaration, as the end of a sentence and its remedy; null if nothing is.</summary>
    public (string Cause, string Remedy)? Flaw =>
        Kind == ParameterKind.Unsupported
            ? ($"has the type {property.PropertyType.Name}.", "Use double, Vector3D, double[], double[][] or Formula.")
        : property.SetMethod is not { IsStatic: false } ? ("cannot be set.", "Declare it with { get; init; }, and not as static.")
        : ReservedKeys.Contains(Key) ? ("has a name that the case file uses for itself.", "Rename the property.")
        : Declared.Variables.Split(' ', StringSplitOptions.RemoveEmptyEntries).Any(name => name is not ("r" or "s" or "p"))
            ? ($"has the variables {Spelling.Quote(Declared.Variables)}.",
                "Name some of r, s and p, separated by spaces; x, y, z and t are always there.")
        : Declared.Variables.Length > 0 && Kind != ParameterKind.Formula
            ? ("has variables but is no formula.", "Give it the type Formula.")
        : null;

    public Variables Variables => Variables.SpaceAndTime | VariableNames.Parse(Declared.Variables);

    public Action<Law, object> Setter => field ??= PropertySetter.Of(property);

    public bool Allows(double value) =>
        value >= Declared.AtLeast && value > Declared.Above && value <= Declared.AtMost && value < Declared.Below;

    /// <summary>"SlipLength" becomes "slip-length".</summary>
    public static string Hyphenate(string name)
    {
        var key = new StringBuilder();
        for (var i = 0; i < name.Length; i++)
        {
            var startsWord = i > 0 && char.IsUpper(name[i]) && char.IsLetterOrDigit(name[i - 1])
                && (!char.IsUpper(name[i - 1]) || (i + 1 < name.Length && char.IsLower(name[i + 1])));
            key.Append(startsWord ? "-" : "").Append(name[i]);
        }

        return Spelling.Normalize(key.ToString());
    }

    private static string KeyOf(PropertyInfo property)
    {
        var key = Hyphenate(property.Name);
        return property.PropertyType == typeof(Formula) && key.EndsWith("-formula", StringComparison.Ordinal)
            ? key[..^"-formula".Length]
            : key;
    }

    private static ParameterKind KindOf(Type type) =>
        type == typeof(double) ? ParameterKind.Number
        : type == typeof(Vector3D) ? ParameterKind.Vector
        : type == typeof(double[]) ? ParameterKind.List
        : type == typeof(double[][]) ? ParameterKind.Table
        : type == typeof(Formula) ? ParameterKind.Formula
        : ParameterKind.Unsupported;

    private static string? TextOf(object? value) => value switch
    {
        null => null,
        Array items => $"[{string.Join(", ", items.Cast<object>().Select(TextOf))}]",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    };
}
