using Hemivar.Meshes;

namespace Hemivar.Analysis.Adaptivity;

/// <summary>
/// Decides how often to bisect each cell. The fewest cells reach an error when all have the same share of it. A smooth solution
/// on cells of order p in d dimensions has, after k bisections of a cell,
///
///     η² 2^(-2pk/d) in all, and η² 2^(-(1 + 2p/d) k) in each piece,
///
/// so every cell is cut until its pieces are below one threshold, and that is chosen to reach the goal.
/// </summary>
internal sealed class Marking
{
    /// <summary>Smaller cells than this share of the body would lose their digits. Only a singularity asks for them.</summary>
    private const double LeastSize = 1e-7;

    /// <summary>The search for the threshold halves a range of at most a few hundred this often.</summary>
    private const int SearchSteps = 24;

    private readonly double[] squares;
    private readonly double rate;

    /// <summary>The bisections after which each cell's pieces have η² = 1; below zero for any sound cell.</summary>
    private readonly double[] levels;

    /// <summary>The fewest and the most bisections of each cell.</summary>
    private readonly byte[] least, most;

    /// <param name="mesh">The mesh.</param>
    /// <param name="squares">η² of each cell.</param>
    /// <param name="least">The bisections that each cell needs whatever its error.</param>
    public Marking(Mesh mesh, double[] squares, byte[] least)
    {
        (this.squares, this.least, rate) = (squares, least, 2.0 * mesh.Order / mesh.Dimension);
        levels = Array.ConvertAll(squares, square => Math.Log2(square) / (1 + rate));
        most = new byte[mesh.CellCount];
        var smallest = LeastSize * BoundingBox.Around(mesh.Nodes).Extent.Length;
        for (var cell = 0; cell < most.Length; cell++)
        {
            // A quarter of the size at most: the estimate of a coarse cell does not say where in it the error lies.
            most[cell] = (byte)(mesh.DiameterOf(cell) > smallest ? 2 * mesh.Dimension : 0);
            Irreducible += most[cell] == 0 ? squares[cell] : 0;
        }
    }

    /// <summary>Σ η² of the cells that are too small to cut.</summary>
    public double Irreducible { get; }

    /// <summary>
    /// The bisections that multiply the error by a factor, or that come nearest to it with at most so many cells.
    /// </summary>
    public byte[] Cuts(double factor, double mostCells)
    {
        var (goal, highest) = (factor * factor * squares.Sum(), levels.Max());
        if (factor >= 1 || !double.IsFinite(highest))
        {
            return CutsAt(double.PositiveInfinity);
        }

        // The lower threshold is always fine enough or too costly, and the upper one neither.
        var (lower, upper) = (highest - 64, highest);
        for (var step = 0; step < SearchSteps; step++)
        {
            var middle = (lower + upper) / 2;
            var (square, cells) = Predict(middle);
            (lower, upper) = square <= goal || cells > mostCells ? (middle, upper) : (lower, middle);
        }

        return CutsAt(Predict(lower).Cells > mostCells ? upper : lower);
    }

    private byte CutsOf(int cell, double threshold) =>
        Math.Min(most[cell], Math.Max(least[cell], (byte)Math.Clamp(Math.Ceiling(levels[cell] - threshold), 0, byte.MaxValue)));

    private byte[] CutsAt(double threshold) => [.. Enumerable.Range(0, levels.Length).Select(cell => CutsOf(cell, threshold))];

    private (double Square, double Cells) Predict(double threshold)
    {
        double[] gains = [.. Enumerable.Range(0, most.Max() + 1).Select(cuts => Math.Pow(2, -rate * cuts))];
        double square = 0, cells = 0;
        for (var cell = 0; cell < levels.Length; cell++)
        {
            var cuts = CutsOf(cell, threshold);
            square += squares[cell] * gains[cuts];
            cells += 1 << cuts;
        }

        return (square, cells);
    }
}
