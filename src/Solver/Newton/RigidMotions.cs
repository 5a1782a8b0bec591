using Hemivar.Contracts;
using Hemivar.Mechanics.Contact;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Numerics;

namespace Hemivar.Solver.Newton;

/// <summary>
/// Finds the rigid motions, u = a + ω × (x - c) on each body, that a set of restraints leaves. A restraint holds a sum of the
/// bodies' motions at a point along a direction d: that of one body, or the jump between two. A motion is free when Σ (u · d)²
/// vanishes. A node beyond the mesh's is an obstacle, which counts as a body that only translates.
/// </summary>
internal sealed class RigidMotions
{
    private const int Modes = 6;

    /// <summary>
    /// A motion is free if Σ (u · d)² is below this share of the sum over its body's modes: what rounding leaves of zero.
    /// </summary>
    private const double Rounding = 1e-14;

    /// <summary>
    /// The same where bodies hold each other. A motion that they make together is zero only after terms have cancelled.
    /// </summary>
    private const double LinkedRounding = 1e-12;

    private readonly Mesh mesh;
    private readonly List<ContactGroup> driven;
    private readonly int[] modes;
    private readonly BoundingBox[] boxes;

    /// <summary>
    /// For each body and each that it is linked to, itself included, that block of the matrix of Σ (u · d)² in (a, ω).
    /// </summary>
    private readonly Dictionary<int, double[]>[] blocks;

    /// <summary>Starts with the restraints of the prescribed unknowns.</summary>
    public RigidMotions(Problem problem, IEnumerable<int> fixedUnknowns)
    {
        (mesh, driven) = (problem.Mesh, problem.Driven);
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

        blocks = [.. Enumerable.Range(0, boxes.Length + driven.Count).Select(NoRestraints)];
        foreach (var unknown in fixedUnknowns)
        {
            var (node, axis) = Math.DivRem(unknown, mesh.Dimension);
            Hold([BodyOf(node)], [1], node < mesh.Nodes.Length ? mesh.Nodes[node] : default, Vector3D.Axis(axis));
        }

        static Dictionary<int, double[]> NoRestraints(int body) => new() { [body] = new double[Modes * Modes] };
    }

    private RigidMotions(RigidMotions other)
    {
        (mesh, driven, modes, boxes) = (other.mesh, other.driven, other.modes, other.boxes);
        blocks = Array.ConvertAll(other.blocks, row => row.Keys.ToDictionary(body => body, body => (double[])row[body].Clone()));
    }

    /// <summary>The diagonal of the largest body's box.</summary>
    public double Size => boxes.Max(box => box.Extent.Length);

    public RigidMotions Copy() => new(this);

    /// <summary>The body of a node. Obstacles follow the mesh's bodies.</summary>
    public int BodyOf(int node) =>
        node < mesh.Nodes.Length ? mesh.Topology.BodyOfNode[node] : boxes.Length + node - mesh.Nodes.Length;

    /// <summary>Holds what a contact point's row reads, along a unit vector. Both sides count as being at the point.</summary>
    public void Restrain(TraceRow row, Vector3D position, Vector3D direction)
    {
        Span<int> bodies = stackalloc int[row.Nodes.Length];
        Span<double> shares = stackalloc double[row.Nodes.Length];
        var count = 0;
        for (var a = 0; a < row.Nodes.Length; a++)
        {
            var body = BodyOf(row.Nodes[a]);
            var place = bodies[..count].IndexOf(body) is >= 0 and var found ? found : count++;
            (bodies[place], shares[place]) = (body, shares[place] + row.Coefficients[a]);
        }

        // Between two faces of one body the coefficients cancel, but for rounding, and nothing is held.
        if (count > 1 || Math.Abs(shares[0]) > 0.5)
        {
            Hold(bodies[..count], shares, position, direction);
        }
    }

    /// <summary>Each body that can still move. A motion that several make together is given to the last of them.</summary>
    public List<FreeBody> Free()
    {
        var (free, isSeen) = (new List<FreeBody>(), new bool[blocks.Length]);
        for (var body = 0; body < blocks.Length; body++)
        {
            if (!isSeen[body])
            {
                free.AddRange(FreeMotions(LinkedTo(body, isSeen)));
            }
        }

        return [.. free.GroupBy(entry => entry.Body).OrderBy(motions => motions.Key)
            .Select(motions => new FreeBody(motions.Key, string.Join(" or ", motions.Select(entry => entry.Motions))))];
    }

    /// <summary>The contact whose obstacle a body is; null for a body of the mesh.</summary>
    public ContactGroup? DrivenBy(int body) => body < boxes.Length ? null : driven[body - boxes.Length];

    /// <summary>"the body", with its place when the mesh has several.</summary>
    public string NameOf(int body) =>
        DrivenBy(body) is { } group ? $"the obstacle of '{group.Name}'"
        : boxes.Length == 1 ? "the body"
        : $"the body around {Centre(body)}, one of {boxes.Length} that share no node,";

