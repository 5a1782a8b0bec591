using Hemivar.Cases.Yaml;
using Hemivar.Formulas;
using Hemivar.Messages;
using Hemivar.Plugins;
using Hemivar.Plugins.Binding;
using Hemivar.Plugins.Definitions;

namespace Hemivar.Cases.Values;

/// <summary>Gives a law the parameters written in a case file.</summary>
public static class LawBinder
{
    /// <summary>The law of an entry under 'materials' or 'laws', or null after adding every mistake to the reader's.</summary>
    /// <param name="catalog">The laws.</param>
    /// <param name="entry">The entry, with its key 'law'.</param>
    /// <param name="reader">Reads the formulas, and gathers the mistakes.</param>
    /// <param name="use">Which list the entry is in.</param>
    /// <param name="dimension">That of the mesh, if it is known.</param>
    /// <param name="otherKeys">The keys of the entry that are not the law's.</param>
    /// <exception cref="PluginFaultException">The law is in a plugin that failed to load.</exception>
    public static BoundLaw? Bind(
        this LawCatalog catalog, CaseMap entry, ValueReader reader, LawUse use, int? dimension, params string[] otherKeys)
    {
        var node = reader.Required(entry, "law", use == LawUse.Material ? "A material" : "A contact law", "NAME");
        var name = reader.Text(node, "'law'");
        if (name is null || reader.Mistakes.Try(() => catalog.Find(name, node!.Location, use)) is not { } law)
        {
            return null;
        }

        catalog.NoteUse(law.Plugin);

        // A parameter of the law keeps its name, even if the case file has since come to use it too.
        var foreign = otherKeys.Except(law.Parameters.Select(parameter => parameter.Key));
        return Bind(law, entry.Without(["law", .. foreign]), reader, dimension)?.Unchanging();
    }

    /// <summary>The law with its parameters, or null after adding every mistake to the reader's.</summary>
    /// <param name="law">The law.</param>
    /// <param name="given">The parameters, and no other keys.</param>
    /// <param name="reader">Reads the formulas, and gathers the mistakes.</param>
    /// <param name="dimension">That of the mesh, if it is known.</param>
    public static BoundLaw? Bind(LawDefinition law, CaseMap given, ValueReader reader, int? dimension)
    {
        var before = reader.Mistakes.Count;
        string[] keys = [.. law.Parameters.Select(parameter => parameter.Key)];
        reader.CheckKeys(given, keys, $"The law '{law.Name}'", "parameter");
        var arguments = new List<LawArgument?>();
        foreach (var parameter in law.Parameters)
        {
            if (given[parameter.Key] is { } node)
            {
                arguments.Add(Read(law, parameter, node, reader, dimension));
            }
            else if (parameter.Default is { } text)
            {
                arguments.Add(ReadDeclared(law, parameter, text, "default"));
            }
            else if (parameter.IsRequired
                && !given.Entries.Any(entry =>
                    !keys.Contains(entry.Key) && Spelling.Nearest(entry.Name, keys) == parameter.Key))
            {
                reader.Mistakes.Add(
                    given.Location, $"The law '{law.Name}' needs the parameter '{parameter.Key}'.", Advice(law, parameter));
            }
        }

        return reader.Mistakes.Count > before
            ? null
            : reader.Mistakes.Try(() => new BoundLaw(law, [.. arguments.OfType<LawArgument>()], given.Location));
    }

    /// <summary>A default or a sample value. A mistake in it is the plugin's fault.</summary>
    public static LawArgument ReadDeclared(LawDefinition law, ParameterDefinition parameter, string text, string what)
    {
        try
        {
            var reader = new ValueReader(FormulaScope.Empty, new());
            var argument = Read(law, parameter, NodeOf(text, law.Plugin.Path), reader, dimension: null);
            reader.Mistakes.ThrowIfAny();
            return argument!;
        }
        catch (InputException wrong)
        {
            throw new PluginFaultException(
                new(law.Plugin.Path),
                $"The {what} of '{parameter.Key}' in the law '{law.Name}' is wrong. {wrong.Mistakes[0].Cause}",
                wrong.Mistakes[0].Remedy);
        }
    }

    /// <summary>A value written outside a case file: a list in brackets, or else a formula that needs no quotes.</summary>
    public static CaseNode NodeOf(string text, string source) =>
        text.TrimStart().StartsWith('[') ? YamlReader.Read(text, source) : new CaseScalar(new(source), text.Trim());

    private static string Advice(LawDefinition law, ParameterDefinition parameter) =>
        $"{parameter.Declared.Description.TrimEnd('.')}: add it"
        + (parameter.Sample is { } sample ? $", as in '{parameter.Key}: {LawDescription.Yaml(sample)}'" : "")
        + $". See 'hemivar laws {law.Name}'.";

    private static LawArgument? Read(
        LawDefinition law, ParameterDefinition parameter, CaseNode node, ValueReader reader, int? dimension)
    {
        var (what, variables) = ($"'{parameter.Key}'", parameter.Variables);
        var rows = parameter.Kind switch
        {
            ParameterKind.Vector =>
            [
                reader.Formulas(
                    node,
                    what,
                    variables,
                    node is CaseList { Items.Count: 2 } && dimension != 3 ? 2 : VectorLength(node, dimension)),
            ],
            ParameterKind.List => [reader.Formulas(node, what, variables)],
            ParameterKind.Table =>
                reader.List(node, what)?.Items.Select(row => reader.Formulas(row, $"Each row of {what}", variables)).ToArray(),
            _ => [reader.Formula(node, what, variables) is { } formula ? [formula] : null],
        };
        return rows is null || rows.Contains(null)
            ? null
            : reader.Mistakes.Try(() => new LawArgument(law.Name, parameter, rows!));
    }

    // A plane model may give a third component, as for a fibre out of the plane, unless it looks like a decimal comma: [1,0,5].
    private static int VectorLength(CaseNode node, int? dimension) =>
        dimension == 2 && node is not CaseList { Items.Count: 3, MayHaveDecimalComma: false } ? 2 : 3;
}
