using System.Text.RegularExpressions;
using Hemivar.Messages;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Hemivar.Cases.Yaml;

/// <summary>Turns YAML text into <see cref="CaseNode"/>s, within limits, and refuses the forms that have two readings.</summary>
public sealed partial class YamlReader
{
    public const int MostDepth = 32;

    /// <summary>The most values in a document, counting those of an alias each time it is used.</summary>
    public const int MostValues = 200_000;

    private readonly string text;
    private readonly string source;
    private readonly Mistakes mistakes;
    private readonly Parser parser;
    private readonly Dictionary<string, Anchored> anchors = [];
    private int values;
    private int deepest;

    private YamlReader(string text, string source, Mistakes mistakes) =>
        (this.text, this.source, this.mistakes, parser) = (text, source, mistakes, new(new StringReader(text)));

    /// <summary>Reads a short text such as "[1, 0, 0]".</summary>
    /// <exception cref="InputException">It has a mistake.</exception>
    public static CaseNode Read(string text, string source)
    {
        var mistakes = new Mistakes();
        var node = mistakes.Try(() => Read(text, source, mistakes));
        mistakes.ThrowIfAny();
        return node!;
    }

    /// <summary>Reads a document, gathering the mistakes after which reading can go on.</summary>
    /// <exception cref="InputException">The text is not YAML, or is past a limit.</exception>
    public static CaseNode Read(string text, string source, Mistakes mistakes)
    {
        // Text copied from a web page has no-break spaces in place of plain ones.
        text = WithWholeComments(text.Replace('\u00a0', ' '));
        if (YamlFault.FaultyLineStarts(text, source) is { Count: > 0 } faults)
        {
            throw new InputException(faults);
        }

        // The tabs that remain only separate, but the parser refuses some of them.
        var reader = new YamlReader(text.Replace('\t', ' '), source, mistakes);
        try
        {
            return reader.ReadDocument();
        }
        catch (Exception exception) when (exception is YamlException or InvalidOperationException or ArgumentException)
        {
            // The scanner lets some faults of the text escape as other exceptions.
            var reached = (exception as YamlException)?.Start ?? reader.parser.Current?.End ?? Mark.Empty;
            throw new InputException([YamlFault.Explain(text, reader.LocationOf(reached), exception)]);
        }
    }

    // The parser ends a line at these characters, as YAML 1.1 did, where most editors show the comment going on.
    private static string WithWholeComments(string text) => text.AsSpan().ContainsAny('\u0085', '\u2028', '\u2029')
        ? Comment().Replace(text, comment => comment.Value.ReplaceLineEndings(" "))
        : text;

    [GeneratedRegex(@"(?<!\S)#.*")]
    private static partial Regex Comment();

    private Location LocationOf(Mark mark) => new(source, (int)mark.Line, (int)mark.Column);

    private CaseNode ReadDocument()
    {
        parser.Consume<StreamStart>();
        CaseNode document = new CaseScalar(new(source, 1), "");
        while (parser.TryConsume<DocumentStart>(out var start))
        {
            var next = ReadNode(1);
            parser.Consume<DocumentEnd>();
            if (!document.IsNull && !next.IsNull)
            {
                throw new InputException(
                    LocationOf(start.Start),
                    "A second YAML document starts here.",
                    "Remove the '---', or give each case a file of its own.");
            }

            document = next.IsNull ? document : next;
        }

        return document;
    }

