using System.Runtime.CompilerServices;
using Hemivar.Contracts;

namespace Hemivar.Mechanics.Elements;

/// <summary>Reads and writes arrays in which component i at node n is entry n × dimension + i.</summary>
internal static class NodalVector
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3D At(double[] values, int node, int dimension) =>
        new(values[dimension * node], values[dimension * node + 1], dimension == 3 ? values[3 * node + 2] : 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(double[] values, int node, int dimension, Vector3D term)
    {
        values[dimension * node] += term.X;
        values[dimension * node + 1] += term.Y;
        if (dimension == 3)
        {
            values[3 * node + 2] += term.Z;
        }
    }

    /// <summary>The greatest length at any node.</summary>
    public static double Longest(double[] values, int dimension)
    {
        var longest = 0.0;
        for (var node = 0; node < values.Length / dimension; node++)
        {
            longest = Math.Max(longest, At(values, node, dimension).Length);
        }

        return longest;
    }

    /// <summary>The greatest distance between two vectors at one node.</summary>
    public static double Distance(double[] one, double[] other, int dimension)
    {
        var greatest = 0.0;
        for (var node = 0; node < one.Length / dimension; node++)
        {
            greatest = Math.Max(greatest, (At(one, node, dimension) - At(other, node, dimension)).Length);
        }

        return greatest;
    }
}
