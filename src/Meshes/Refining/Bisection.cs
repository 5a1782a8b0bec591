using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hemivar.Contracts;

namespace Hemivar.Meshes.Refining;

/// <summary>
/// Refines chosen triangles or tetrahedra by Rivara's method: a cell is only ever cut across its longest edge, together with all
/// cells around that edge. So no node hangs, and the cells do not flatten. A neighbour with a longer edge is cut there first.
/// </summary>
public sealed class Bisection
{
    private readonly Mesh coarse;
    private readonly int cornerCount;
    private readonly MiddleNodes middle;
    private readonly List<Piece> pieces = [];
    private readonly List<List<int>?> piecesAround = [];

    /// <summary>For the node at which an edge was cut, how many edges had been cut before.</summary>
    private readonly Dictionary<int, int> turnOfCut = [];

    private Bisection(Mesh coarse, ReadOnlySpan<byte> cuts)
    {
        (this.coarse, cornerCount, middle) = (coarse, coarse.Dimension + 1, new(coarse));
        CollectionsMarshal.SetCount(piecesAround, coarse.Nodes.Length);
        for (var cell = 0; cell < coarse.CellCount; cell++)
        {
            var piece = new Piece { Parent = cell, CutsLeft = cuts[cell] };
            coarse.Cells.CornersOf(cell).CopyTo(piece.Corners);
            coarse.ShapeOf(cell).Nodes.AsSpan(0, cornerCount).CopyTo(piece.InParent);
            pieces.Add(piece);
        }
    }

    /// <summary>The mesh, if it has only triangles or tetrahedra.</summary>
    /// <exception cref="MeshException">It has other cells.</exception>
    public static Mesh RequireSimplices(Mesh mesh)
    {
        if (mesh.Cells.DistinctTypes().ConvertAll(ReferenceCell.Of).Find(shape => !shape.IsSimplex) is { } other)
        {
            throw new MeshException(
                $"Adaptive refinement needs {(mesh.Dimension == 2 ? "triangles" : "tetrahedra")}, "
                + $"but the mesh has {other.Name} cells.",
                "In Gmsh remove 'Recombine' and Mesh.RecombineAll, and mesh again; or use 'refine' instead.");
        }

        return mesh;
    }

    /// <summary>Halves the volume of each cell at least so many times.</summary>
    public static RefinedMesh Refine(Mesh mesh, ReadOnlySpan<byte> cuts)
    {
        RequireSimplices(mesh);
        var bisection = new Bisection(mesh, cuts);
        for (var piece = 0; piece < bisection.pieces.Count; piece++)
        {
            while (bisection.pieces[piece].CutsLeft > 0)
            {
                var (first, second) = bisection.LongestEdgeOf(piece);
                bisection.Cut(first, second);
            }
        }

        return bisection.Finish();
    }

    private List<int> Around(int node) =>
        piecesAround[node] ??= node < coarse.Nodes.Length && coarse.Topology.CellsAround(node) is var cells ? [.. cells] : [];

    // Equal edges are ordered by their nodes, so that all cells agree on which is the longer.
    private (int First, int Second) LongestEdgeOf(int piece)
    {
        var corners = pieces[piece].Corners;
        var (longest, first, second) = (-1.0, 0, 0);
        for (var a = 1; a < cornerCount; a++)
        {
            for (var b = 0; b < a; b++)
            {
                var (low, high) = (Math.Min(corners[a], corners[b]), Math.Max(corners[a], corners[b]));
                var chord = middle.PositionOf(high) - middle.PositionOf(low);
                var square = chord.Dot(chord);
                if (square > longest || (square == longest && (low < first || (low == first && high < second))))
                {
                    (longest, first, second) = (square, low, high);
                }
            }
        }

        return (first, second);
    }

    private void Cut(int first, int second)
    {
        var sharing = new List<int>();
        for (var index = 0; index < Around(first).Count; index++)
        {
            var piece = Around(first)[index];
            if (PlaceOf(second, piece) < 0)
            {
                continue;
            }

            sharing.Add(piece);
            if (LongestEdgeOf(piece) is var longer && longer != (first, second))
            {
                // That cut changes the pieces around this edge, so the search begins again.
                Cut(longer.First, longer.Second);
                sharing.Clear();
                index = -1;
            }
        }

        foreach (var piece in sharing)
        {
            Halve(piece, first, second);
        }
    }

    private int PlaceOf(int node, int piece) =>
        ((ReadOnlySpan<int>)CollectionsMarshal.AsSpan(pieces)[piece].Corners)[..cornerCount].IndexOf(node);

