using Hemivar.Contracts;
using Hemivar.Mechanics.Elements;
using Hemivar.Meshes;
using Hemivar.Solver.Solutions;

namespace Hemivar.Analysis.Uniqueness;

/// <summary>
/// Seeded displacements to start from, made to reach other branches of the laws than a known solution's. Their sizes spread
/// evenly, on a logarithmic scale, from a fraction of that solution's to the size of the body.
/// </summary>
internal sealed class StartingPoints(Solution known, int seed)
{
    private const double GoldenRatio = 0.6180339887498949;

    /// <summary>The starts span at least this range, in units of the known solution's size.</summary>
    private const double LeastMultiple = 0.3, GreatestMultiple = 10;

    /// <summary>They also reach this share of the body, where a far branch of a law may lie.</summary>
    private const double ShareOfBody = 0.3;

    /// <summary>With no solution to go by, this small strain sets their size.</summary>
    private const double DefaultStrain = 1e-5;

    private readonly Mesh mesh = known.Problem.Mesh;
    private readonly BoundingBox box = BoundingBox.Around(known.Problem.Mesh.Nodes);
    private readonly Random random = new(seed);
    private readonly HashSet<int> opposed =
        [.. known.Problem.Contacts.SelectMany(group => group.Against ?? []).SelectMany(known.Problem.Mesh.NodesOf)];

    private double share;
    private int count;

    private bool HasMoved => known.Converged && known.MaxDisplacement > 0;

    /// <summary>In turn: the known solution scaled, a translation, that translation reversed, and a wave.</summary>
    public IEnumerable<double[]> All()
    {
        share = random.NextDouble();
        while (true)
        {
            var direction = Direction();
            var wave = Math.PI * (1 + 3 * random.NextDouble()) / box.Extent.Length * Direction();
            var (phase, swing) = (2 * Math.PI * random.NextDouble(), Direction());
            yield return Field(node => HasMoved ? known.DisplacementOf(node) / known.MaxDisplacement : swing);
            yield return Field(node => SideOf(node) * direction);
            yield return Field(node => -SideOf(node) * direction);
            yield return Field(node => SideOf(node) * Math.Cos(wave.Dot(mesh.Nodes[node] - box.Low) + phase) * swing);
        }
    }

    // The laws of a pair see only the jump, so its second surface moves the other way.
    private int SideOf(int node) => opposed.Contains(node) ? -1 : 1;

    private Vector3D Direction() =>
        new Vector3D(random.NextDouble() - 0.5, random.NextDouble() - 0.5, mesh.Dimension == 3 ? random.NextDouble() - 0.5 : 0)
            .Normalized();

    // Steps of the golden ratio fill an interval evenly, however many are taken.
    private double[] Field(Func<int, Vector3D> shape)
    {
        var own = HasMoved ? known.MaxDisplacement : DefaultStrain * box.Extent.Length;
        var (least, greatest) = (LeastMultiple * own, Math.Max(GreatestMultiple * own, ShareOfBody * box.Extent.Length));
        var size = least * Math.Pow(greatest / least, (share + count++ * GoldenRatio) % 1);
        var field = new double[known.Displacement.Length];
        for (var node = 0; node < mesh.Nodes.Length; node++)
        {
            NodalVector.Add(field, node, mesh.Dimension, size * shape(node));
        }

        return field;
    }
}
