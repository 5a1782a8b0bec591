namespace Hemivar.Plugins;

[Law("normal-table", Role.Potential, "p piecewise linear through the points (r, p), and constant beyond them",
    Description = "A measured or drawn graph, such as that of a crushable layer or an adhesive. A repeated r is a jump.")]
public sealed class NormalTable : NormalLaw
{
    private readonly List<double> jumps = [];
    private double fallingSlope;

    [Parameter(
        "The pairs [r, p], in order of r", Unit = "length, pressure", Sample = "[[0, 0], [0.008, 1.2], [0.02, 1.02], [0.05, 4]]")]
    public required double[][] Points { get; init; }

    public override IReadOnlyList<double> Jumps => jumps;

    public override double? FallingSlope => fallingSlope;

    public override void Prepare()
    {
        if (Points.Length == 0 || Array.Exists(Points, point => point.Length != 2))
        {
            throw new ParameterException("Give 'points' as a list of pairs [r, p], such as [[0, 0], [0.01, 2]].");
        }

        for (var i = 1; i < Points.Length; i++)
        {
            var (run, rise) = (Points[i][0] - Points[i - 1][0], Points[i][1] - Points[i - 1][1]);
            if (run < 0)
            {
                throw new ParameterException($"Point {i + 1} has a smaller r than point {i}. List the points in order of r.");
            }

            if (i > 1 && Points[i][0] == Points[i - 2][0])
            {
                throw new ParameterException($"Points {i - 1} to {i + 1} have the same r. Give a jump by its two ends alone.");
            }

            if (run == 0 && rise != 0)
            {
                jumps.Add(Points[i][0]);
            }

            if (rise < 0)
            {
                fallingSlope = Math.Max(fallingSlope, -rise / run);
            }
        }
    }

    public override Dual Pressure(Dual r, ContactPoint point)
    {
        // Bisect for the first point to the right of r.
        var (low, high) = (0, Points.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = Points[middle][0] > r.Value ? (low, middle) : (middle + 1, high);
        }

        if (low == 0 || low == Points.Length)
        {
            return Points[low == 0 ? 0 : ^1][1];
        }

        var (left, right) = (Points[low - 1], Points[low]);
        return left[1] + (right[1] - left[1]) / (right[0] - left[0]) * (r - left[0]);
    }
}