    // The half at the first end keeps the piece's number, and the other gets a new one.
    private void Halve(int piece, int first, int second)
    {
        var (a, b, near) = (PlaceOf(first, piece), PlaceOf(second, piece), pieces[piece]);
        var xi = (near.InParent[a] + near.InParent[b]) / 2;
        var node = middle.FindOrAdd(near.Corners, [a, b], near.Parent, xi);
        CollectionsMarshal.SetCount(piecesAround, middle.Count);
        if (turnOfCut.TryAdd(node, turnOfCut.Count))
        {
            piecesAround[node] = [];
        }

        near.CutsLeft--;
        var far = near;
        (near.Corners[b], near.InParent[b]) = (node, xi);
        (far.Corners[a], far.InParent[a]) = (node, xi);
        Around(second).Remove(piece);
        Around(node).Add(piece);
        for (var corner = 0; corner < cornerCount; corner++)
        {
            Around(far.Corners[corner]).Add(pieces.Count);
        }

        pieces[piece] = near;
        pieces.Add(far);
    }

    // The pieces of one parent are numbered together, which keeps neighbours near each other in memory.
    private RefinedMesh Finish()
    {
        var firstChildren = new int[coarse.CellCount + 1];
        pieces.ForEach(piece => firstChildren[piece.Parent + 1]++);
        for (var cell = 0; cell < coarse.CellCount; cell++)
        {
            firstChildren[cell + 1] += firstChildren[cell];
        }

        var (sorted, next) = (new Piece[pieces.Count], (int[])firstChildren.Clone());
        pieces.ForEach(piece => sorted[next[piece.Parent]++] = piece);
        var cells = new CellListBuilder(sorted.Length);
        foreach (ref var piece in sorted.AsSpan())
        {
            var shape = coarse.ShapeOf(piece.Parent);
            var nodes = cells.Append(shape.Type, shape.NodeCount);
            for (var node = 0; node < nodes.Length; node++)
            {
                var xi = piece.ToParent(shape.Nodes[node]);
                nodes[node] = middle.FindOrAdd(piece.Corners, shape.CornersOfNode[node], piece.Parent, xi);
            }
        }

        var mesh = middle.Finish(cells.Build(), [.. coarse.Groups.Select(group => Refine(group, firstChildren))], "Refinement");
        return new(coarse, mesh, Array.ConvertAll(sorted, piece => piece.Parent), (child, xi) => sorted[child].ToParent(xi));
    }

    private PhysicalGroup Refine(PhysicalGroup group, int[] firstChildren)
    {
        var elements = new CellListBuilder();
        for (var element = 0; element < group.Elements.Count; element++)
        {
            var type = ReferenceCell.Of(group.Elements.TypeOf(element)).LinearType;
            AddParts(elements, type, [.. group.Elements.CornersOf(element)]);
        }

        return group with { Cells = RefinedMesh.ChildrenOf(group.Cells, firstChildren), Elements = elements.Build() };
    }

    // A line or a triangle of a group is cut in the order in which the cells around it were.
    private void AddParts(CellListBuilder elements, CellType type, int[] corners)
    {
        var (earliest, first, second, node) = (int.MaxValue, 0, 0, -1);
        for (var a = 1; a < corners.Length; a++)
        {
            for (var b = 0; b < a; b++)
            {
                var between = middle.Find(corners, [a, b]);
                if (turnOfCut.TryGetValue(between, out var turn) && turn < earliest)
                {
                    (earliest, first, second, node) = (turn, a, b, between);
                }
            }
        }

        if (node < 0)
        {
            middle.AddElement(elements, type, corners);
            return;
        }

        AddParts(elements, type, Array.ConvertAll(corners, corner => corner == corners[first] ? node : corner));
        AddParts(elements, type, Array.ConvertAll(corners, corner => corner == corners[second] ? node : corner));
    }

    /// <summary>A part of a coarse cell, with the reference coordinates of its corners in that cell.</summary>
    private struct Piece
    {
        public Four<int> Corners;
        public Four<Vector3D> InParent;
        public int Parent;
        public int CutsLeft;

        public readonly Vector3D ToParent(Vector3D xi) =>
            ((1 - xi.X - xi.Y - xi.Z) * InParent[0]) + (xi.X * InParent[1]) + (xi.Y * InParent[2]) + (xi.Z * InParent[3]);
    }

    [InlineArray(4)]
    private struct Four<T>
    {
        private T element;
    }
}
