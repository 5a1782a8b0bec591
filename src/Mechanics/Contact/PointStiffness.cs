namespace Hemivar.Mechanics.Contact;

/// <summary>
/// The natural size of ρ at each contact point: the stiffness of its nodes per unit of the contact area that they carry. It
/// scales with the units as a law's slope does. The two sides of a pair are springs in series, so the softer decides.
/// </summary>
internal static class PointStiffness
{
    public static double[] Of(ContactBoundary boundary, double[] diagonal, int dimension)
    {
        var areas = new Dictionary<int, double>();
        foreach (var (_, point) in boundary.Points)
        {
            foreach (var (nodes, shares) in SidesOf(point))
            {
                for (var a = 0; a < nodes.Length; a++)
                {
                    areas[nodes[a]] = areas.GetValueOrDefault(nodes[a]) + point.Weight * Math.Abs(shares[a]);
                }
            }
        }

        return Array.ConvertAll(boundary.Points, entry =>
            SidesOf(entry.Point) is [var own, var other] ? 1 / (1 / OfSide(own) + 1 / OfSide(other)) : OfSide(entry.Point.Own));

        double OfSide(TraceRow row)
        {
            double stiffness = 0, area = 0;
            var (nodes, shares) = row;
            for (var a = 0; a < nodes.Length; a++)
            {
                for (var axis = 0; axis < dimension; axis++)
                {
                    stiffness += Math.Abs(shares[a]) * diagonal[nodes[a] * dimension + axis] / dimension;
                }

                area += Math.Abs(shares[a]) * areas[nodes[a]];
            }

            return stiffness / area;
        }
    }

    private static TraceRow[] SidesOf(RulePoint point) => point.Facing is { } facing ? [facing.Own, facing.Other] : [point.Own];
}
