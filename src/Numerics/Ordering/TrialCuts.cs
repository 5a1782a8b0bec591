using System.Numerics;

namespace Hemivar.Numerics.Ordering;

/// <summary>
/// Up to 64 cuts of a subgraph, tried at once. A cut is a level of a field: a coordinate along some direction, or the distance in
/// the graph, which follows curved and graded meshes. Each node holds its side of every cut as one bit, so one pass over the
/// edges measures them all.
/// </summary>
internal sealed class TrialCuts
{
    private const int Levels = 3;
    private const int MostCuts = 64;
    private const int MostSamples = 511;
    private const int NodesPerTask = 8192;
    private const double LeastSideShare = 0.1;
    private const double LevelSpacing = 0.1;
    private const int LeastNodesForDiagonals = 300;

    // Axes, then face and space diagonals. A planar mesh takes the first four.
    private static readonly double[] Directions =
    [
        1, 0, 0, 0, 1, 0, 1, 1, 0, 1, -1, 0,
        0, 0, 1, 1, 0, 1, 1, 0, -1, 0, 1, 1, 0, 1, -1, 1, 1, 1, 1, 1, -1, 1, -1, 1, -1, 1, 1,
    ];

    private readonly Field[] fields = new Field[MostCuts / Levels];
    private readonly double[] samples = new double[MostSamples];
    private readonly CutSizes[] sizes = new CutSizes[MostCuts];
    private readonly Tally total = new();
    private int fieldCount, distanceFields;

    /// <summary>The bit of the cheapest plane cut, or -1 if all are lopsided.</summary>
    public int BestPlane { get; private set; }

    /// <summary>The bit of the cheapest cut by distance, or -1 unless it looks cheaper than every plane.</summary>
    public int BestCurved { get; private set; }

    public CutCost Cost { get; private set; }

    /// <summary>
    /// Measures the cuts. With <paramref name="useDistances"/>, <see cref="GraphDistances"/> has just measured the subgraph.
    /// </summary>
    public void Measure(Subgraph graph, bool useDistances)
    {
        bool isPlanar = ChooseFields(graph, useDistances);
        total.Clear();
        if (graph.Count <= NodesPerTask)
        {
            Classify(graph, 0, graph.Count, total);
            CountBorders(graph, 0, graph.Count, total);
        }
        else
        {
            var tallies = new Tally[(graph.Count - 1) / NodesPerTask + 1];
            Workers.ForRanges(
                graph.Count,
                NodesPerTask,
                (from, to, _) => Classify(graph, from, to, tallies[from / NodesPerTask] = new Tally()));
            Workers.ForRanges(
                graph.Count, NodesPerTask, (from, to, _) => CountBorders(graph, from, to, tallies[from / NodesPerTask]));
            Array.ForEach(tallies, total.Add);
        }

        Price(graph.Count, isPlanar);
    }

    private bool ChooseFields(Subgraph graph, bool useDistances)
    {
        Span<Vertex> vertices = graph.Vertices;
        int sampleCount = Math.Clamp(graph.Count / 16, 15, MostSamples), stride = graph.Count / sampleCount;
        var axes = new PrincipalAxes(vertices, stride);
        fieldCount = 0;
        if (useDistances)
        {
            fields[fieldCount++] = new Field { FromStart = 1, FromEnd = -1 };
            fields[fieldCount++] = new Field { FromStart = 1 };
            fields[fieldCount++] = new Field { FromEnd = 1 };
        }

        distanceFields = fieldCount;
        int directions = axes.IsPlanar ? 4 : Directions.Length / 3;
        for (int i = 0; i < directions; i++)
        {
            if (graph.Count >= LeastNodesForDiagonals || i is 0 or 1 or 4)
            {
                fields[fieldCount++] = new Field { X = Directions[3 * i], Y = Directions[3 * i + 1], Z = Directions[3 * i + 2] };
            }
        }

        fields[fieldCount++] = new Field { X = axes.Longest.X, Y = axes.Longest.Y, Z = axes.Longest.Z };
        fields[fieldCount++] = new Field { X = axes.Second.X, Y = axes.Second.Y, Z = axes.Second.Z };

        Span<int> fromStart = graph.Distances, fromEnd = graph.Numbers;
        Span<double> values = samples.AsSpan(0, sampleCount);
        foreach (ref Field field in fields.AsSpan(0, fieldCount))
        {
            for (int i = 0; i < values.Length; i++)
            {
                // The offset within the stride keeps the samples from lining up with the rows of a structured mesh.
                int node = i * stride + (int)(((ulong)((uint)i * 2654435769u) * (uint)stride) >> 32);
                values[i] = field.At(vertices[node], fromStart[node], fromEnd[node]);
            }

            values.Sort();
            int middle = sampleCount / 2, step = (int)(LevelSpacing * sampleCount + 0.5);
            double margin = 1e-9 * (values[^1] - values[0]);
            (field.Low, field.Middle, field.High) =
                (values[middle - step] + margin, values[middle] + margin, values[middle + step] + margin);
        }

        return axes.IsPlanar;
    }

