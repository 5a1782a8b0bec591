using Hemivar.Analysis.Hypotheses;
using Hemivar.Cases.Values;
using Hemivar.Cases.Yaml;
using Hemivar.Contracts;
using Hemivar.Formulas;
using Hemivar.Mechanics.Problems;
using Hemivar.Messages;
using Hemivar.Plugins.Binding;
using Hemivar.Plugins.Definitions;
using Hemivar.Reports.Plots;

namespace Hemivar.Runs.Laws;

/// <summary>A law at its sample parameters, for trying and drawing it without a case.</summary>
/// <param name="Bound">The law with its parameters.</param>
/// <param name="Parameters">The values that it was given besides its defaults.</param>
public sealed record LawSample(BoundLaw Bound, CaseMap Parameters)
{
    /// <summary>The prepared law at the origin and at t = 1, with its initial states.</summary>
    public Law Law { get; } = StateLayout.Starting(Bound.At(default, 1));

    /// <summary>The law with its samples, each replaced by the setting of that name if there is one.</summary>
    /// <exception cref="InputException">A setting is wrong.</exception>
    /// <exception cref="PluginFaultException">The law's own samples are wrong or missing.</exception>
    public static LawSample Of(LawDefinition law, IReadOnlyList<CaseEntry> settings)
    {
        var location = new Location(settings.Count > 0 ? "--set" : law.Plugin.Path);
        var open = law.Parameters.Where(parameter => !settings.Any(setting => setting.Key == parameter.Key)).ToList();
        if (open.Find(parameter => parameter is { IsRequired: true, Sample: null }) is { } missing)
        {
            throw new PluginFaultException(
                new(law.Plugin.Path),
                $"The parameter '{missing.Key}' of the law '{law.Name}' has no value to try it with.",
                $"Add Sample = … to its [Parameter], or give --set {missing.Key}=VALUE.");
        }

        // Optional parameters are often alternatives to each other: setting one that has no sample chooses against those that
        // have.
        var isAlternative = law.Parameters.Except(open).Any(parameter => parameter is { Declared.Optional: true, Sample: null });
        var sampled = open.FindAll(parameter => parameter.Sample is not null);
        sampled.ForEach(parameter => LawBinder.ReadDeclared(law, parameter, parameter.Sample!, "sample"));
        try
        {
            return Bind(sampled);
        }
        catch (InputException) when (isAlternative)
        {
            return Bind(sampled.FindAll(parameter => !parameter.Declared.Optional));
        }
        catch (InputException refused) when (settings.Count == 0)
        {
            throw new PluginFaultException(
                location, $"The samples are wrong. {refused.Mistakes[0].Cause}", refused.Mistakes[0].Remedy);
        }

        LawSample Bind(List<ParameterDefinition> parameters)
        {
            var given = new CaseMap(
                location,
                [
                    .. parameters.Select(parameter =>
                        new CaseEntry(parameter.Key, location, LawBinder.NodeOf(parameter.Sample!, law.Plugin.Path))),
                    .. settings,
                ]);
            var reader = new ValueReader(FormulaScope.Empty, new());
            var bound = LawBinder.Bind(law, given, reader, dimension: null);
            reader.Mistakes.ThrowIfAny();
            return new(bound!, given);
        }
    }

    /// <summary>Draws the law's graph into a folder, and gives the file's path. A law with states shows its first loop.</summary>
    public string WriteGraph(string folder, string caseName, Verdict? verdict = null)
    {
        var loops = Law is ContactLaw && Bound.States.Count > 0 ? verdict?.Loops ?? LawAudit.LoopsOf(Bound) : [];
        return Write(folder, caseName, loops is [var first, ..] ? PlotOf(first, caseName) : LawGraph.Of(Law, caseName));
    }

    /// <summary>Draws a loop into a folder, and gives the file's path.</summary>
    public static string WriteLoop(string folder, string caseName, LawLoop loop) =>
        Write(folder, $"{caseName}-{loop.Name}", PlotOf(loop, caseName));

    private static string Write(string folder, string name, Plot plot)
    {
        var path = Path.Combine(folder, name.Replace('/', '.') + ".svg");
        WholeFile.WriteText(path, plot.ToSvg());
        return path;
    }

    private static Plot PlotOf(LawLoop loop, string title) =>
        new(title, new(Meaning(loop.Across)), new(string.Join(", ", loop.Up.Select(Meaning))))
        {
            Series =
            [
                .. loop.Up.Select(column => new Series(
                    loop.Up.Count > 1 ? Meaning(column) : "",
                    [.. loop.Path[loop.Across].Zip(loop.Path[column], (x, y) => new PlotPoint(x, y))],
                    SeriesStyle.Line)),
            ],
        };

    private static string Meaning(string column) => column switch
    {
        LawPath.Time => "time t",
        ContactRig.Penetration => "penetration r",
        ContactRig.Pressure => "pressure p",
        ContactRig.Slip => "tangential displacement",
        ContactRig.Shear => "shear stress against it",
        _ when MaterialRig.Strains.Contains(column) => $"strain {column[1..]}",
        _ when MaterialRig.Stresses.Contains(column) => $"stress {column[1..]}",
        _ => column,
    };
}
