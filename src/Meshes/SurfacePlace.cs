using Hemivar.Contracts;

namespace Hemivar.Meshes;

/// <summary>Where a node lies on the smooth surfaces that a mesh stands for.</summary>
internal abstract class SurfacePlace
{
    /// <summary>The places of a mesh for the same cells on other nodes, as a cut or a lower order gives them.</summary>
    public static SurfacePlace?[]? Carry(Mesh mesh, CellList cells, int nodeCount)
    {
        if (mesh.Places is null)
        {
            return null;
        }

        var places = new SurfacePlace?[nodeCount];
        for (var cell = 0; cell < cells.Count; cell++)
        {
            var nodes = cells.NodesOf(cell);
            for (var node = 0; node < nodes.Length; node++)
            {
                places[nodes[node]] = mesh.Places[mesh.NodesOf(cell)[node]];
            }
        }

        return places;
    }

    /// <summary>The place halfway between some, of which this is one; null if it lies off the surfaces.</summary>
    public abstract SurfacePlace? MeanOf(ReadOnlySpan<SurfacePlace> places);

    /// <summary>Moves a point near this place onto the surface.</summary>
    public abstract Vector3D Project(Vector3D point);
}