    private void Classify(Subgraph graph, int from, int to, Tally tally)
    {
        Span<Vertex> vertices = graph.Vertices;
        Span<ulong> bits = graph.Bits;
        Span<int> fromStart = graph.Distances, fromEnd = graph.Numbers;
        ReadOnlySpan<Field> chosen = fields.AsSpan(0, fieldCount);
        int[] counts = tally.Nodes;
        float[] halos = tally.Halos;
        for (int node = from; node < to; node++)
        {
            Vertex vertex = vertices[node];
            double start = fromStart[node], end = fromEnd[node];
            ulong sides = 0;
            for (int i = 0; i < chosen.Length; i++)
            {
                ref readonly Field field = ref chosen[i];
                double value = field.At(vertex, start, end);
                int passed = (value > field.Low ? 1 : 0) + (value > field.Middle ? 1 : 0) + (value > field.High ? 1 : 0);
                sides |= ((1UL << passed) - 1) << (Levels * i);
                counts[(Levels + 1) * i + passed]++;
                halos[(Levels + 1) * i + passed] += vertex.Halo;
            }

            bits[node] = sides;
        }
    }

    private static void CountBorders(Subgraph graph, int from, int to, Tally tally)
    {
        Span<ulong> bits = graph.Bits;
        Adjacency adjacency = graph.Adjacency;
        int[] borders = tally.Borders;
        for (int node = from; node < to; node++)
        {
            ulong own = bits[node], crossed = 0;
            foreach (int neighbour in adjacency[node])
            {
                crossed |= own ^ bits[neighbour];
            }

            for (; crossed != 0; crossed &= crossed - 1)
            {
                int cut = BitOperations.TrailingZeroCount(crossed);
                borders[2 * cut + (int)((own >> cut) & 1)]++;
            }
        }
    }

    private void Price(int count, bool isPlanar)
    {
        double halo = total.Halos[0] + total.Halos[1] + total.Halos[2] + total.Halos[3], smallest = count;
        ulong balanced = 0;
        for (int cut = 0; cut < fieldCount * Levels; cut++)
        {
            double left = 0, leftHalo = 0, separator = Math.Min(total.Borders[2 * cut], total.Borders[2 * cut + 1]);
            for (int band = cut / Levels * (Levels + 1), last = band + cut % Levels; band <= last; band++)
            {
                left += total.Nodes[band];
                leftHalo += total.Halos[band];
            }

            sizes[cut] = new CutSizes
            {
                Separator = separator,
                Left = left - separator / 2,
                Right = count - left - separator / 2,
                LeftHalo = leftHalo,
                RightHalo = halo - leftHalo,
            };
            if (Math.Min(left, count - left) >= LeastSideShare * count)
            {
                balanced |= 1UL << cut;
                smallest = Math.Min(smallest, separator);
            }
        }

        Cost = new CutCost(Math.Max(smallest, 1), isPlanar);
        double least = double.PositiveInfinity;
        ulong curved = (1UL << (Levels * distanceFields)) - 1;
        BestPlane = Cheapest(balanced & ~curved, ref least);
        BestCurved = Cheapest(balanced & curved, ref least);
    }

    private int Cheapest(ulong cuts, ref double least)
    {
        int best = -1;
        for (; cuts != 0; cuts &= cuts - 1)
        {
            int cut = BitOperations.TrailingZeroCount(cuts);
            double cost = Cost.Of(sizes[cut]);
            if (cost < least)
            {
                (least, best) = (cost, cut);
            }
        }

        return best;
    }

    private struct Field
    {
        public double X, Y, Z, FromStart, FromEnd;
        public double Low, Middle, High;

        public readonly double At(in Vertex vertex, double start, double end) =>
            X * vertex.X + Y * vertex.Y + Z * vertex.Z + (FromStart * start + FromEnd * end);
    }

    /// <summary>The nodes and the halo between the levels of each field, and the nodes along either side of each cut.</summary>
    private sealed class Tally
    {
        public readonly int[] Nodes = new int[2 * MostCuts], Borders = new int[2 * MostCuts];
        public readonly float[] Halos = new float[2 * MostCuts];

        public void Clear()
        {
            Array.Clear(Nodes);
            Array.Clear(Borders);
            Array.Clear(Halos);
        }

        public void Add(Tally other)
        {
            for (int i = 0; i < Nodes.Length; i++)
            {
                Nodes[i] += other.Nodes[i];
                Borders[i] += other.Borders[i];
                Halos[i] += other.Halos[i];
            }
        }
    }
}