    /// <summary>A direction in words: an axis if it is one.</summary>
    public static string NameOf(Vector3D direction)
    {
        const double leastCosine = 1 - 1e-6;
        var unit = direction.Normalized();
        var axis = Enumerable.Range(0, 3).FirstOrDefault(axis => Math.Abs(unit[axis]) > leastCosine, -1);
        var rounded = new Vector3D(Math.Round(unit.X, 3) + 0, Math.Round(unit.Y, 3) + 0, Math.Round(unit.Z, 3) + 0);
        return axis >= 0 ? "xyz"[axis..(axis + 1)] : $"the direction {rounded}";
    }

    private Vector3D Centre(int body) => (boxes[body].Low + boxes[body].High) / 2;

    // Lengths are in units of each body's size.
    private void Hold(ReadOnlySpan<int> bodies, ReadOnlySpan<double> shares, Vector3D position, Vector3D direction)
    {
        Span<double> rows = stackalloc double[Modes * bodies.Length];
        for (var index = 0; index < bodies.Length; index++)
        {
            var (body, force) = (bodies[index], shares[index] * direction);
            var moment = body < boxes.Length ? ((position - Centre(body)) / boxes[body].Extent.Length).Cross(force) : default;
            ReadOnlySpan<double> row = [force.X, force.Y, force.Z, moment.X, moment.Y, moment.Z];
            row.CopyTo(rows[(Modes * index)..]);
        }

        for (var pair = 0; pair < bodies.Length * bodies.Length; pair++)
        {
            var (first, second) = Math.DivRem(pair, bodies.Length);
            if (!blocks[bodies[first]].TryGetValue(bodies[second], out var block))
            {
                block = blocks[bodies[first]][bodies[second]] = new double[Modes * Modes];
            }

            for (var entry = 0; entry < block.Length; entry++)
            {
                block[entry] += rows[Modes * first + entry / Modes] * rows[Modes * second + entry % Modes];
            }
        }
    }

    private List<int> LinkedTo(int body, bool[] isSeen)
    {
        List<int> linked = [body];
        isSeen[body] = true;
        for (var index = 0; index < linked.Count; index++)
        {
            foreach (var other in blocks[linked[index]].Keys.Where(other => !isSeen[other]))
            {
                isSeen[other] = true;
                linked.Add(other);
            }
        }

        linked.Sort();
        return linked;
    }

    // Gram-Schmidt in the matrix's inner product. Translations come first, so a motion counts as a rotation only if it must.
    private IEnumerable<FreeBody> FreeMotions(List<int> bodies)
    {
        var sizes = bodies.ConvertAll(body => ModesOf(body).Sum(mode => blocks[body][body][mode * (Modes + 1)]));
        var held = new List<HeldMotion>();
        for (var trial = 0; trial < Modes * bodies.Count; trial++)
        {
            var (mode, place) = Math.DivRem(trial, bodies.Count);
            if (!ModesOf(bodies[place]).Contains(mode))
            {
                continue;
            }

            var motion = new double[Modes * bodies.Count];
            motion[Modes * place + mode] = 1;
            foreach (var other in held)
            {
                Vectors.AddScaled(motion, -Vectors.Dot(motion, other.Image) / other.Square, other.Motion);
            }

            var image = Multiply(bodies, motion);
            var square = Vectors.Dot(motion, image);
            var scale = motion.Select((amount, index) => amount * amount * sizes[index / Modes]).Sum();
            if (square > (bodies.Count > 1 ? LinkedRounding : Rounding) * scale)
            {
                held.Add(new(motion, image, square));
            }
            else
            {
                yield return new(bodies[place], Describe(motion.AsSpan(Modes * place, Modes)));
            }
        }
    }

    private int[] ModesOf(int body) => body < boxes.Length ? modes : [.. Enumerable.Range(0, mesh.Dimension)];

    private double[] Multiply(List<int> bodies, double[] motion)
    {
        var image = new double[motion.Length];
        for (var place = 0; place < bodies.Count; place++)
        {
            foreach (var (other, block) in blocks[bodies[place]])
            {
                var otherMotion = motion.AsSpan(Modes * bodies.BinarySearch(other), Modes);
                for (var mode = 0; mode < Modes; mode++)
                {
                    image[Modes * place + mode] += Vectors.Dot(block.AsSpan(Modes * mode, Modes), otherMotion);
                }
            }
        }

        return image;
    }

    private string Describe(ReadOnlySpan<double> motion)
    {
        Vector3D translation = new(motion[0], motion[1], motion[2]), rotation = new(motion[3], motion[4], motion[5]);
        return rotation == default ? $"in {NameOf(translation)}"
            : mesh.Dimension == 2 ? "against rotation"
            : $"against rotation about {NameOf(rotation)}";
    }

    /// <summary>A motion with its product with the matrix, and its square in that inner product.</summary>
    private sealed record HeldMotion(double[] Motion, double[] Image, double Square);
}

/// <summary>A body with its free motions in words, as in "in x or against rotation".</summary>
internal sealed record FreeBody(int Body, string Motions);
