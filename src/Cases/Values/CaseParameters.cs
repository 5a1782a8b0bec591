using Hemivar.Cases.Yaml;
using Hemivar.Formulas;
using Hemivar.Mechanics.Problems;
using Hemivar.Messages;

namespace Hemivar.Cases.Values;

/// <summary>The parameters of a case after --set. Each is a formula, which may name the others in any order.</summary>
public sealed class CaseParameters
{
    public const int MostParameters = 1_000;
    public const int MostDepth = 64;

    private readonly OrderedDictionary<string, CaseNode> written = [];
    private readonly Dictionary<string, Expression> values = [];
    private readonly Dictionary<string, InputException> failures = [];
    private readonly List<string> resolving = [];
    private readonly HashSet<string> changed = [];
    private readonly HashSet<string> used = [];

    public CaseParameters(CaseNode? section, IReadOnlyList<string> settings, Mistakes mistakes, StepClock? clock = null)
    {
        Scope = new(written.Keys, ValueOf) { Clock = clock };
        var entries = new ValueReader(Scope, mistakes).Map(section is { IsNull: true } ? null : section, "'parameters'")?.Entries
            ?? [];
        if (entries.Count > MostParameters)
        {
            throw new InputException(
                section!.Location, $"There are more parameters than the limit of {MostParameters}.", "Write fewer.");
        }

        foreach (var entry in entries)
        {
            CheckName(entry, mistakes);
            written[entry.Name] = entry.Value;
        }

        Apply(settings, mistakes);
        foreach (var name in written.Keys)
        {
            Resolve(name);
        }

        mistakes.AddRange(failures.Values.SelectMany(failure => failure.Mistakes));
    }

    public FormulaScope Scope { get; }

    /// <summary>Each parameter with its formula, in the order written.</summary>
    public IEnumerable<(string Name, Expression Value)> Values => written.Keys.Select(name => (name, values[name]));

    /// <summary>The parameters that --set changed, but that no formula has used so far.</summary>
    public IEnumerable<string> SetInVain => changed.Except(used);

    private static void CheckName(CaseEntry entry, Mistakes mistakes)
    {
        var name = entry.Name;
        if (FormulaScope.IsReserved(name))
        {
            mistakes.Add(
                entry.Location,
                $"A parameter may not be called '{name}': formulas give that name a meaning of their own.",
                "Rename it. The names x, y, z, t, h, r, s, p, pi, and, or, not are taken.");
        }
        else if (!FormulaScope.CanSpell(name))
        {
            mistakes.Add(
                entry.Location,
                $"{Spelling.Quote(name)} cannot be a parameter's name, because no formula could spell it.",
                "Use letters, digits and _, starting with a letter, and write 'name: value' with a space.");
        }
    }

    // A formula that uses a faulty parameter fails with that parameter's mistake, which is then reported once.
    private Expression ValueOf(string name)
    {
        used.Add(name);
        return values.GetValueOrDefault(name) ?? throw failures[name];
    }

    private void Apply(IReadOnlyList<string> settings, Mistakes mistakes)
    {
        foreach (var setting in settings)
        {
            var location = new Location($"--set {setting}");
            if (setting.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } typed, var value])
            {
                mistakes.Add(location, "This is not of the form NAME=VALUE.", "Write it as in --set load=3.");
            }
            else if (FormulaScope.Find(typed, written.Keys) is not { } name)
            {
                mistakes.Add(
                    location,
                    $"The case has no parameter '{typed}'.",
                    $"{Spelling.Choices(typed, written.Keys, "parameters")} --set changes only names under 'parameters'.");
            }
            else if (!changed.Add(name))
            {
                mistakes.Add(
                    location,
                    $"The parameter '{name}' is set twice.",
                    "Keep one of the two; 'hemivar sweep' tries several values.");
            }
            else
            {
                written[name] = new CaseScalar(location, value);
            }
        }
    }

    private void Resolve(string name)
    {
        if (values.ContainsKey(name) || failures.ContainsKey(name))
        {
            return;
        }

        var node = written[name];
        if (resolving.Contains(name))
        {
            var circle = string.Join(" -> ", resolving.Skip(resolving.IndexOf(name)).Append(name));
            throw new InputException(
                node.Location, $"The parameter '{name}' depends on itself: {circle}.", "Give one of these a value of its own.");
        }

        if (resolving.Count == MostDepth)
        {
            throw new InputException(
                node.Location, $"Parameters refer to each other deeper than the limit of {MostDepth}.", "Shorten the chain.");
        }

        resolving.Add(name);
        try
        {
            if (node is not CaseScalar { IsNull: false } scalar)
            {
                throw new InputException(
                    node.Location,
                    $"The parameter '{name}' must be a number or a formula, not {node.Describe()}.",
                    "Give it one value.");
            }

            foreach (var word in
                FormulaReader.Read(scalar.Text, node.Location).Names().Where(word => !FormulaScope.IsReserved(word)))
            {
                if (FormulaScope.Find(word, written.Keys) is { } other)
                {
                    Resolve(other);
                }
            }

            values[name] = Scope.Parse(scalar.Text, Variables.All, node.Location);
        }
        catch (InputException failure)
        {
            failures[name] = failure;
        }
        finally
        {
            resolving.RemoveAt(resolving.Count - 1);
        }
    }
}
