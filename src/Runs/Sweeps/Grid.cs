using System.Security.Cryptography;
using System.Text;
using Hemivar.Cases;
using Hemivar.Cases.Values;
using Hemivar.Formulas;
using Hemivar.Messages;

namespace Hemivar.Runs.Sweeps;

/// <summary>A value to try: its text, and its number unless it is a formula in something else.</summary>
public sealed record GridValue(string Text, double? Number);

/// <summary>A parameter, or ε, with the values to try.</summary>
public sealed record GridAxis(string Name, IReadOnlyList<GridValue> Values, bool IsEpsilon = false);

/// <summary>One combination of values.</summary>
/// <param name="Values">The value on each axis.</param>
/// <param name="Request">The case with those values.</param>
/// <param name="Folder">A folder name that follows from the values alone, so that a wider sweep finds the run again.</param>
public sealed record GridPoint(IReadOnlyList<GridValue> Values, CaseRequest Request, string Folder);

/// <summary>All combinations of the values on the command line. The last axis changes fastest.</summary>
public sealed record Grid(IReadOnlyList<GridAxis> Axes, IReadOnlyList<GridPoint> Points)
{
    public const int MostRuns = 10_000;

    /// <param name="request">The command line, whose settings and ε are lists.</param>
    /// <param name="file">The case.</param>
    public static Grid Read(CaseRequest request, CaseFile file)
    {
        var mistakes = new Mistakes();
        var scope = new CaseParameters(file.Root["parameters"], [], new()).Scope;
        var axes = new List<GridAxis>();
        foreach (var setting in request.Settings)
        {
            var location = new Location($"--set {setting}");
            if (setting.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } typed, var values])
            {
                mistakes.Add(location, "This is not of the form NAME=V1,V2,...", "Write it as in --set load=1,2,3.");
            }
            else if (FormulaScope.Find(typed, file.ParameterNames) is not { } name)
            {
                var choices = Spelling.Choices(typed, file.ParameterNames, "parameters");
                mistakes.Add(
                    location,
                    $"The case has no parameter '{typed}'.",
                    $"{choices} --set takes names under 'parameters'; ε has --epsilon.");
            }
            else if (axes.Exists(axis => axis.Name == name))
            {
                mistakes.Add(location, $"The parameter '{name}' is set twice.", "Give all its values in one list.");
            }
            else
            {
                axes.Add(new(name, ReadValues(values, Variables.All, location)));
            }
        }

        if (request.Epsilon is { } epsilons)
        {
            axes.Add(new("epsilon", ReadValues(epsilons, Variables.MeshSize, new("--epsilon")), IsEpsilon: true));
        }

        mistakes.ThrowIfAny();
        if (axes.Count == 0)
        {
            throw new InputException(
                "The sweep has nothing to vary.", "Give values, as in --set load=1,2,3 or --epsilon 1e-2,1e-4.");
        }

        var count = axes.Aggregate(1.0, (product, axis) => product * axis.Values.Count);
        if (count > MostRuns)
        {
            throw new InputException(
                $"The sweep has {count:N0} runs, and the limit is {MostRuns:N0}.",
                "Give fewer values, or split it into several sweeps.");
        }

        IEnumerable<GridValue[]> combinations = [[]];
        foreach (var axis in axes)
        {
            combinations = combinations.SelectMany(earlier => axis.Values.Select(value => (GridValue[])[.. earlier, value]));
        }

        return new(axes, [.. combinations.Select(values => PointAt(axes, values, request))]);

        List<GridValue> ReadValues(string list, Variables allowed, Location location)
        {
            var values = new List<GridValue>();
            var seen = new HashSet<object>();
            foreach (var text in FormulaReader.SplitList(list))
            {
                if (text.Length == 0)
                {
                    mistakes.Add(location, "A value is missing from the list.", "Put one comma between values, and no space.");
                }
                else if (mistakes.Try(() => scope.Parse(text, allowed, location)) is not null)
                {
                    var alone = new Mistakes().Try(() => FormulaScope.Empty.Parse(text, allowed, location));
                    double? number = alone is { IsConstant: true } ? alone.Value : null;
                    values.Add(new(text, number));
                    if (!seen.Add((object?)number ?? text))
                    {
                        mistakes.Add(
                            location,
                            $"The value {Spelling.Quote(text)} is in the list twice.",
                            "Leave one out; decimals take a point.");
                    }
                }
            }

            return values;
        }
    }

    /// <summary>The values that tell a run from the others, as in "load = 3, mu = 0.1".</summary>
    public string Describe(GridPoint point, GridAxis? except = null) => string.Join(
        ", ",
        Axes.Zip(point.Values).Where(pair => pair.First != except && (pair.First.Values.Count > 1 || Points.Count == 1))
            .Select(pair => $"{pair.First.Name} = {pair.Second.Text}"));

    private static GridPoint PointAt(List<GridAxis> axes, GridValue[] values, CaseRequest request)
    {
        var pairs = axes.Zip(values, (axis, value) => (axis.IsEpsilon, axis.Name, value.Text))
            .OrderBy(pair => pair.IsEpsilon).ThenBy(pair => pair.Name, StringComparer.Ordinal).ToList();
        var settings = pairs.ConvertAll(pair => $"{pair.Name}={pair.Text}");
        var own = request with
        {
            Settings = settings[..pairs.Count(pair => !pair.IsEpsilon)],
            Epsilon = pairs[^1].IsEpsilon ? pairs[^1].Text : null,
        };

        // Where some file system would refuse the plain name, or confuse it with another, a digest keeps it apart.
        var plain = string.Join(',', settings);
        var safe = string.Concat(
            plain.Take(80).Select(letter => char.IsAsciiLetterOrDigit(letter) || "=,.+-_".Contains(letter) ? letter : '_'));
        var isPlain = safe == plain && !plain.Any(char.IsUpper) && !plain.EndsWith('.');
        return new(
            values,
            own,
            isPlain ? plain : $"{safe}-{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(plain)))[..8]}");
    }
}
