using Hemivar.Contracts;
using Hemivar.Mechanics.Assembly;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Solver.Solutions;

namespace Hemivar.Analysis.Loading;

/// <summary>A force on the body and the displacement through which it works: a point of a load-displacement curve.</summary>
/// <param name="Source">"support", "load", "obstacle", or "pressure", whose one component is along the inward normal.</param>
/// <param name="Group">Where it acts.</param>
/// <param name="Force">The total.</param>
/// <param name="Displacement">The mean over where it acts, or the obstacle's own.</param>
public sealed record Stroke(string Source, string Group, Vector3D Force, Vector3D Displacement)
{
    public const string Pressure = "pressure";
    public const string Obstacle = "obstacle";
}

/// <summary>Finds the stroke of everything that can drive a body.</summary>
public static class Strokes
{
    public static List<Stroke> Of(Solution solution)
    {
        var (problem, strokes) = (solution.Problem, new List<Stroke>());
        foreach (var load in problem.Loads)
        {
            var (force, displacement) = load switch
            {
                SurfacePressure pressure => OverFacets(solution, pressure.Facets, (point, u) =>
                    new(new(pressure.Pressure.At(point.Position, solution.Time), 0, 0), new(-u.Dot(point.Normal), 0, 0))),
                SurfaceTraction traction =>
                    OverFacets(solution, traction.Facets, (point, u) =>
                        new(traction.Density.At(point.Position, solution.Time), u)),
                BodyForce body => OverCells(solution, body),
                _ => OfTotal(solution, (TotalForce)load),
            };
            strokes.Add(new(load is SurfacePressure ? Stroke.Pressure : "load", load.Name, force, displacement));
        }

        foreach (var (support, result) in problem.Supports.Zip(solution.Supports))
        {
            Vector3D sum = default;
            foreach (var node in support.Nodes)
            {
                sum += solution.DisplacementOf(node);
            }

            strokes.Add(new("support", support.Name, result.Force, sum / Math.Max(support.Nodes.Length, 1)));
        }

        foreach (var contact in solution.Contacts)
        {
            if (contact.Group.Obstacle is { } obstacle)
            {
                var travel = Approach(obstacle, problem.Mesh, contact.Surface.Nodes, solution.Time);
                travel += contact.ObstacleDisplacement.GetValueOrDefault();
                strokes.Add(new(Stroke.Obstacle, contact.Group.Name, contact.Force, travel));
            }
        }

        return strokes;
    }

    /// <summary>
    /// How far an obstacle whose shape depends on t has come since t = 0, at the node that was nearest to it then.
    /// </summary>
    private static Vector3D Approach(Obstacle obstacle, Mesh mesh, int[] nodes, double time)
    {
        // Enough to find the first touch, at a cost that does not grow with the mesh.
        const int MostNodes = 500;
        var (least, place) = (double.PositiveInfinity, default(Vector3D));
        try
        {
            for (var i = 0; i < nodes.Length; i += 1 + nodes.Length / MostNodes)
            {
                var distance = obstacle.Locate(mesh.Nodes[nodes[i]], 0).Distance;
                (least, place) = distance < least ? (distance, mesh.Nodes[nodes[i]]) : (least, place);
            }

            var (now, normal) = obstacle.Locate(place, time);
            return double.IsFinite((now - least) * normal.Length) ? (now - least) * normal : default;
        }
        catch (Exception exception) when (exception is not (OutOfMemoryException or OperationCanceledException))
        {
            // The solve never asks for t = 0, so the formulas need have no value there.
            return default;
        }
    }

    private static Pair OverFacets(Solution solution, Facet[] facets, Func<FacetPoint, Vector3D, Pair> densities)
    {
        var (point, sum) = (new FacetPoint(solution.Problem.Mesh, solution.Problem.Model, Integration.Fine), new Sum());
        foreach (var facet in facets)
        {
            point.Load(facet);
            for (var index = 0; index < point.PointCount; index++)
            {
                point.MoveTo(index);
                sum.Add(point.Weight, densities(point, Combination(solution, point.Nodes, point.Values)));
            }
        }

        return sum.Result(solution.Problem);
    }

    private static Pair OverCells(Solution solution, BodyForce load)
    {
        var problem = solution.Problem;
        var (point, sum) = (new CellPoint(problem.Mesh, problem.Model, Integration.ForStiffness(problem.Model)), new Sum());
        foreach (var cell in load.Cells)
        {
            point.Load(cell);
            for (var index = 0; index < point.PointCount; index++)
            {
                point.MoveTo(index);
                var density = load.Density.At(point.Position, solution.Time);
                sum.Add(point.Weight, new(density, point.Interpolate(solution.Displacement)));
            }
        }

        return sum.Result(problem);
    }

    private static Pair OfTotal(Solution solution, TotalForce load) =>
        new(
            load.Total.At(default, solution.Time),
            Combination(solution, load.Elements.Nodes, ForceShares.Of(solution.Problem, load)));

    private static Vector3D Combination(Solution solution, ReadOnlySpan<int> nodes, ReadOnlySpan<double> shares)
    {
        Vector3D sum = default;
        for (var a = 0; a < nodes.Length; a++)
        {
            sum += shares[a] * solution.DisplacementOf(nodes[a]);
        }

        return sum;
    }

    private readonly record struct Pair(Vector3D Force, Vector3D Displacement);

    /// <summary>F = ∫ f and ū = ∫ u / ∫ 1, so that F · ū is the work of a uniform load.</summary>
    private sealed class Sum
    {
        private Vector3D force, displacement;
        private double extent;

        public void Add(double weight, Pair densities) => (force, displacement, extent) =
            (force + weight * densities.Force, displacement + weight * densities.Displacement, extent + weight);

        public Pair Result(Problem problem) => new(problem.Thickness * force, extent > 0 ? displacement / extent : default);
    }
}
