using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;

namespace Hemivar.Mechanics.Solver;

/// <summary>
/// Finds the rigid motions, u = a + ω × (x - c), that a set of restraints leaves to each body. A restraint is a point with a
/// direction d in which it is held; a motion is free when Σ (u · d)² vanishes.
/// </summary>
internal sealed class RigidMotions
{
    private const int Modes = 6;

    private readonly Mesh mesh;
    private readonly int[] modes;
    private readonly BoundingBox[] boxes;

    /// <summary>For each body, the matrix of Σ (u · d)² in (a, ω), with lengths in units of the body's size.</summary>
    private readonly double[][] grams;

    /// <summary>Starts with the restraints of the prescribed unknowns.</summary>
    public RigidMotions(Problem problem, IEnumerable<int> fixedUnknowns)
    {
        mesh = problem.Mesh;
        modes = problem.Model switch { Model.Solid => [0, 1, 2, 3, 4, 5], Model.Axisymmetric => [1], _ => [0, 1, 5] };
        var bodyOfNode = mesh.Topology.BodyOfNode;
        boxes = new BoundingBox[mesh.Topology.BodyCount];
        var seen = new bool[boxes.Length];
        for (var node = 0; node < bodyOfNode.Length; node++)
        {
            var (body, position) = (bodyOfNode[node], mesh.Nodes[node]);
            boxes[body] = seen[body] ? boxes[body].Including(position) : new(position, position);
            seen[body] = true;
        }

        grams = Array.ConvertAll(boxes, _ => new double[Modes * Modes]);
        foreach (var unknown in fixedUnknowns)
        {
            Restrain(unknown / mesh.Dimension, mesh.Nodes[unknown / mesh.Dimension], Vector3D.Axis(unknown % mesh.Dimension));
        }
    }

    private RigidMotions(RigidMotions other) =>
        (mesh, modes, boxes, grams) =
            (other.mesh, other.modes, other.boxes, Array.ConvertAll(other.grams, gram => (double[])gram.Clone()));

    /// <summary>The diagonal of the largest body's box.</summary>
    public double Size => boxes.Max(box => box.Extent.Length);

    public RigidMotions Copy() => new(this);

    /// <summary>Holds the body of a node at a position, along a unit vector.</summary>
    public void Restrain(int node, Vector3D position, Vector3D direction)
    {
        var body = mesh.Topology.BodyOfNode[node];
        var moment = ((position - Centre(body)) / boxes[body].Extent.Length).Cross(direction);
        ReadOnlySpan<double> row = [direction.X, direction.Y, direction.Z, moment.X, moment.Y, moment.Z];
        for (var entry = 0; entry < Modes * Modes; entry++)
        {
            grams[body][entry] += row[entry / Modes] * row[entry % Modes];
        }
    }

    /// <summary>Each body that can still move.</summary>
    public List<FreeBody> Free() =>
        [
            .. Enumerable.Range(0, boxes.Length).Select(body => new FreeBody(body, Describe(FreeModes(grams[body]))))
            .Where(entry => entry.Motions != ""),
        ];

    /// <summary>"the body", with its place when the mesh has several.</summary>
    public string NameOf(int body) =>
        boxes.Length == 1 ? "the body" : $"the body around {Centre(body)}, one of {boxes.Length} that share no node,";

    /// <summary>A direction in words: an axis if it is one.</summary>
    public static string NameOf(Vector3D direction)
    {
        var unit = direction.Normalized();
        var axis = Enumerable.Range(0, 3).FirstOrDefault(axis => Math.Abs(unit[axis]) > 1 - 1e-6, -1);
        return axis >= 0
            ? "xyz"[axis..(axis + 1)]
            : $"the direction {new Vector3D(Math.Round(unit.X, 3) + 0, Math.Round(unit.Y, 3) + 0, Math.Round(unit.Z, 3) + 0)}";
    }

    private Vector3D Centre(int body) => (boxes[body].Low + boxes[body].High) / 2;

    // Gram-Schmidt in the matrix's inner product. Translations come first, so a motion counts as a rotation only if it must.
    private List<double[]> FreeModes(double[] gram)
    {
        var tolerance = 1e-14 * modes.Sum(mode => gram[mode * (Modes + 1)]);
        var (held, free) = (new List<double[]>(), new List<double[]>());
        foreach (var mode in modes)
        {
            var motion = new double[Modes];
            motion[mode] = 1;
            foreach (var other in held)
            {
                Numerics.Vectors.AddScaled(motion, -Product(motion, other) / Product(other, other), other);
            }

            (Product(motion, motion) > tolerance * Numerics.Vectors.Dot(motion, motion) ? held : free).Add(motion);
        }

        return free;

        double Product(double[] a, double[] b)
        {
            var sum = 0.0;
            for (var entry = 0; entry < gram.Length; entry++)
            {
                sum += a[entry / Modes] * gram[entry] * b[entry % Modes];
            }

            return sum;
        }
    }

    private string Describe(List<double[]> motions) => string.Join(" or ", motions.Select(motion =>
    {
        Vector3D translation = new(motion[0], motion[1], motion[2]), rotation = new(motion[3], motion[4], motion[5]);
        return rotation == default ? $"in {NameOf(translation)}"
            : mesh.Dimension == 2 ? "against rotation"
            : $"against rotation about {NameOf(rotation)}";
    }));
}

/// <summary>A body with its free motions in words, as in "in x or against rotation".</summary>
internal sealed record FreeBody(int Body, string Motions);
