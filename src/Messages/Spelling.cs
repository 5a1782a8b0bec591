namespace Hemivar.Messages;

/// <summary>Matches names as people type them, and puts them into messages.</summary>
public static class Spelling
{
    private const int MostListed = 40;
    private const int LongestCompared = 100;

    /// <summary>A key or a law's name in its standard form: lower case, with - for _.</summary>
    public static string Normalize(string name) => name.Trim().ToLowerInvariant().Replace('_', '-');

    /// <summary>The known name that was most likely meant, or null if none is close.</summary>
    public static string? Nearest(string name, IEnumerable<string> known)
    {
        var typed = Normalize(name);
        if (typed.Length is 0 or > LongestCompared)
        {
            return null;
        }

        string? nearest = null;
        var least = double.MaxValue;
        foreach (var candidate in known.Where(candidate => candidate.Length <= LongestCompared))
        {
            var normal = Normalize(candidate);
            var distance = Distance(typed, normal);
            var (shorter, longer) = typed.Length < normal.Length ? (typed, normal) : (normal, typed);
            var isPart = shorter.Length >= 3 && longer.Contains(shorter, StringComparison.Ordinal);
            var score = distance <= (longer.Length + 1) / 3 ? distance : isPart ? 2.5 + distance / 1000.0 : double.MaxValue;
            if (score < least)
            {
                (nearest, least) = (candidate, score);
            }
        }

        return nearest;
    }

    /// <summary>"Did you mean 'x'? ", or nothing.</summary>
    public static string Suggest(string name, IEnumerable<string> known) =>
        Nearest(name, known) is { } nearest ? $"Did you mean '{nearest}'? " : "";

    /// <summary>The remedy for an unknown name: "Did you mean 'x'? The keys are: x, y."</summary>
    public static string Choices(string name, IEnumerable<string> known, string plural)
    {
        var names = known.ToList();
        return names.Count == 0 ? $"There are no {plural}." : $"{Suggest(name, names)}The {plural} are: {List(names)}.";
    }

    /// <summary>Names separated by commas, cut short when there are very many.</summary>
    public static string List(IReadOnlyCollection<string> names) =>
        string.Join(", ", names.Take(MostListed)) + (names.Count > MostListed ? $" and {names.Count - MostListed} more" : "");

    /// <summary>"1 step", or "2 steps".</summary>
    public static string Counted(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>A user's text, in quotes and cut to a length that suits a message.</summary>
    public static string Quote(string text) => $"'{(text.Length <= 80 ? text : text[..77] + "...").ReplaceLineEndings(" ")}'";

    // The least number of insertions, deletions, replacements and swaps of neighbours that turn a into b.
    private static int Distance(string a, string b)
    {
        var table = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                table[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(
                        Math.Min(table[i - 1, j], table[i, j - 1]) + 1, table[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    table[i, j] = Math.Min(table[i, j], table[i - 2, j - 2] + 1);
                }
            }
        }

        return table[a.Length, b.Length];
    }
}
