using Hemivar.Cases.Values;
using Hemivar.Cases.Yaml;
using Hemivar.Contracts;
using Hemivar.Formulas;
using Hemivar.Messages;
using Hemivar.Plugins.Definitions;
using Hemivar.Reports.Plots;

namespace Hemivar.Runs.Laws;

/// <summary>A law at its sample parameters, for trying and drawing it without a case.</summary>
/// <param name="Law">The prepared law, at the origin and at t = 1.</param>
/// <param name="Parameters">The values that it was given besides its defaults.</param>
public sealed record LawSample(Law Law, CaseMap Parameters)
{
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
            return new(bound!.At(default, 1), given);
        }
    }

    /// <summary>Draws the law's graph into a folder, and gives the file's path.</summary>
    public string WriteGraph(string folder, string caseName)
    {
        var path = Path.Combine(folder, caseName.Replace('/', '.') + ".svg");
        WholeFile.WriteText(path, LawGraph.Of(Law, caseName).ToSvg());
        return path;
    }
}
