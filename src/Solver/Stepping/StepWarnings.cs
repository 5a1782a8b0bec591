namespace Hemivar.Solver.Stepping;

/// <summary>The warnings of all steps so far. Each is given once, and names its steps unless it held in all of them.</summary>
internal sealed class StepWarnings(StepWarning[] earlier)
{
    private readonly List<StepWarning> entries = [.. earlier];

    public StepWarning[] All => [.. entries];

    public void Add(int step, IEnumerable<string> warnings)
    {
        foreach (var text in warnings)
        {
            var index = entries.FindIndex(entry => entry.Text == text);
            if (index < 0)
            {
                entries.Add(new(text, step, step, 1));
            }
            else if (entries[index] is var known && known.Last != step)
            {
                entries[index] = known with { Last = step, Count = known.Count + 1 };
            }
        }
    }

    /// <summary>The warnings in words, when this many steps have been tried.</summary>
    public List<string> After(int steps) => entries.ConvertAll(entry =>
        entry.Count == steps ? entry.Text
        : entry.Count == 1 ? $"{entry.Text} This concerns step {entry.First}."
        : $"{entry.Text} This concerns {entry.Count} steps, from step {entry.First} to step {entry.Last}.");
}

/// <summary>A warning, with the first and the last step that gave it, and how many did.</summary>
internal sealed record StepWarning(string Text, int First, int Last, int Count);
