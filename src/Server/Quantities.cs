namespace Hemivar.Server;

/// <summary>Sizes and durations as people read them.</summary>
public static class Quantities
{
    public static string Size(long bytes) => bytes switch
    {
        >= 1L << 30 => $"{bytes / (double)(1L << 30):0.#} GiB",
        >= 1L << 20 => $"{bytes / (double)(1L << 20):0.#} MiB",
        >= 1L << 10 => $"{bytes / (double)(1L << 10):0.#} KiB",
        _ => $"{bytes} bytes",
    };

    public static string Duration(double seconds) => seconds switch
    {
        >= 2 * 86400 => $"{seconds / 86400:0.#} days",
        >= 3600 => $"{seconds / 3600:0.#} h",
        >= 60 => $"{seconds / 60:0.#} min",
        _ => $"{seconds:0.#} s",
    };
}