    private CaseNode ReadNode(int depth)
    {
        if (parser.TryConsume<AnchorAlias>(out var alias))
        {
            var anchored = anchors.GetValueOrDefault(alias.Value.Value) ?? throw new InputException(
                LocationOf(alias.Start),
                $"No anchor '&{alias.Value}' is complete before this alias.",
                $"{Spelling.Suggest(alias.Value.Value, anchors.Keys)}Define the anchor first. "
                + "Text that starts with * needs quotes.");
            Count(anchored.Values, depth + anchored.Height, alias.Start);
            return anchored.Node;
        }

        var (start, valuesBefore, deepestBefore) = (parser.Consume<NodeEvent>(), values, deepest);
        deepest = 0;
        Count(1, depth, start.Start);
        if (!start.Tag.IsEmpty && !start.Tag.Value.StartsWith("tag:yaml.org,2002:", StringComparison.Ordinal))
        {
            mistakes.Add(
                LocationOf(start.Start),
                $"The YAML tag '{start.Tag}' means nothing here.",
                "Remove it. In a formula, write 'not' for '!'.");
        }

        if (start is Scalar { Value: var value } && value.Contains('\uFFFD'))
        {
            throw new InputException(
                LocationOf(start.Start),
                $"{Spelling.Quote(value)} has a character that is not in UTF-8: the file is in some older encoding.",
                "Save it as UTF-8.");
        }

        CaseNode node = start switch
        {
            Scalar scalar => new CaseScalar(LocationOf(scalar.Start), scalar.Value, scalar.Style == ScalarStyle.Plain),
            SequenceStart sequence => ReadList(sequence, depth),
            _ => ReadMap((MappingStart)start, depth),
        };
        if (!start.Anchor.IsEmpty)
        {
            anchors[start.Anchor.Value] = new(node, values - valuesBefore, deepest - depth);
        }

        deepest = Math.Max(deepest, deepestBefore);
        return node;
    }

    private void Count(int more, int depth, Mark mark)
    {
        (values, deepest) = (values + more, Math.Max(deepest, depth));
        if (depth > MostDepth)
        {
            throw new InputException(
                LocationOf(mark),
                $"The YAML is nested deeper than the limit of {MostDepth}.",
                "Check the brackets and the indentation.");
        }

        if (values > MostValues)
        {
            throw new InputException(
                LocationOf(mark),
                $"The YAML has more than the limit of {MostValues} values, counting each use of an alias.",
                "Shorten its lists, or nest fewer aliases.");
        }
    }

    private CaseList ReadList(SequenceStart start, int depth)
    {
        var items = new List<CaseNode>();
        var (tight, spaced) = (new List<int>(), 0);
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            var isFlow = start.Style == SequenceStyle.Flow;
            if (isFlow && items.Count > 0)
            {
                if (FollowsDigitAndComma() && items[^1] is CaseScalar previous && !EndsInFraction(previous.Text))
                {
                    tight.Add(items.Count);
                }
                else if (Before(parser.Current!) is [.., ' ' or '\n'])
                {
                    spaced++;
                }
            }

            var item = ReadNode(depth + 1);
            items.Add(isFlow ? Rejoin(item) : item);
        }

        // [0,5] is a pair to anyone who writes no spaces. In [0,5, 1] the two kinds of comma may mean two things.
        // And nobody writes the second number of [0,05] with that zero.
        if (tight.Count > 0 && (spaced > 0 || tight.Exists(index => items[index].ToString() is ['0', >= '0' and <= '9', ..])))
        {
            const string Otherwise = " If they are two numbers, put a space after the comma.";
            foreach (var index in Enumerable.Reverse(tight))
            {
                items[index - 1] = DecimalComma((CaseScalar)items[index - 1], items[index].ToString()!, Otherwise);
                items.RemoveAt(index);
            }
        }

