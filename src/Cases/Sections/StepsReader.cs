using Hemivar.Cases.Values;
using Hemivar.Cases.Yaml;
using Hemivar.Formulas;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Cases.Sections;

/// <summary>Reads <c>steps</c>: a count, a count with the last t, or a list of times.</summary>
internal static class StepsReader
{
    public const int MostSteps = 100_000;

    /// <summary>A step that is a smaller share of its t has too few digits in its length, and in the changes over it.</summary>
    private const double ShortestStep = 1e-10;

    /// <summary>The steps; null if there are none, or after a mistake.</summary>
    public static LoadSteps? Read(CaseNode? node, ValueReader reader)
    {
        if (node is CaseList)
        {
            reader.Mistakes.Add(
                node.Location, "'steps' cannot be a list.", "Write uneven steps as in 'steps: {times: [0.5, 1, 4]}'.");
            return null;
        }

        if (node is not CaseMap map)
        {
            return reader.WholeNumber(node, "'steps'", 1, MostSteps) is { } count ? new(count) : null;
        }

        reader.CheckKeys(map, CaseKeys.Steps, "'steps'");
        var every = reader.WholeNumber(map["write-every"], "'write-every'", 1, MostSteps) ?? 1;
        return map["times"] is null ? Even(map, reader, every) : Listed(map, reader, every);
    }

    private static LoadSteps? Even(CaseMap map, ValueReader reader, int every)
    {
        var end = reader.Number(map["end"], "'end'") ?? 1;
        if (end <= 0)
        {
            reader.Mistakes.Add(map["end"]!.Location, $"'end' cannot be {end}: t runs up from 0.", "Give a positive end.");
        }

        var count = reader.WholeNumber(reader.Required(map, "count", "'steps'", "10"), "'count'", 1, MostSteps);
        return count is null || end <= 0 ? null : new(count.Value, end) { WriteEvery = every };
    }

    private static LoadSteps? Listed(CaseMap map, ValueReader reader, int every)
    {
        if ((map["count"] ?? map["end"]) is { } surplus)
        {
            reader.Mistakes.Add(
                surplus.Location,
                "'times' already says how many steps there are, and where they end.",
                "Remove 'count' and 'end', or 'times'.");
        }

        if (reader.Formulas(map["times"], "'times'", Variables.None) is not { } formulas)
        {
            return null;
        }

        if (formulas.Length is 0 or > MostSteps)
        {
            reader.Mistakes.Add(map["times"]!.Location, $"'times' has {formulas.Length} items.", $"Give from 1 to {MostSteps}.");
            return null;
        }

        var times = Array.ConvertAll(formulas, formula => formula.Value);
        for (var index = 0; index < times.Length; index++)
        {
            var before = index == 0 ? 0 : times[index - 1];
            if (times[index] <= before)
            {
                reader.Mistakes.Add(
                    formulas[index].Location,
                    $"A step cannot end at t = {times[index]}: it starts at t = {before}.",
                    index == 0
                        ? "List the ends of the steps; t = 0 is the start, and is left out."
                        : "List the times in rising order, with decimal points.");
                return null;
            }

            if (times[index] - before < ShortestStep * times[index])
            {
                reader.Mistakes.Add(
                    formulas[index].Location,
                    $"The step from t = {before} to {times[index]} is so short that rounding would spoil its rates.",
                    $"Remove one of the two times, or let them differ by more than {ShortestStep:0e0} of their size.");
                return null;
            }
        }

        return new(times) { WriteEvery = every };
    }
}
