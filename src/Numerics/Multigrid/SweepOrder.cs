using System.Runtime.CompilerServices;

namespace Hemivar.Numerics.Multigrid;

/// <summary>
/// An order of a matrix's rows in which threads can share a Gauss-Seidel sweep. Consecutive rows form runs, and runs that are
/// coupled get different colours. A sweep takes the colours in turn, and the runs of one colour at once. The order depends on the
/// matrix alone.
/// </summary>
internal sealed class SweepOrder
{
    /// <summary>Enough runs to keep all cores busy in each colour. Longer runs would make better use of the cache.</summary>
    private const int MostRuns = 512;

    /// <summary>A run of fewer blocks takes less time than handing it to another thread.</summary>
    private const int LeastBlocksPerRun = 16384;

    private readonly int rowCount;
    private readonly int runLength;
    private readonly int[] colourOfRun;
    private readonly List<List<int>> runsOfColour = [];

    public SweepOrder(BlockRows<double> matrix)
    {
        rowCount = matrix.RowCount;
        runLength = rowCount / Math.Clamp(matrix.BlockCount / LeastBlocksPerRun, 1, MostRuns) + 1;
        colourOfRun = new int[(rowCount + runLength - 1) / runLength];
        bool[][] isCoupled = new bool[colourOfRun.Length][];
        Workers.For(isCoupled.Length, (run, _) => isCoupled[run] = RunsCoupledTo(run, matrix));
        for (int run = 0; run < colourOfRun.Length; run++)
        {
            bool[] coupled = isCoupled[run];
            int colour = runsOfColour.FindIndex(runs => !runs.Exists(other => coupled[other]));
            if (colour < 0)
            {
                colour = runsOfColour.Count;
                runsOfColour.Add([]);
            }

            runsOfColour[colourOfRun[run] = colour].Add(run);
        }
    }

    /// <summary>
    /// For each row, a number that is smaller for the one of two coupled rows that a forward sweep meets first.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] Ranks()
    {
        int[] ranks = new int[rowCount];
        for (int row = 0; row < rowCount; row++)
        {
            ranks[row] = colourOfRun[row / runLength] * runLength + row % runLength;
        }

        return ranks;
    }

    /// <summary>Calls <c>sweep(from, to)</c> for each run of rows.</summary>
    public void Run(bool isForward, Action<int, int> sweep)
    {
        for (int turn = 0; turn < runsOfColour.Count; turn++)
        {
            List<int> runs = runsOfColour[isForward ? turn : runsOfColour.Count - 1 - turn];
            Workers.For(runs.Count, (index, _) =>
                sweep(runs[index] * runLength, Math.Min((runs[index] + 1) * runLength, rowCount)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool[] RunsCoupledTo(int run, BlockRows<double> matrix)
    {
        bool[] isCoupled = new bool[colourOfRun.Length];
        int from = run * runLength, to = Math.Min(from + runLength, rowCount);
        foreach (int column in matrix.Columns.AsSpan(matrix.Starts[from]..matrix.Starts[to]))
        {
            if (column < from)
            {
                isCoupled[column / runLength] = true;
            }
        }

        return isCoupled;
    }
}
