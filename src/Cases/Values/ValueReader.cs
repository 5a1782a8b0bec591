using Hemivar.Cases.Yaml;
using Hemivar.Formulas;
using Hemivar.Messages;

namespace Hemivar.Cases.Values;

/// <summary>
/// Reads typed values from YAML nodes. A method that meets a mistake adds it to <see cref="Mistakes"/> and returns null, so
/// that reading goes on. A null node gives null and no mistake. Each <c>what</c> names the value in a message, as in "'young'".
/// </summary>
public sealed class ValueReader(FormulaScope scope, Mistakes mistakes)
{
    private readonly Dictionary<CaseScalar, Parsed> parsed = [];

    public FormulaScope Scope { get; } = scope;

    public Mistakes Mistakes { get; } = mistakes;

    /// <summary>The variables of the formulas read so far.</summary>
    public Variables Used { get; private set; }

    /// <summary>The reader that this one was made from, which counts its formulas too.</summary>
    private ValueReader? Parent { get; init; }

    /// <summary>A reader of formulas that may name the states of a contact group.</summary>
    public ValueReader WithStates(string[] states) =>
        states.Length == 0 ? this : new(Scope.WithStates(states), Mistakes) { Parent = this };

    public string? Text(CaseNode? node, string what) =>
        Expect<CaseScalar>(node, what, "a single value", "Write it as 'key: value'.")?.Text;

    public CaseMap? Map(CaseNode? node, string what, string example = "key: value") =>
        Expect<CaseMap>(node, what, "keys with values", $"Write it as in '{{{example}}}', with a space after each colon.");

    public CaseList? List(CaseNode? node, string what) =>
        Expect<CaseList>(node, what, "a list", "Write it in square brackets, with commas between the items.");

    public Expression? Formula(CaseNode? node, string what, Variables allowed) =>
        Expect<CaseScalar>(node, what, "a number or a formula", "Give one value.") is { } scalar
            ? Parse(scalar, allowed)
            : null;

    /// <summary>A list of formulas, of any length unless one is given.</summary>
    public Expression[]? Formulas(CaseNode? node, string what, Variables allowed, int? length = null)
    {
        if (List(node, what) is not { } list)
        {
            return null;
        }

        var formulas = list.Items.Select(item => Formula(item, $"Each item of {what}", allowed)).ToList();
        if (length is not null && formulas.Count != length)
        {
            WrongLength(list, what, length.Value);
            return null;
        }

        return formulas.Contains(null) ? null : [.. formulas.OfType<Expression>()];
    }

    /// <summary>A constant, which may be a formula in the parameters.</summary>
    public double? Number(CaseNode? node, string what) => Formula(node, what, Variables.None)?.Value;

    public double? Positive(CaseNode? node, string what)
    {
        // No choice of units needs more, and far beyond these the squares of volumes and forces leave the range of a double.
        const double Least = 1e-20, Most = 1e20;
        var number = Number(node, what);
        if (number is < Least or > Most)
        {
            Mistakes.Add(
                node!.Location, $"{what} cannot be {number}.", $"Give a positive number, from {Least:0e0} to {Most:0e0}.");
            return null;
        }

        return number;
    }

    public int? WholeNumber(CaseNode? node, string what, int least, int most)
    {
        if (Number(node, what) is not { } number)
        {
            return null;
        }

        if (number == Math.Round(number) && number >= least && number <= most)
        {
            return (int)number;
        }

        Mistakes.Add(node!.Location, $"{what} cannot be {number}.", $"Give a whole number from {least} to {most}.");
        return null;
    }

    /// <summary>One of some words, in its standard form.</summary>
    public string? Choice(CaseNode? node, string what, params string[] choices)
    {
        if (Text(node, what) is not { } text)
        {
            return null;
        }

        if (choices.Contains(Spelling.Normalize(text)))
        {
            return Spelling.Normalize(text);
        }

        Mistakes.Add(node!.Location, $"{what} cannot be {Spelling.Quote(text)}.", Spelling.Choices(text, choices, "choices"));
        return null;
    }

    /// <summary>The value of a key that must be there.</summary>
    public CaseNode? Required(CaseMap map, string key, string owner, string example)
    {
        if (map[key] is null)
        {
            Mistakes.Add(map.Location, $"{owner} has no '{key}'.", $"Add it, as in '{key}: {example}'.");
        }

        return map[key];
    }

    /// <summary>Reports each key that is not a known one, and each that is given twice in different spellings.</summary>
    /// <param name="map">The keys as written.</param>
    /// <param name="known">The keys allowed, in their standard form.</param>
    /// <param name="owner">What has the keys, as the start of a sentence: "A support".</param>
    /// <param name="noun">What to call a key.</param>
    public void CheckKeys(CaseMap map, IReadOnlyCollection<string> known, string owner, string noun = "key")
    {
        var seen = new Dictionary<string, CaseEntry>();
        foreach (var entry in map.Entries)
        {
            if (!known.Contains(entry.Key))
            {
                var remedy = entry.Name.Contains(':') || entry.Name.Contains('=')
                    ? "Write 'key: value', with a colon and a space."
                    : Spelling.Choices(entry.Name, known, $"{noun}s");
                Mistakes.Add(entry.Location, $"{owner} has no {noun} {Spelling.Quote(entry.Name)}.", remedy);
            }
            else if (!seen.TryAdd(entry.Key, entry))
            {
                var first = seen[entry.Key];
                Mistakes.Add(
                    entry.Location,
                    $"The {noun} '{entry.Name}' is repeated: it is also '{first.Name}' on line {first.Location.Line}.",
                    "Keep one of the two.");
            }
        }
    }

    /// <summary>Reports a list of the wrong length, and a decimal comma if that is the likely cause.</summary>
    public void WrongLength(CaseList list, string what, int length) => Mistakes.Add(
        list.Location,
        $"{what} needs {length} components, but has {list.Items.Count}.",
        list.MayHaveDecimalComma && list.Items.Count > length
            ? "A decimal comma splits a number in two: write a decimal point, as in 0.5."
            : $"Give {length}, separated by commas.");

    // Aliases can repeat a long formula very many times, so each is parsed once.
    private Expression? Parse(CaseScalar scalar, Variables allowed)
    {
        if (!parsed.TryGetValue(scalar, out var known) || known.Allowed != allowed)
        {
            var faults = new Mistakes();
            parsed[scalar] = known = new(allowed, faults.Try(() => Scope.Parse(scalar.Text, allowed, scalar.Location)), faults);
        }

        (Parent ?? this).Used |= known.Formula?.Term.Uses ?? Variables.None;
        Mistakes.AddRange(known.Faults.Found);
        return known.Formula;
    }

    private T? Expect<T>(CaseNode? node, string what, string kind, string remedy)
        where T : CaseNode
    {
        if (node is not null && (node is not T || node.IsNull))
        {
            var comma = node is CaseList { MayHaveDecimalComma: true }
                ? " Write decimals with a point, not a decimal comma."
                : "";
            Mistakes.Add(node.Location, $"{what} must be {kind}, not {node.Describe()}.", remedy + comma);
            return null;
        }

        return node as T;
    }

    private sealed record Parsed(Variables Allowed, Expression? Formula, Mistakes Faults);
}
