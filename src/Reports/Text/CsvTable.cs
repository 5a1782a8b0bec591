using System.Globalization;
using System.Text;

namespace Hemivar.Reports.Text;

/// <summary>A CSV file: a header, then rows. Numbers keep every digit, and text stays text.</summary>
public sealed class CsvTable
{
    private readonly StringBuilder text = new();

    public CsvTable(params IEnumerable<string> headers) => Add([.. headers]);

    /// <summary>Adds a row. Null and NaN leave the cell empty.</summary>
    public CsvTable Add(params object?[] cells)
    {
        text.Append(Row(cells));
        return this;
    }

    /// <summary>One line, for a table that is too long to keep.</summary>
    public static string Row(IEnumerable<object?> cells) => string.Join(',', cells.Select(Cell)) + "\n";

    public override string ToString() => text.ToString();

    private static string Cell(object? value) => value switch
    {
        null or double.NaN => "",
        bool flag => flag ? "true" : "false",
        IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
        _ => Escape.Csv(value.ToString() ?? ""),
    };
}
