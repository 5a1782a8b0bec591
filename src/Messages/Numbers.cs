using System.Globalization;

namespace Hemivar.Messages;

/// <summary>Numbers as a reader wants them on a page or an axis.</summary>
public static class Numbers
{
    /// <summary>A few significant digits, as in 0.0123, 1500 or 2.5e-7; a dash for NaN.</summary>
    public static string Short(double value, int digits = 4)
    {
        if (!double.IsFinite(value))
        {
            return double.IsNaN(value) ? "–" : value > 0 ? "∞" : "-∞";
        }

        var scientific = value.ToString($"0.{new string('#', digits - 1)}e0", CultureInfo.InvariantCulture);
        var rounded = double.Parse(scientific, CultureInfo.InvariantCulture);
        return rounded == 0 ? "0"
            : Math.Abs(rounded) is >= 1e-3 and < 1e5 ? rounded.ToString(CultureInfo.InvariantCulture)
            : scientific;
    }

    /// <summary>A count with its thousands apart, as in 1,005,000.</summary>
    public static string Count(long value) => value.ToString("N0", CultureInfo.InvariantCulture);
}
