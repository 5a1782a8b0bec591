using MathNet.Numerics.LinearAlgebra;

namespace Hemivar.Mechanics.Tests;

/// <summary>
/// The jump that each contact point of a pair reads, from the definitions and with none of the solver's code. The surfaces must
/// be flat and parallel, their facets affine, and the group's own covered entirely.
/// </summary>
internal sealed class PairRows(Problem problem, ContactGroup group)
{
    private readonly Mesh mesh = problem.Mesh;
    private List<JumpRow> mortar;

    /// <summary>The row of the point that the solver reports at a position.</summary>
    public JumpRow At(Vector3D position, Vector3D normal)
    {
        var distance = (mesh.Nodes[mesh.NodesOf(group.Against[0])[0]] - position).Dot(normal);
        if (group.Quadrature == ContactQuadrature.Nodal)
        {
            return (mortar ??= Mortar(normal)).MinBy(row => (row.Position - position).Length) with { Distance = distance };
        }

        var shares = new Dictionary<int, double>();
        Add(shares, group.Facets.MinBy(facet => Outside(facet, position)), position, 1);
        Add(shares, group.Against.MinBy(facet => Outside(facet, position + distance * normal)), position + distance * normal, -1);
        return new(shares, position, distance);
    }

    // B_j u = ∫ ψ_j (u - u') / ∫ ψ_j. The ψ_j are dual to the shape functions, but on tri6 and quad8 the corners' hat functions.
    private List<JumpRow> Mortar(Vector3D normal)
    {
        var rows = new Dictionary<int, Dictionary<int, double>>();
        foreach (var facet in group.Facets)
        {
            var nodes = mesh.NodesOf(facet);
            var points = group.Against.SelectMany(other => Points(facet, other, normal)).ToList();
            var values = points.ConvertAll(point => Vector<double>.Build.Dense(Values(facet, point.Position)));
            var mass = values.Zip(points, (value, point) => point.Area * value.OuterProduct(value)).Aggregate((a, b) => a + b);
            var shape = ReferenceCell.Of(mesh.SideOf(facet).Type);
            var basis = shape.Type is CellType.Tri6 or CellType.Quad8
                ? Matrix<double>.Build.Dense(shape.CornerCount, nodes.Length, (corner, node) =>
                    shape.CornersOfNode[node].Contains(corner) ? 1.0 / shape.CornersOfNode[node].Length : 0)
                : Matrix<double>.Build.DenseOfDiagonalVector(mass.RowSums()) * mass.Inverse();
            foreach (var (value, point) in values.Zip(points))
            {
                foreach (var (j, mean) in (basis * value).Index())
                {
                    rows.TryAdd(nodes[j], []);
                    Add(rows[nodes[j]], facet, point.Position, point.Area * mean);
                    Add(rows[nodes[j]], point.Other, point.OtherPosition, -point.Area * mean);
                }
            }
        }

        var own = group.Facets.SelectMany(mesh.NodesOf).ToHashSet();
        return [.. rows.Values.Select(row =>
        {
            var weight = row.Where(entry => own.Contains(entry.Key)).Sum(entry => entry.Value);
            var shares = row.ToDictionary(entry => entry.Key, entry => entry.Value / weight);
            var position = shares.Keys.Where(own.Contains)
                .Select(node => shares[node] * mesh.Nodes[node]).Aggregate((a, b) => a + b);
            return new JumpRow(shares, position, 0);
        })];
    }

    // Integration points on the part of a facet that lies opposite another.
    private IEnumerable<(Vector3D Position, double Area, Facet Other, Vector3D OtherPosition)> Points(
        Facet facet, Facet other, Vector3D normal)
    {
        var (polygon, window) = (Corners(facet), Corners(other));
        var across = (window[0] - polygon[0]).Dot(normal) * normal;
        var centre = window.Aggregate((a, b) => a + b) / window.Count;
        for (var edge = 0; edge < window.Count; edge++)
        {
            var along = window[(edge + 1) % window.Count] - window[edge];
            var inward = mesh.Dimension == 2 ? along : normal.Cross(along);
            polygon = Clip(polygon, window[edge], Math.Sign(inward.Dot(centre - window[edge])) * inward);
        }

        var rule = QuadratureRule.For(mesh.Dimension == 2 ? CellType.Line2 : CellType.Tri3, QuadratureRule.HighestDegree);
        for (var corner = mesh.Dimension - 1; corner < polygon.Count; corner++)
        {
            var (first, second) = (polygon[corner - 1] - polygon[0], polygon[corner] - polygon[0]);
            foreach (var (xi, weight) in rule.Points.Zip(rule.Weights))
            {
                var (position, area) = mesh.Dimension == 2
                    ? (polygon[0] + (1 + xi.X) / 2 * second, weight * second.Length / 2)
                    : (polygon[0] + xi.X * first + xi.Y * second, weight * first.Cross(second).Length);
                area *= problem.Model == Model.Axisymmetric ? 2 * Math.PI * position.X : 1;
                yield return (position, area, other, position + across);
            }
        }
    }

    // The part on the side of a plane to which a direction points.
    private List<Vector3D> Clip(List<Vector3D> polygon, Vector3D origin, Vector3D direction)
    {
        var kept = new List<Vector3D>();
        for (var corner = 0; corner < polygon.Count; corner++)
        {
            var (here, next) = (polygon[corner], polygon[(corner + 1) % polygon.Count]);
            var (side, nextSide) = ((here - origin).Dot(direction), (next - origin).Dot(direction));
            kept.AddRange(side >= 0 ? [here] : []);
            var crosses = side * nextSide < 0 && (mesh.Dimension == 3 || corner == 0);
            kept.AddRange(crosses ? [here + side / (side - nextSide) * (next - here)] : []);
        }

        return kept;
    }

    private List<Vector3D> Corners(Facet facet) =>
        [.. mesh.NodesOf(facet).Take(ReferenceCell.Of(mesh.SideOf(facet).Type).CornerCount).Select(node => mesh.Nodes[node])];

    private void Add(Dictionary<int, double> row, Facet facet, Vector3D position, double factor)
    {
        foreach (var (node, value) in mesh.NodesOf(facet).Zip(Values(facet, position)))
        {
            row[node] = row.GetValueOrDefault(node) + factor * value;
        }
    }

    private double Outside(Facet facet, Vector3D position) =>
        ReferenceCell.Of(mesh.SideOf(facet).Type).DistanceOutside(Reference(facet, position));

    private double[] Values(Facet facet, Vector3D position)
    {
        var shape = ReferenceCell.Of(mesh.SideOf(facet).Type);
        var values = new double[shape.NodeCount];
        shape.Evaluate(Reference(facet, position), values, new Vector3D[shape.NodeCount]);
        return values;
    }

    private Vector3D Reference(Facet facet, Vector3D position)
    {
        var start = MappedPoint.At(ReferenceCell.Of(mesh.SideOf(facet).Type), mesh.NodesOf(facet), mesh.Nodes, default);
        var second = mesh.Dimension == 2 ? Vector3D.Axis(2) : start.AlongEta;
        var frame = start with { AlongEta = second, AlongZeta = start.AlongXi.Cross(second) };
        return frame.StepFor(position - start.Position) with { Z = 0 };
    }
}

/// <summary>The share of each node in the motion of a contact point, with its place and its initial distance.</summary>
internal sealed record JumpRow(Dictionary<int, double> Shares, Vector3D Position, double Distance);
