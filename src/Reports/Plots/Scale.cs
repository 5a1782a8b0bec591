using System.Globalization;

namespace Hemivar.Reports.Plots;

/// <summary>A labelled place on an axis.</summary>
internal sealed record Tick(double Value, string Text);

/// <summary>
/// An axis with its range and its ticks. These are all written in one way: as powers of ten, or as plain numbers whose common
/// power of ten stands in the title.
/// </summary>
internal sealed record Scale(string Title, double Least, double Greatest, IReadOnlyList<Tick> Ticks)
{
    /// <summary>Values that differ by less than this share are drawn as the constant that they are but for rounding.</summary>
    private const double Rounding = 1e-7;

    /// <summary>Below this, products of values would underflow.</summary>
    private const double Tiniest = 1e-290;

    private const double Margin = 0.05;
    private const int MostIntervals = 7;

    public bool IsLogarithmic { get; private init; }

    /// <summary>Whether the ticks are names at the places 0, 1, 2 and so on.</summary>
    public bool IsNamed { get; private init; }

    /// <summary>The scale of an axis that shows the values from least to greatest, with a margin.</summary>
    public static Scale Of(PlotAxis axis, double least, double greatest)
    {
        foreach (var value in axis.Including)
        {
            if (axis.Shows(value))
            {
                (least, greatest) = (Math.Min(least, value), Math.Max(greatest, value));
            }
        }

        if (axis.Labels is { } labels)
        {
            return Named(axis.Title, labels);
        }

        if (axis.Logarithmic)
        {
            var factor = Math.Pow(10, Margin * Math.Max(Math.Log10(greatest) - Math.Log10(least), 1));
            return Logarithmic(axis.Title, least / factor, greatest * factor) with { IsLogarithmic = true };
        }

        var size = Math.Max(Math.Abs(least), Math.Abs(greatest));
        var margin = size < Tiniest ? 1
            : greatest - least > Rounding * size ? Margin * (greatest - least)
            : 0.2 * size;
        return Linear(axis.Title, least - margin, greatest + margin, axis.Counts);
    }

    /// <summary>Names at the places 0, 1, 2 and so on. If one number among them has a power of ten, all but 0 do.</summary>
    public static Scale Named(string title, IReadOnlyList<string> labels)
    {
        var hasPowers = labels.Any(label => NumberIn(label) != 0 && label.Contains('e', StringComparison.OrdinalIgnoreCase));
        var ticks = labels.Select((label, place) =>
            new Tick(place, hasPowers && NumberIn(label) != 0 ? Text(NumberIn(label), 0, "0.############e0") : label));
        return new(title, -0.5, Math.Max(labels.Count, 1) - 0.5, [.. ticks]) { IsNamed = true };

        static double NumberIn(string label) =>
            double.TryParse(label, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : 0;
    }

    /// <summary>How far along the axis a value lies, from 0 to 1.</summary>
    public double ShareOf(double value) => IsLogarithmic
        ? (Math.Log(value) - Math.Log(Least)) / (Math.Log(Greatest) - Math.Log(Least))
        : (value - Least) / (Greatest - Least);

    private static Scale Linear(string title, double least, double greatest, bool counts)
    {
        // A narrow range has long labels, and so room for fewer.
        var size = Math.Max(Math.Abs(least), Math.Abs(greatest));
        var leastStep = (greatest - least) / (greatest - least < 1e-3 * size ? 5 : MostIntervals);
        leastStep = counts ? Math.Max(leastStep, 1) : leastStep;
        var decade = DecadeOf(leastStep);
        var multiple = Array.Find([1, 2, 5, 10], multiple => multiple * Math.Pow(10, decade) >= leastStep);
        var step = multiple * Math.Pow(10, decade);

        var exponent = size is >= 1e-2 and < 1e5 ? 0 : 3 * (int)Math.Floor(DecadeOf(size) / 3.0);
        var format = $"F{Math.Max(0, exponent - decade - (multiple == 10 ? 1 : 0))}";
        var ticks = new List<Tick>();
        for (var count = (long)Math.Ceiling(least / step); count * step <= greatest; count++)
        {
            ticks.Add(new(count * step, Text(count * step, exponent, format)));
        }

        return new(WithFactor(title, exponent), least, greatest, ticks);
    }

    private static Scale Logarithmic(string title, double least, double greatest)
    {
        // Over less than this ratio, fewer than two of 1, 2 and 5 might be in the range.
        const double Short = 5;
        if (greatest / least < Short)
        {
            return Linear(title, least, greatest, counts: false);
        }

        var (first, last) = (DecadeOf(least), DecadeOf(greatest));
        var hasDecades = greatest / least > 100;
        var exponent = hasDecades || (least >= 1e-3 && greatest < 1e4) ? 0 : first + 1;
        var stride = 1 + (last - first) / 9;
        var ticks = new List<Tick>();
        for (var decade = first; decade <= last; decade++)
        {
            foreach (var multiple in hasDecades ? [1] : (int[])[1, 2, 5])
            {
                var value = multiple * Math.Pow(10, decade);
                if (decade % stride == 0 && value >= least && value <= greatest)
                {
                    ticks.Add(new(value, hasDecades ? PowerOfTen(decade) : Text(value, exponent, "0.###")));
                }
            }
        }

        return new(WithFactor(title, exponent), least, greatest, ticks);
    }

    private static int DecadeOf(double value) => (int)Math.Floor(Math.Log10(value));

    private static string Text(double value, int exponent, string format) =>
        (value / Math.Pow(10, exponent)).ToString(format, CultureInfo.InvariantCulture).Replace('-', '−');

    private static string WithFactor(string title, int exponent) => exponent == 0 ? title : $"{title} (×{PowerOfTen(exponent)})";

    private static string PowerOfTen(int exponent) => "10" + Symbols.Raised(exponent);
}
