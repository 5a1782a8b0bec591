using Hemivar.Contracts;

namespace Hemivar.Meshes.Refining;

/// <summary>
/// A mesh refined once, with each cell's place in its parent. The coarse nodes keep their indices. A coarse finite element
/// function is also one of the fine mesh, except within pyramids, whose rational shape functions do not nest.
/// </summary>
public sealed class RefinedMesh
{
    private readonly int[] parents;
    private readonly Func<int, Vector3D, Vector3D> toParent;

    internal RefinedMesh(Mesh coarse, Mesh mesh, int[] parents, Func<int, Vector3D, Vector3D> toParent) =>
        (Coarse, Mesh, this.parents, this.toParent) = (coarse, mesh, parents, toParent);

    public Mesh Coarse { get; }

    public Mesh Mesh { get; }

    public int ParentOf(int child) => parents[child];

    /// <summary>The reference coordinates in the parent of the point ξ of a child.</summary>
    public Vector3D ToParent(int child, Vector3D xi) => toParent(child, xi);

    /// <summary>The same refinement between two meshes that have these cells on other nodes, as a cut gives them.</summary>
    public RefinedMesh Between(Mesh coarse, Mesh fine) => new(coarse, fine, parents, toParent);

    /// <summary>
    /// The values at the fine nodes of a function given at the coarse nodes, with so many components side by side.
    /// </summary>
    public double[] Interpolate(double[] coarse, int components)
    {
        var fine = new double[Mesh.Nodes.Length * components];
        var isSet = new bool[Mesh.Nodes.Length];
        var (shares, slopes) = (new double[ReferenceCell.MostNodes], new Vector3D[ReferenceCell.MostNodes]);
        for (var child = 0; child < Mesh.CellCount; child++)
        {
            var nodes = Mesh.NodesOf(child);
            var parentNodes = Coarse.NodesOf(ParentOf(child));
            for (var node = 0; node < nodes.Length; node++)
            {
                if (isSet[nodes[node]])
                {
                    continue;
                }

                isSet[nodes[node]] = true;
                Coarse.ShapeOf(ParentOf(child)).Evaluate(ToParent(child, Mesh.ShapeOf(child).Nodes[node]), shares, slopes);
                var sum = fine.AsSpan(nodes[node] * components, components);
                for (var term = 0; term < parentNodes.Length; term++)
                {
                    for (var component = 0; component < components; component++)
                    {
                        sum[component] += shares[term] * coarse[parentNodes[term] * components + component];
                    }
                }
            }
        }

        return fine;
    }

    /// <summary>The children of some cells, where those of one parent are numbered together from its first.</summary>
    internal static int[] ChildrenOf(int[] cells, int[] firstChildren)
    {
        var children = new List<int>();
        foreach (var cell in cells)
        {
            for (var child = firstChildren[cell]; child < firstChildren[cell + 1]; child++)
            {
                children.Add(child);
            }
        }

        return [.. children];
    }
}
