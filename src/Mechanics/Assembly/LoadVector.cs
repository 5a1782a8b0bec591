using Hemivar.Contracts;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;

namespace Hemivar.Mechanics.Assembly;

/// <summary>The right-hand side, ⟨f, v⟩ = ∫_Ω f0 · v + ∫_Γ2 f2 · v, and the forces on obstacles.</summary>
internal static class LoadVector
{
    public static double[] Of(Problem problem, double time)
    {
        var force = new double[problem.NodeCount * problem.Mesh.Dimension];
        foreach (var (index, group) in problem.Driven.Index())
        {
            var onObstacle = group.Obstacle!.Force.At(default, time) / problem.Thickness;
            NodalVector.Add(force, problem.Mesh.Nodes.Length + index, problem.Mesh.Dimension, onObstacle);
        }

        foreach (var load in problem.Loads)
        {
            switch (load)
            {
                case BodyForce body:
                    AddBodyForce(problem, body, time, force);
                    break;
                case TotalForce total:
                    var perThickness = total.Total.At(default, time) / problem.Thickness;
                    Spread(total.Elements.Nodes, ForceShares.Of(problem, total), perThickness, problem.Mesh.Dimension, force);
                    break;
                case SurfaceTraction traction:
                    AddSurfaceForce(problem, traction.Facets, point => traction.Density.At(point.Position, time), force);
                    break;
                case SurfacePressure pressure:
                    AddSurfaceForce(
                        problem, pressure.Facets, point => -pressure.Pressure.At(point.Position, time) * point.Normal, force);
                    break;
            }
        }

        return force;
    }

    private static void AddBodyForce(Problem problem, BodyForce load, double time, double[] force)
    {
        var (mass, fine) = (Integration.Mass(problem.Model), Integration.Fine);
        var point = new CellPoint(
            problem.Mesh, problem.Model, new(type => type is CellType.Tri3 or CellType.Tet4 ? mass[type] : fine[type]));
        foreach (var cell in load.Cells)
        {
            point.Load(cell);
            for (var index = 0; index < point.PointCount; index++)
            {
                point.MoveTo(index);
                Spread(
                    point.Nodes,
                    point.Values,
                    point.Weight * load.Density.At(point.Position, time),
                    problem.Mesh.Dimension,
                    force);
            }
        }
    }

    private static void AddSurfaceForce(Problem problem, Facet[] facets, Func<FacetPoint, Vector3D> density, double[] force)
    {
        var point = new FacetPoint(problem.Mesh, problem.Model, Integration.Fine);
        foreach (var facet in facets)
        {
            point.Load(facet);
            for (var index = 0; index < point.PointCount; index++)
            {
                point.MoveTo(index);
                Spread(point.Nodes, point.Values, point.Weight * density(point), problem.Mesh.Dimension, force);
            }
        }
    }

    private static void Spread(
        ReadOnlySpan<int> nodes, ReadOnlySpan<double> shares, Vector3D total, int dimension, double[] force)
    {
        for (var a = 0; a < nodes.Length; a++)
        {
            NodalVector.Add(force, nodes[a], dimension, shares[a] * total);
        }
    }
}
