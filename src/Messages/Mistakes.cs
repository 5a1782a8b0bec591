namespace Hemivar.Messages;

/// <summary>Gathers mistakes, so that the user hears of all of them in one go.</summary>
public sealed class Mistakes
{
    /// <summary>With more than this the input is something else than was meant, and reading stops.</summary>
    private const int MostGathered = 1_000;

    private readonly List<Mistake> found = [];

    public IReadOnlyList<Mistake> Found => found;

    public int Count => found.Count;

    public void Add(Location? location, string cause, string remedy) => AddRange([new(location, cause, remedy)]);

    public void AddRange(IEnumerable<Mistake> mistakes)
    {
        found.AddRange(mistakes);
        if (found.Count > MostGathered)
        {
            ThrowIfAny();
        }
    }

    /// <summary>Runs a step, and gathers its <see cref="InputException"/> instead of stopping at it.</summary>
    public T? Try<T>(Func<T> step)
        where T : class?
    {
        try
        {
            return step();
        }
        catch (InputException exception)
        {
            AddRange(exception.Mistakes);
            return null;
        }
    }

    /// <summary>Throws what was gathered, in the order of the lines and without the repeats that aliases cause.</summary>
    public void ThrowIfAny()
    {
        if (found.Count > 0)
        {
            throw new InputException(
                [.. found.Distinct().OrderBy(mistake => mistake.Location?.Line).ThenBy(mistake => mistake.Location?.Column)]);
        }
    }
}
