using Hemivar.Contracts;

namespace Hemivar.Meshes.Refining;

/// <summary>
/// Moves the new nodes of a refined mesh onto its smooth surfaces, without tangling a cell. Where a cell is too thin for the
/// move, its inner nodes follow, layer after layer. Where even that fails the move is shortened, and the mesh says so in a
/// warning.
/// </summary>
internal sealed class SurfaceFitting(Mesh mesh, int firstNew)
{
    /// <summary>A cell must keep this share of the Jacobian that it had before the move, at each of its nodes.</summary>
    private const double LeastJacobian = 0.3;

    /// <summary>A move that has been halved this often is given up.</summary>
    private const int MostHalvings = 4;

    private readonly Vector3D[] unmoved = (Vector3D[])mesh.Nodes.Clone();
    private readonly bool[] isSettled = new bool[mesh.Nodes.Length];
    private readonly Dictionary<int, int> halvings = [];

    /// <summary>Moves the nodes in place, and returns a warning if some could not reach the surface.</summary>
    public string? Run()
    {
        var moved = new List<int>();
        for (var node = 0; node < unmoved.Length; node++)
        {
            isSettled[node] = node < firstNew || mesh.Places![node] is not null;
            if (node >= firstNew && mesh.Places![node]?.Project(unmoved[node]) is { } target && target != unmoved[node])
            {
                mesh.Nodes[node] = target;
                moved.Add(node);
            }
        }

        while (moved.Count > 0)
        {
            var squeezed = SqueezedCellsAround(moved);
            moved = [];
            squeezed.ForEach(cell => Follow(cell, moved));
            if (moved.Count == 0)
            {
                squeezed.ForEach(cell => Retreat(cell, moved));
            }
            else
            {
                // A cell whose nodes had all settled must be looked at again.
                squeezed.ForEach(cell => moved.Add(mesh.NodesOf(cell)[0]));
            }
        }

        var stopped = halvings.Keys.Where(node => mesh.Places![node] is not null).ToList();
        return stopped.Count == 0 ? null
            : $"{stopped.Count} new nodes, such as the one at {mesh.Nodes[stopped[0]]}, stop short of the curved surface, "
                + "where they would tangle a cell. Mesh that place more finely in Gmsh.";
    }

    private List<int> SqueezedCellsAround(List<int> nodes)
    {
        var (seen, squeezed) = (new HashSet<int>(), new List<int>());
        foreach (var node in nodes)
        {
            foreach (var cell in mesh.Topology.CellsAround(node))
            {
                if (seen.Add(cell) && IsSqueezed(cell))
                {
                    squeezed.Add(cell);
                }
            }
        }

        return squeezed;
    }

    private bool IsSqueezed(int cell)
    {
        var shape = mesh.ShapeOf(cell);
        foreach (var xi in shape.Nodes.AsSpan(0, shape.IsSimplex && shape.Order == 1 ? 1 : shape.NodeCount))
        {
            var before = MappedPoint.At(shape, mesh.NodesOf(cell), unmoved, xi).Determinant;
            if (before > 0 && mesh.Map(cell, xi).Determinant < LeastJacobian * before)
            {
                return true;
            }
        }

        return false;
    }

    // Each new inner node moves as the nearest of the cell's settled nodes has.
    private void Follow(int cell, List<int> moved)
    {
        var nodes = mesh.NodesOf(cell).ToArray();
        var settled = Array.FindAll(nodes, node => isSettled[node]);
        foreach (var node in Array.FindAll(nodes, node => !isSettled[node]))
        {
            var nearest = settled.MinBy(other => (unmoved[other] - unmoved[node]).Length);
            mesh.Nodes[node] += mesh.Nodes[nearest] - unmoved[nearest];
            isSettled[node] = true;
            moved.Add(node);
        }
    }

    private void Retreat(int cell, List<int> moved)
    {
        foreach (var node in mesh.NodesOf(cell))
        {
            if (mesh.Nodes[node] != unmoved[node] && !moved.Contains(node))
            {
                halvings[node] = halvings.GetValueOrDefault(node) + 1;
                mesh.Nodes[node] = halvings[node] > MostHalvings ? unmoved[node] : (mesh.Nodes[node] + unmoved[node]) / 2;
                moved.Add(node);
            }
        }
    }
}
