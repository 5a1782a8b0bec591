using Hemivar.Messages;

namespace Hemivar.Cases.Yaml;

/// <summary>
/// A value in a YAML document with the place where it was written. Aliases and merge keys are already resolved. Immutable.
/// </summary>
public abstract class CaseNode(Location location)
{
    public Location Location { get; } = location;

    /// <summary>Whether nothing, <c>~</c> or <c>null</c> was written.</summary>
    public bool IsNull => this is CaseScalar { IsPlain: true, Text: "" or "~" or "null" or "Null" or "NULL" };

    /// <summary>What it is, for a message: "a list", or a scalar's text in quotes.</summary>
    public string Describe() => this switch
    {
        CaseScalar scalar => IsNull ? "nothing" : Spelling.Quote(scalar.Text),
        CaseList => "a list",
        _ => "keys with values",
    };
}

/// <summary>A number, a formula or a name.</summary>
public sealed class CaseScalar(Location location, string text, bool isPlain = true) : CaseNode(location)
{
    public string Text { get; } = text;

    /// <summary>Whether it was written without quotes.</summary>
    public bool IsPlain { get; } = isPlain;

    public override string ToString() => Text;
}

/// <summary>A sequence.</summary>
public sealed class CaseList(Location location, IReadOnlyList<CaseNode> items) : CaseNode(location)
{
    public IReadOnlyList<CaseNode> Items { get; } = items;

    /// <summary>Whether a comma stands between two digits, as in [0,5]: if the length is wrong, it was a decimal comma.</summary>
    public bool MayHaveDecimalComma { get; init; }

    public override string ToString() => $"[{string.Join(", ", Items)}]";
}

/// <summary>A mapping, in the order written.</summary>
public sealed class CaseMap(Location location, IReadOnlyList<CaseEntry> entries) : CaseNode(location)
{
    public IReadOnlyList<CaseEntry> Entries { get; } = entries;

    /// <summary>The value of a key given in its standard form, however the file spells it. Null if there is none.</summary>
    public CaseNode? this[string key] => Entries.FirstOrDefault(entry => entry.Key == key)?.Value;

    /// <summary>The same mapping without some keys.</summary>
    public CaseMap Without(params string[] keys) => new(Location, [.. Entries.Where(entry => !keys.Contains(entry.Key))]);

    public override string ToString() => $"{{{string.Join(", ", Entries.Select(entry => $"{entry.Name}: {entry.Value}"))}}}";
}

/// <summary>A key with its value.</summary>
/// <param name="Name">The key as written.</param>
/// <param name="Location">Where the key stands.</param>
/// <param name="Value">Its value.</param>
public sealed record CaseEntry(string Name, Location Location, CaseNode Value)
{
    /// <summary>The key in its standard form: lower case, with - for _.</summary>
    public string Key { get; } = Spelling.Normalize(Name);
}
