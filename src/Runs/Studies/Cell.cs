using System.Globalization;
using System.Text.RegularExpressions;
using Hemivar.Analysis.Studies;
using Hemivar.Messages;
using Hemivar.Reports.Text;

namespace Hemivar.Runs.Studies;

/// <summary>An entry of a table, as plain text and as LaTeX.</summary>
public sealed partial record Cell(string Text, string Latex)
{
    public static Cell Missing { get; } = new("–", "--");

    public static Cell Epsilon { get; } = new("ε", @"$\varepsilon$");

    public static implicit operator Cell(string text) => new(text, Escape.Latex(text));

    /// <summary>Three digits and a power of ten, so that a column of errors lines up.</summary>
    public static Cell Error(double value) =>
        !double.IsFinite(value) ? Missing : value == 0 ? "0" : Scientific(value.ToString("0.00e0", CultureInfo.InvariantCulture));

    public static Cell Number(double value, int digits = 3) =>
        double.IsNaN(value) ? Missing
            : double.IsInfinity(value) ? new("∞", @"$\infty$")
            : Scientific(Numbers.Short(value, digits));

    public static Cell Order(double value) =>
        double.IsFinite(value) ? Scientific((Math.Round(value, 2) + 0).ToString("0.00", CultureInfo.InvariantCulture)) : Missing;

    public static Cell Count(int value) =>
        new(Numbers.Count(value), Numbers.Count(value).Replace(",", @"\,", StringComparison.Ordinal));

    /// <summary>A number or a power of h is set as mathematics, and any other formula as it was typed.</summary>
    public static Cell Of(EpsilonPath path)
    {
        if (double.TryParse(path.Name, CultureInfo.InvariantCulture, out var constant))
        {
            return Number(constant, 10);
        }

        if (PowerOfH().Match(path.Name.Replace(" ", "", StringComparison.Ordinal)) is not { Success: true } match)
        {
            return new(path.Name, $@"\texttt{{{Escape.Latex(path.Name)}}}");
        }

        var (text, latex) = match.Groups["power"].Value switch
        {
            "sqrt(h)" => ("√h", @"\sqrt{h}"),
            "h" => ("h", "h"),
            "h^2" => ("h²", "h^2"),
            var power => (power, $"h^{{{power[2..]}}}"),
        };
        var factor = match.Groups["factor"].Success
            ? Number(double.Parse(match.Groups["factor"].Value, CultureInfo.InvariantCulture), 10)
            : null;
        return factor is null ? new(text, $"${latex}$") : new($"{factor.Text} {text}", $@"{factor.Latex[..^1]}\,{latex}$");
    }

    [GeneratedRegex(@"^((?<factor>[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?)\*)?(?<power>h|sqrt\(h\)|h\^[0-9]+(\.[0-9]+)?)$")]
    private static partial Regex PowerOfH();

    private static Cell Scientific(string text) => new(text, text.Split('e') switch
    {
        ["1", var exponent] => $"$10^{{{exponent}}}$",
        [var mantissa, var exponent] => $@"${mantissa} \cdot 10^{{{exponent}}}$",
        _ => $"${text}$",
    });
}
