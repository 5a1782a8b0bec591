using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Hemivar.Numerics;

/// <summary>
/// Sums over vectors. They are bound by memory, so they use 128 bits everywhere: that code can be compiled ahead of time,
/// and rounds alike on every processor.
/// </summary>
public static unsafe class Vectors
{
    /// <summary>A longer vector is shared among the threads in parts of this length, which fixes the order of its sums.</summary>
    internal const int PartLength = 1 << 15;

    /// <summary>A start for a search, with entries between -½ and ½. It is the same every time.</summary>
    public static double[] Random(int length)
    {
        var (random, vector) = (new Random(1), new double[length]);
        for (int i = 0; i < length; i++)
        {
            vector[i] = random.NextDouble() - 0.5;
        }

        return vector;
    }

    /// <summary>x = 0. The threads share it, since the first touch of fresh memory is slow.</summary>
    public static void Clear(double[] x) =>
        Workers.ForRanges(x.Length, HugePages.PageBytes / sizeof(double), (from, to, _) => x.AsSpan(from..to).Clear());

    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(y.Length, x.Length);
        if (x.Length > PartLength)
        {
            return SumOverParts(x, y, (first, second) => Dot(first, second));
        }

        ReadOnlySpan<Vector128<double>> xs = MemoryMarshal.Cast<double, Vector128<double>>(x),
        ys = MemoryMarshal.Cast<double, Vector128<double>>(y);
        Vector128<double> even = default, odd = default;
        int pair = 0;
        for (; pair + 1 < xs.Length; pair += 2)
        {
            even += xs[pair] * ys[pair];
            odd += xs[pair + 1] * ys[pair + 1];
        }

        double sum = Vector128.Sum(even + odd);
        for (int i = 2 * pair; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    /// <summary>The Euclidean norm.</summary>
    public static double Norm(ReadOnlySpan<double> x) => Math.Sqrt(Dot(x, x));

    /// <summary>y += factor · x.</summary>
    public static void AddScaled(Span<double> y, double factor, ReadOnlySpan<double> x)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(y.Length, x.Length);
        if (x.Length > PartLength)
        {
            AddScaledInParts(y, factor, x);
            return;
        }

        ReadOnlySpan<Vector128<double>> xs = MemoryMarshal.Cast<double, Vector128<double>>(x);
        Span<Vector128<double>> ys = MemoryMarshal.Cast<double, Vector128<double>>(y);
        for (int pair = 0; pair < xs.Length; pair++)
        {
            ys[pair] += xs[pair] * factor;
        }

        if (x.Length % 2 == 1)
        {
            y[^1] += x[^1] * factor;
        }
    }

    /// <summary>x *= factor.</summary>
    public static void Scale(Span<double> x, double factor)
    {
        foreach (ref Vector128<double> pair in MemoryMarshal.Cast<double, Vector128<double>>(x))
        {
            pair *= factor;
        }

        if (x.Length % 2 == 1)
        {
            x[^1] *= factor;
        }
    }

    private static void AddScaledInParts(Span<double> y, double factor, ReadOnlySpan<double> x) =>
        SumOverParts(y, x, (target, source) =>
        {
            AddScaled(target, factor, source);
            return 0;
        });

    private static double SumOverParts(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, Func<Span<double>, Span<double>, double> term)
    {
        double[] terms = new double[(x.Length - 1) / PartLength + 1];
        fixed (double* pinnedX = x, pinnedY = y)
        {
            double* first = pinnedX, second = pinnedY;
            Workers.ForRanges(x.Length, PartLength, (from, to, _) =>
                terms[from / PartLength] = term(new(first + from, to - from), new(second + from, to - from)));
        }

        return terms.Sum();
    }
}
