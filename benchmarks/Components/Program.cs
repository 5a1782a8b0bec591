using System.Diagnostics;
using System.Globalization;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using System.Text.Json;
using Hemivar.Meshes;
using Hemivar.Meshes.Gmsh;
using Hemivar.Meshes.Pairing;
using Hemivar.Numerics;
using Hemivar.Numerics.Cholesky;
using Hemivar.Numerics.Ordering;

// Times one part of the solver by itself, and prints one JSON line for run.py.
object? result = args switch
{
    ["dense", var size, var threads] => Dense(Number(size), Number(threads)),
    ["sparse", var mesh, var threads] => Sparse(GmshReader.Read(mesh), Number(threads)),
    ["read", var mesh] => Read(mesh),
    ["pairing", var mesh] => Pairing(GmshReader.Read(mesh)),
    _ => null,
};
Console.WriteLine(result is null
    ? "Usage: Components dense SIZE THREADS | sparse MESH THREADS | read MESH | pairing MESH"
    : JsonSerializer.Serialize(result));
return result is null ? 2 : 0;

static object Dense(int size, int threads)
{
    Workers.Count = threads;
    var matrix = new DenseSymmetricMatrix(size);
    for (int column = 0; column < size; column++)
    {
        for (int row = column; row < size; row++)
        {
            matrix[row, column] = row == column ? size : 1.0 / (row - column);
        }
    }

    using var factor = new DenseCholesky(size);
    void Refactor()
    {
        factor.Load(matrix);
        factor.Factor();
    }

    double first = Time(Refactor), seconds = Time(Refactor);
    return new
    {
        unknowns = size,
        first,
        seconds,
        gigaflops = Math.Pow(size, 3) / 3e9 / seconds,
        solve = TimeSolve(size, matrix.Multiply, factor.Solve),
        bits = Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128,
        fused = Fma.IsSupported || AdvSimd.Arm64.IsSupported,
    };
}

// The matrix has the pattern of the stiffness. Its values do not change the work.
static object Sparse(Mesh mesh, int threads)
{
    Workers.Count = threads;
    Graph graph = GraphOf(mesh);
    int size = mesh.Dimension;
    var matrix = new BlockSparseMatrix(graph, size);
    Array.Fill(matrix.Values, -1);
    for (int unknown = 0; unknown < matrix.Size; unknown++)
    {
        int node = unknown / size;
        matrix.Values[matrix.BlockOffset(node, node) + unknown % size * (size + 1)] = 2 * size * graph.NeighboursOf(node).Length;
    }

    double[] coordinates = [.. mesh.Nodes.SelectMany(point => new[] { point.X, point.Y, point.Z })];
    int[] order = [];
    SymbolicFactor symbolic = null!;
    double ordering = Time(() => order = NestedDissection.Order(graph, coordinates, []));
    double analysis = Time(() => symbolic = SymbolicFactor.Analyze(graph, size, order, []));
    using var factor = new SparseCholesky(symbolic);
    double first = Time(() => factor.Factor(matrix)), seconds = Time(() => factor.Factor(matrix));
    return new { unknowns = matrix.Size, ordering, analysis, first, seconds, gigaflops = symbolic.Flops / 1e9 / seconds, solve = TimeSolve(matrix.Size, matrix.Multiply, factor.Solve) };
}

static object Read(string path)
{
    int nodes = 0;
    double seconds = Time(() => nodes = GmshReader.Read(path).Nodes.Length);
    return new { nodes, seconds, peak = Process.GetCurrentProcess().PeakWorkingSet64 >> 20 };
}

// Finds, clips and integrates the pairs of facets of cases/pair-3d.geo on one thread. The first time compiles the code.
static object Pairing(Mesh mesh)
{
    var (own, other) = (FacetsOf("underside"), FacetsOf("seat"));
    double first = Time(Pair), seconds = Time(Pair);
    return new { facets = own.Length + other.Length, first, seconds };

    Facet[] FacetsOf(string name) => mesh.Topology.FacetsOf(mesh.Groups.First(group => group.Name == name));

    void Pair()
    {
        var overlap = new SurfaceOverlap(mesh, other);
        Array.ForEach(own, facet => _ = new FacetMoments(mesh, facet, overlap, isRevolved: false));
    }
}

static Graph GraphOf(Mesh mesh)
{
    List<int> starts = [0], neighbours = [], row = [];
    for (int node = 0; node < mesh.Nodes.Length; node++, row.Clear())
    {
        foreach (int cell in mesh.Topology.CellsAround(node))
        {
            row.AddRange(mesh.NodesOf(cell));
        }

        neighbours.AddRange(row.Distinct().Order());
        starts.Add(neighbours.Count);
    }

    return new Graph([.. starts], [.. neighbours]);
}

// The first solve compiles its kernels and checks the factor; the second is timed.
static double TimeSolve(int size, Action<double[], double[]> multiply, Action<double[]> solve)
{
    double[] expected = [.. Enumerable.Range(0, size).Select(i => Math.Sin(i))], x = new double[size];
    multiply(expected, x);
    solve(x);
    Vectors.AddScaled(x, -1, expected);
    return Vectors.Norm(x) <= 1e-12 * Vectors.Norm(expected) ? Time(() => solve(expected)) : throw new InvalidOperationException("The solution is wrong.");
}

static double Time(Action action)
{
    var watch = Stopwatch.StartNew();
    action();
    return watch.Elapsed.TotalSeconds;
}

static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);
