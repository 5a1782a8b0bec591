using Hemivar.Cases.Values;
using Hemivar.Cases.Yaml;
using Hemivar.Formulas;
using Hemivar.Messages;

namespace Hemivar.Cases.Sections;

/// <summary>What <c>adapt</c> asks for.</summary>
/// <param name="Tolerance">The relative error to reach.</param>
/// <param name="MostUnknowns">No mesh is made that has more.</param>
/// <param name="Location">Where it was asked for.</param>
public sealed record AdaptGoal(double Tolerance, int MostUnknowns, Location Location)
{
    /// <summary>A solve of this size takes seconds in 2D, and up to minutes in 3D.</summary>
    private const int DefaultUnknowns = 1_000_000;

    /// <summary>The goal of a case; null if it has none, or after a mistake.</summary>
    /// <param name="node">The value of 'adapt': a tolerance, or a map that has one.</param>
    /// <param name="given">The tolerance of the command line, which replaces the case's.</param>
    /// <param name="reader">Has the parameters, and gathers the mistakes.</param>
    internal static AdaptGoal? Read(CaseNode? node, string? given, ValueReader reader)
    {
        var (written, most) = (node, (int?)null);
        if (node is CaseMap map)
        {
            reader.CheckKeys(map, CaseKeys.Adapt, "'adapt'");
            written = given is null ? reader.Required(map, "tolerance", "'adapt'", "0.02") : map["tolerance"];
            most = reader.WholeNumber(map["max-unknowns"], "'max-unknowns'", 1, int.MaxValue);
        }

        var (tolerance, location) = (reader.Number(written, "The tolerance of 'adapt'"), written?.Location);
        if (given is not null)
        {
            location = new("--adapt");
            tolerance = reader.Mistakes.Try(() => reader.Scope.Parse(given, Variables.None, location))?.Value;
        }

        if (tolerance is <= 0 or >= 1)
        {
            reader.Mistakes.Add(
                location, $"The tolerance cannot be {tolerance}.", "Give a relative error below 1, such as 0.02 for 2 %.");
        }

        return tolerance is > 0 and < 1 ? new(tolerance.Value, most ?? DefaultUnknowns, location!) : null;
    }
}
