using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Hemivar.Numerics.Multigrid;

/// <summary>A 3 × 3 matrix in registers, as its three columns. The fourth lane of each column means nothing.</summary>
internal unsafe struct Block(Vector256<double> x, Vector256<double> y, Vector256<double> z)
{
    /// <summary>The rows and columns of a block.</summary>
    public const int Side = 3;

    /// <summary>The numbers in a stored block.</summary>
    public const int Area = Side * Side;

    /// <summary>
    /// A pivot below this share of its diagonal entry is rounding, and its unknown has no stiffness of its own.
    /// </summary>
    private const double LostPivot = 1e-10;

    public Vector256<double> X = x, Y = y, Z = z;

    public readonly double this[int row, int column] => (column == 0 ? X : column == 1 ? Y : Z)[row];

    /// <summary>Reads nine numbers that are stored by rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Block Load(double* rows) => new(
        Vector256.Create(rows[0], rows[3], rows[6], 0),
        Vector256.Create(rows[1], rows[4], rows[7], 0),
        Vector256.Create(rows[2], rows[5], rows[8], 0));

    /// <summary>Reads nine numbers that are stored by columns. A tenth must follow them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Block Load(float* columns) => new(Widen(columns), Widen(columns + 3), Widen(columns + 6));

    public static Block Diagonal(double x, double y, double z) =>
        new(Vector256.Create(x, 0, 0, 0), Vector256.Create(0, y, 0, 0), Vector256.Create(0, 0, z, 0));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> LoadVector(double* vector) =>
        Vector256.Create(Vector128.Load(vector), Vector128.CreateScalar(vector[2]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreVector(Vector256<double> value, double* vector)
    {
        value.GetLower().Store(vector);
        vector[2] = value.GetUpper().ToScalar();
    }

    /// <summary>Writes nine numbers by rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Store(double* rows)
    {
        (rows[0], rows[1], rows[2]) = (X[0], Y[0], Z[0]);
        (rows[3], rows[4], rows[5]) = (X[1], Y[1], Z[1]);
        (rows[6], rows[7], rows[8]) = (X[2], Y[2], Z[2]);
    }

    /// <summary>Writes nine numbers by columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Store(float* columns)
    {
        Narrow(X).Store(columns);
        Narrow(Y).Store(columns + 3);
        Vector128<float> last = Narrow(Z);
        (columns[6], columns[7], columns[8]) = (last[0], last[1], last[2]);
    }

    /// <summary>sum + this (x, y, z)ᵀ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Vector256<double> Times(double x, double y, double z, Vector256<double> sum = default)
    {
        sum = Vector256.MultiplyAddEstimate(X, Vector256.Create(x), sum);
        sum = Vector256.MultiplyAddEstimate(Y, Vector256.Create(y), sum);
        return Vector256.MultiplyAddEstimate(Z, Vector256.Create(z), sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Vector256<double> Times(Vector256<double> vector) => Times(vector[0], vector[1], vector[2]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Block Scaled(double factor) => new(X * factor, Y * factor, Z * factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Block other) => (X, Y, Z) = (X + other.X, Y + other.Y, Z + other.Z);

    /// <summary>Adds the product of a block and one that is stored by rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddProduct(in Block left, double* rows)
    {
        X = left.Times(rows[0], rows[3], rows[6], X);
        Y = left.Times(rows[1], rows[4], rows[7], Y);
        Z = left.Times(rows[2], rows[5], rows[8], Z);
    }

    /// <summary>Adds the product of a block and one that is stored by columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddProduct(in Block left, float* columns)
    {
        X = left.Times(columns[0], columns[1], columns[2], X);
        Y = left.Times(columns[3], columns[4], columns[5], Y);
        Z = left.Times(columns[6], columns[7], columns[8], Z);
    }

    /// <summary>
    /// The inverse of the symmetric part, L⁻ᵀ D⁻¹ L⁻¹ from L D Lᵀ. It is zero for the unknowns that have no stiffness.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly Block Inverse()
    {
        double yx = (X[1] + Y[0]) / 2, zx = (X[2] + Z[0]) / 2, zy = (Y[2] + Z[1]) / 2;
        double first = Reciprocal(X[0], X[0]);
        double lyx = yx * first, lzx = zx * first;
        double second = Reciprocal(Y[1] - lyx * yx, Y[1]);
        double lzy = (zy - lzx * yx) * second;
        double third = Reciprocal(Z[2] - lzx * zx - lzy * (zy - lzx * yx), Z[2]);

        double corner = lyx * lzy - lzx;
        var scaled = new Block(
            Vector256.Create(first, 0, 0, 0),
            Vector256.Create(-lyx, 1, 0, 0) * second,
            Vector256.Create(corner, -lzy, 1, 0) * third);
        return new(scaled.Times(1, -lyx, corner), scaled.Times(0, 1, -lzy), scaled.Z);

        static double Reciprocal(double pivot, double diagonal) => diagonal > 0 && pivot > LostPivot * diagonal ? 1 / pivot : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Widen(float* four)
    {
        Vector128<float> values = Vector128.Load(four);
        return Avx.IsSupported
            ? Avx.ConvertToVector256Double(values)
            : Vector256.Create(Vector128.WidenLower(values), Vector128.WidenUpper(values));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Narrow(Vector256<double> four) =>
        Avx.IsSupported ? Avx.ConvertToVector128Single(four) : Vector128.Narrow(four.GetLower(), four.GetUpper());
}
