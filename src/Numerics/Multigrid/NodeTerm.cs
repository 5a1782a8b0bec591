namespace Hemivar.Numerics.Multigrid;

/// <summary>
/// A term bᵀ D b of a matrix, where b u = Σ c_a u_a reads a few nodes: the stiffness of one contact point, or of a spring.
/// </summary>
/// <param name="Nodes">The nodes, all of which the matrix's graph must join.</param>
/// <param name="Coefficients">c_a.</param>
/// <param name="Slope">D, symmetric and 3 × 3. In the plane its last row and column are ignored.</param>
public sealed record NodeTerm(int[] Nodes, double[] Coefficients, double[] Slope);

/// <summary>The nodes of a mesh of higher order as combinations of the corners of its cells.</summary>
/// <param name="Starts">
/// Node i has the entries from <c>Starts[i]</c> to <c>Starts[i + 1]</c>. A corner has one, which names itself.
/// </param>
/// <param name="Corners">The node of each entry.</param>
/// <param name="Weights">The weight of each entry.</param>
public sealed record CornerInterpolation(int[] Starts, int[] Corners, double[] Weights);
