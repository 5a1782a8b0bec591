using System.Runtime.CompilerServices;

namespace Hemivar.Numerics.Simd;

/// <summary>Rows of a panel, counted from its top; <c>To</c> is excluded.</summary>
internal readonly struct RowRange(int from, int to)
{
    public readonly int From = from, To = to;
}

/// <summary>
/// Consecutive columns of a lower triangle that share their rows: the square diagonal block, then the rows below it.
/// Rows are stored in strips of one vector's height, and a strip column by column. That is the order in which the kernels
/// read both factors of a product, so nothing is ever copied to be multiplied. The last strip is padded with zeros.
/// </summary>
internal readonly unsafe struct Panel(double* values, int* rows, int first, int width, int height, int lanes)
{
    public readonly double* Values = values;

    /// <summary>The row of the whole matrix for each row of the panel, ascending.</summary>
    public readonly int* Rows = rows;

    /// <summary>The first column, in the whole matrix.</summary>
    public readonly int First = first;

    public readonly int Width = width, Height = height, Lanes = lanes;

    /// <summary>The rows of the strips that hold the diagonal block.</summary>
    public int DiagonalHeight => WholeStrips(Width);

    public ref double this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Values[(long)(row & -Lanes) * Width + column * Lanes + (row & (Lanes - 1))];
    }

    public int WholeStrips(int rows) => (rows + Lanes - 1) & -Lanes;

    /// <summary>The storage of rows that start on a strip.</summary>
    public Span<double> Storage(RowRange rows) => new(Values + (long)rows.From * Width, WholeStrips(rows.To - rows.From) * Width);

    /// <summary>
    /// The first row from <paramref name="from"/> on that is not above row <paramref name="matrixRow"/> of the whole matrix.
    /// </summary>
    public int FindRow(int matrixRow, int from)
    {
        int to = Height;
        while (from < to)
        {
            int middle = (from + to) >>> 1;
            if (Rows[middle] < matrixRow)
            {
                from = middle + 1;
            }
            else
            {
                to = middle;
            }
        }

        return from;
    }
}
