using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Hemivar.Numerics.Simd;

/// <summary>
/// The innermost products, tile = A · Bᵀ, summed in registers. B is one strip and A is one or three.
/// Column j of strip i of the tile is <c>tile[3 * j + i]</c>.
/// </summary>
internal static unsafe class Tiles<TStrip, T>
    where TStrip : struct, IStrip<T>
    where T : unmanaged
{
    /// <summary>
    /// Three strips, <paramref name="stride"/> apart. Meanwhile <paramref name="depth"/> vectors from <paramref name="upcoming"/>
    /// are fetched into the cache.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void MultiplyTall(T* a, nint stride, double* b, int depth, T* tile, T* upcoming)
    {
        T c00 = default, c01 = default, c02 = default, c03 = default, c04 = default, c05 = default, c06 = default, c07 = default;
        T c10 = default, c11 = default, c12 = default, c13 = default, c14 = default, c15 = default, c16 = default, c17 = default;
        T c20 = default, c21 = default, c22 = default, c23 = default, c24 = default, c25 = default, c26 = default, c27 = default;
        T* middle = a + stride, bottom = middle + stride;
        for (T* end = a + depth; a < end; a++, middle++, bottom++, upcoming++, b += TStrip.Lanes)
        {
            if (Sse.IsSupported)
            {
                Sse.Prefetch1(upcoming);
            }

            T a0 = *a, a1 = *middle, a2 = *bottom;
            T factor = TStrip.Broadcast(b[0]);
            c00 = TStrip.MultiplyAdd(a0, factor, c00);
            c10 = TStrip.MultiplyAdd(a1, factor, c10);
            c20 = TStrip.MultiplyAdd(a2, factor, c20);
            factor = TStrip.Broadcast(b[1]);
            c01 = TStrip.MultiplyAdd(a0, factor, c01);
            c11 = TStrip.MultiplyAdd(a1, factor, c11);
            c21 = TStrip.MultiplyAdd(a2, factor, c21);
            factor = TStrip.Broadcast(b[2]);
            c02 = TStrip.MultiplyAdd(a0, factor, c02);
            c12 = TStrip.MultiplyAdd(a1, factor, c12);
            c22 = TStrip.MultiplyAdd(a2, factor, c22);
            factor = TStrip.Broadcast(b[3]);
            c03 = TStrip.MultiplyAdd(a0, factor, c03);
            c13 = TStrip.MultiplyAdd(a1, factor, c13);
            c23 = TStrip.MultiplyAdd(a2, factor, c23);
            if (TStrip.Lanes == 8)
            {
                factor = TStrip.Broadcast(b[4]);
                c04 = TStrip.MultiplyAdd(a0, factor, c04);
                c14 = TStrip.MultiplyAdd(a1, factor, c14);
                c24 = TStrip.MultiplyAdd(a2, factor, c24);
                factor = TStrip.Broadcast(b[5]);
                c05 = TStrip.MultiplyAdd(a0, factor, c05);
                c15 = TStrip.MultiplyAdd(a1, factor, c15);
                c25 = TStrip.MultiplyAdd(a2, factor, c25);
                factor = TStrip.Broadcast(b[6]);
                c06 = TStrip.MultiplyAdd(a0, factor, c06);
                c16 = TStrip.MultiplyAdd(a1, factor, c16);
                c26 = TStrip.MultiplyAdd(a2, factor, c26);
                factor = TStrip.Broadcast(b[7]);
                c07 = TStrip.MultiplyAdd(a0, factor, c07);
                c17 = TStrip.MultiplyAdd(a1, factor, c17);
                c27 = TStrip.MultiplyAdd(a2, factor, c27);
            }
        }

        tile[0] = c00;
        tile[1] = c10;
        tile[2] = c20;
        tile[3] = c01;
        tile[4] = c11;
        tile[5] = c21;
        tile[6] = c02;
        tile[7] = c12;
        tile[8] = c22;
        tile[9] = c03;
        tile[10] = c13;
        tile[11] = c23;
        if (TStrip.Lanes == 8)
        {
            tile[12] = c04;
            tile[13] = c14;
            tile[14] = c24;
            tile[15] = c05;
            tile[16] = c15;
            tile[17] = c25;
            tile[18] = c06;
            tile[19] = c16;
            tile[20] = c26;
            tile[21] = c07;
            tile[22] = c17;
            tile[23] = c27;
        }
    }

    /// <summary>One strip.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void MultiplyShort(T* a, double* b, int depth, T* tile)
    {
        T c0 = default, c1 = default, c2 = default, c3 = default, c4 = default, c5 = default, c6 = default, c7 = default;
        for (T* end = a + depth; a < end; a++, b += TStrip.Lanes)
        {
            T column = *a;
            c0 = TStrip.MultiplyAdd(column, TStrip.Broadcast(b[0]), c0);
            c1 = TStrip.MultiplyAdd(column, TStrip.Broadcast(b[1]), c1);
            c2 = TStrip.MultiplyAdd(column, TStrip.Broadcast(b[2]), c2);
            c3 = TStrip.MultiplyAdd(column, TStrip.Broadcast(b[3]), c3);
            if (TStrip.Lanes == 8)
            {
                c4 = TStrip.MultiplyAdd(column, TStrip.Broadcast(b[4]), c4);
                c5 = TStrip.MultiplyAdd(column, TStrip.Broadcast(b[5]), c5);
                c6 = TStrip.MultiplyAdd(column, TStrip.Broadcast(b[6]), c6);
                c7 = TStrip.MultiplyAdd(column, TStrip.Broadcast(b[7]), c7);
            }
        }

        tile[0] = c0;
        tile[3] = c1;
        tile[6] = c2;
        tile[9] = c3;
        if (TStrip.Lanes == 8)
        {
            tile[12] = c4;
            tile[15] = c5;
            tile[18] = c6;
            tile[21] = c7;
        }
    }
}
