using Hemivar.Cases.Values;
using Hemivar.Cases.Yaml;
using Hemivar.Contracts;
using Hemivar.Formulas;
using Hemivar.Mechanics.Problems;
using Hemivar.Messages;
using Hemivar.Plugins;
using Hemivar.Plugins.Definitions;

namespace Hemivar.Cases.Sections;

/// <summary>Reads the <c>state</c> of a contact, and finds the names by which its formulas know the states.</summary>
internal sealed class StateReader
{
    private readonly ValueReader plain;
    private readonly IReadOnlyList<CaseEntry> entries;

    /// <param name="section">The value of 'state', if there is one.</param>
    /// <param name="laws">The contact's laws, which may declare states of their own.</param>
    /// <param name="catalog">The laws that there are.</param>
    /// <param name="reader">Has the parameters, and gathers the mistakes.</param>
    public StateReader(CaseNode? section, List<CaseMap> laws, LawCatalog catalog, ValueReader reader)
    {
        plain = reader;
        entries = reader.Map(section, "'state'", "wear: {rate: \"k * p * ds / dt\"}")?.Entries ?? [];
        if (entries.Count > 0 && reader.Scope.Clock is null)
        {
            reader.Mistakes.Add(
                section!.Location, "A state changes from step to step, but the case has no steps.", FormulaScope.AddSteps);
        }

        List<string> names = [];
        foreach (var entry in entries)
        {
            CheckName(entry);
            Add(entry.Name, entry.Location, "Keep one of the two.");
        }

        foreach (var law in laws)
        {
            foreach (var state in DefinitionOf(law, catalog)?.States ?? [])
            {
                Add(state.Name, law.Location, "Rename the one under 'state', or keep only one of the laws that declare it.");
            }
        }

        // Formulas cannot spell a hyphen.
        Reader = reader.WithStates([.. names.Take(VariableNames.MostStates).Select(name => name.Replace('-', '_'))]);

        void Add(string name, Location location, string remedy)
        {
            if (names.Contains(name))
            {
                reader.Mistakes.Add(location, $"The contact has two states called '{name}'.", remedy);
            }
            else if (names.Count == VariableNames.MostStates)
            {
                reader.Mistakes.Add(location, $"The contact has more states than the limit of {names.Count}.", "Write fewer.");
            }

            names.Add(name);
        }
    }

    /// <summary>Reads formulas that may name the states.</summary>
    public ValueReader Reader { get; }

    /// <summary>The rules, each with its place in the file. They mean nothing if there were mistakes.</summary>
    public IEnumerable<(StateRule Rule, Location Location)> Read()
    {
        for (var index = 0; index < Math.Min(entries.Count, VariableNames.MostStates); index++)
        {
            if (Read(entries[index], index) is { } rule)
            {
                yield return (rule, entries[index].Location);
            }
        }
    }

    // A law that cannot be found is reported when it is bound.
    private static LawDefinition? DefinitionOf(CaseMap law, LawCatalog catalog) =>
        law["law"] is CaseScalar name ? new Mistakes().Try(() => catalog.Find(name.Text, name.Location, LawUse.Contact)) : null;

    private FormulaRule? Read(CaseEntry entry, int index)
    {
        var owner = $"The state '{entry.Name}'";
        if (plain.Map(entry.Value, owner, "rate: \"k * p * ds / dt\"") is not { } item)
        {
            return null;
        }

        plain.CheckKeys(item, CaseKeys.State, owner);
        var isRate = item["rate"] is not null;
        if (isRate == (item["next"] is not null))
        {
            plain.Mistakes.Add(
                item.Location,
                $"{owner} has {(isRate ? "both 'rate' and 'next'" : "neither 'rate' nor 'next'")}.",
                "Give 'rate' for its change in a unit of time, or 'next' for its value at the end of a step.");
        }

        const Variables Allowed = Variables.SpaceAndTime | Variables.Penetration | Variables.Slip | Variables.Pressure;
        var formula = plain.Scope.Clock is null ? null : Reader.Formula(item["rate"] ?? item["next"], owner, Allowed);
        var rule = new FormulaRule(entry.Name, index, formula!, isRate)
        {
            Initial = plain.Formula(item["initial"], "'initial'", Variables.Space)?.ToField() ?? 0,
            Min = plain.Formula(item["min"], "'min'", Variables.SpaceAndTime)?.ToField(),
            Max = plain.Formula(item["max"], "'max'", Variables.SpaceAndTime)?.ToField(),
            IsLagged = plain.Choice(item["lagged"], "'lagged'", "true", "false") == "true",
        };
        return formula is null ? null : rule;
    }

    private void CheckName(CaseEntry entry)
    {
        var name = entry.Name;
        var flaw = ContactStateNames.IsVariable(name) ? "formulas have a variable or a word of that name"
            : !FormulaScope.CanSpell(name) ? "no formula could spell it"
            : plain.Scope.HasParameter(name) ? "the case has a parameter of that name"
            : ContactStateNames.IsResult(name) ? "the results have an array of that name"
            : null;
        if (flaw is not null)
        {
            plain.Mistakes.Add(
                entry.Location,
                $"A state may not be called {Spelling.Quote(name)}: {flaw}.",
                "Rename it, with letters, digits and _, as in 'worn_depth'.");
        }
    }

    /// <summary>Backward Euler for a rate, Φ = q_old + dt rate(q), or else Φ = next(q_old).</summary>
    private sealed class FormulaRule(string name, int index, Expression formula, bool isRate) : StateRule(name)
    {
        public override double Next(in ContactStep step, ReadOnlySpan<double> old, ReadOnlySpan<double> now) =>
            isRate ? old[index] + step.Point.StepLength * formula.At(step, now) : formula.At(step, old);
    }
}