        return new(LocationOf(start.Start), items) { MayHaveDecimalComma = tight.Count > 0 && spaced == 0 };
    }

    private CaseMap ReadMap(MappingStart start, int depth)
    {
        var (entries, merged) = (new List<CaseEntry>(), new List<CaseEntry>());
        var seen = new Dictionary<string, Location>();
        var isFlow = start.Style == MappingStyle.Flow;
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            var isFraction = isFlow && FollowsDigitAndComma();
            var (key, value) = (ReadNode(depth + 1), ReadNode(depth + 1));
            if (key is not CaseScalar name)
            {
                mistakes.Add(key.Location, $"A key must be a name, not {key.Describe()}.", "Check the brackets and colons.");
            }
            else if (isFraction && value.IsNull && entries is [.., { Value: CaseScalar whole } last])
            {
                entries[^1] = last with { Value = DecimalComma(whole, name.Text) };
            }
            else if (name is { Text: "<<", IsPlain: true })
            {
                merged.AddRange(Merged(name, value));
            }
            else if (!seen.TryAdd(name.Text, name.Location))
            {
                mistakes.Add(
                    name.Location,
                    $"The key '{name.Text}' is repeated: it also stands on line {seen[name.Text].Line}.",
                    "Keep one of the two. Several items go in one list, each after its own '- '.");
            }
            else
            {
                entries.Add(new(name.Text, name.Location, isFlow ? Rejoin(value) : value));
            }
        }

        // A key written here overrides a merged one, and an earlier merge overrides a later one. E and e are two names.
        static string Identity(CaseEntry entry) => entry.Name.Length == 1 ? entry.Name : entry.Key;
        var present = entries.Select(Identity).ToHashSet();
        entries.AddRange(merged.Where(entry => present.Add(Identity(entry))));
        return new(LocationOf(start.Start), entries);
    }

    private IEnumerable<CaseEntry> Merged(CaseScalar key, CaseNode value)
    {
        var sources = value is CaseList list ? list.Items : [value];
        if (!sources.All(node => node is CaseMap))
        {
            mistakes.Add(
                key.Location,
                $"'<<' merges keys with values, not {value.Describe()}.",
                "Write '<<: *name', where '&name' marks a mapping.");
        }

        return sources.OfType<CaseMap>().SelectMany(map => map.Entries);
    }

    private static bool EndsInFraction(string number) =>
        number.AsSpan().TrimEnd("0123456789") is [.., '.' or 'e' or 'E'] or [.., 'e' or 'E', '+' or '-'];

    private ReadOnlySpan<char> Before(ParsingEvent next) => text.AsSpan(0, Math.Min(text.Length, (int)next.Start.Index));

    // Whether the next value is the "5" of "0,5".
    private bool FollowsDigitAndComma() =>
        parser.Accept<Scalar>(out var next) && next is { Style: ScalarStyle.Plain, Value: [>= '0' and <= '9', ..] }
        && Before(next) is [.., >= '0' and <= '9', ','] && !next.Value.AsSpan().TrimStart("0123456789").StartsWith('.');

    // Reports the comma, and goes on with the number that was probably meant so that no false mistake follows from it.
    private CaseScalar DecimalComma(CaseScalar whole, string fraction, string otherwise = "")
    {
        mistakes.Add(
            whole.Location,
            $"{Spelling.Quote($"{whole.Text},{fraction}")} seems to have a decimal comma.",
            $"Write a decimal point, {Spelling.Quote($"{whole.Text}.{fraction}")}, "
            + $"and no separator between thousands.{otherwise}");
        return new(whole.Location, $"{whole.Text}.{fraction}");
    }

    // Inside [ ] and { } YAML cuts max(r, 0) at its comma. Reports that, and goes on with the pieces joined.
    private CaseNode Rejoin(CaseNode node)
    {
        static bool IsOpen(string formula) => formula.AsSpan().Count('(') > formula.AsSpan().Count(')');
        if (node is not CaseScalar { IsPlain: true } first || !IsOpen(first.Text))
        {
            return node;
        }

        var joined = first.Text;
        while (IsOpen(joined) && joined.Length < Formulas.FormulaReader.MostCharacters
            && parser.TryConsume<Scalar>(out var piece))
        {
            joined += $", {piece.Value}";
            if (parser.Accept<Scalar>(out var blank) && blank.Value.Length == 0)
            {
                parser.MoveNext();
            }
        }

        if (IsOpen(joined))
        {
            throw new InputException(
                first.Location,
                $"In {Spelling.Quote(first.Text)} a '(' is not closed.",
                "Add the missing ')', and put quotes around a formula that has a comma.");
        }

        mistakes.Add(
            first.Location, "Inside [ ] or { }, YAML cuts this formula at its comma.", $"Put it in quotes: \"{joined}\".");
        return new CaseScalar(first.Location, joined);
    }

    private sealed record Anchored(CaseNode Node, int Values, int Height);
}
