using Hemivar.Contracts;

namespace Hemivar.Meshes.Refining;

/// <summary>
/// A mesh refined once, with each cell's place in its parent. The coarse nodes keep their indices. A coarse finite element
/// function is also one of the fine mesh, except within pyramids, whose rational shape functions do not nest.
/// </summary>
public sealed class RefinedMesh
{
    private readonly int[] parents;
    private readonly byte[] places;

    internal RefinedMesh(Mesh coarse, Mesh mesh, int[] parents, byte[] places) =>
        (Coarse, Mesh, this.parents, this.places) = (coarse, mesh, parents, places);

    public Mesh Coarse { get; }

    public Mesh Mesh { get; }

    public int ParentOf(int child) => parents[child];

    /// <summary>The reference coordinates in the parent of the point ξ of a child.</summary>
    public Vector3D ToParent(int child, Vector3D xi) => PlaceOf(child).ToParent(xi);

    /// <summary>
    /// The values at the fine nodes of a function given at the coarse nodes, with so many components side by side.
    /// </summary>
    public double[] Interpolate(double[] coarse, int components)
    {
        var fine = new double[Mesh.Nodes.Length * components];
        var isSet = new bool[Mesh.Nodes.Length];
        for (var child = 0; child < Mesh.CellCount; child++)
        {
            var nodes = Mesh.NodesOf(child);
            var parentNodes = Coarse.NodesOf(parents[child]);
            for (var node = 0; node < nodes.Length; node++)
            {
                if (isSet[nodes[node]])
                {
                    continue;
                }

                isSet[nodes[node]] = true;
                var stencil = PlaceOf(child).Stencils[node];
                for (var term = 0; term < stencil.Nodes.Length; term++)
                {
                    for (var component = 0; component < components; component++)
                    {
                        fine[nodes[node] * components + component] += stencil.Weights[term] * coarse[parentNodes[stencil.Nodes[term]] * components + component];
                    }
                }
            }
        }

        return fine;
    }

    private ChildCell PlaceOf(int child) => ChildCell.Of(Coarse.TypeOf(parents[child]))[places[child]];
}
