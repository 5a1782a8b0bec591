using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Mechanics.Assembly;

/// <summary>
/// The unknowns that the supports prescribe. In axisymmetry, a node on the axis also has u_x = 0. An obstacle's node stays at zero
/// in the directions without a force.
/// </summary>
internal sealed class Constraints
{
    private const int NoSupport = -1;

    /// <summary>A node within this share of the greatest radius lies on the axis, but for rounding.</summary>
    private const double OnAxis = 1e-12;

    /// <summary>Two supports of one node agree if they differ by less than this share of the largest prescribed value.</summary>
    private const double Agreement = 1e-9;

    private readonly Problem problem;
    private readonly int dimension;

    /// <summary>For each prescribed unknown, the first support that names it.</summary>
    private readonly Dictionary<int, int> owners = [];

    public Constraints(Problem problem)
    {
        (this.problem, dimension) = (problem, problem.Mesh.Dimension);
        foreach (var (support, unknown, _) in Entries())
        {
            owners.TryAdd(unknown, support);
        }

        if (problem.Model == Model.Axisymmetric)
        {
            var tolerance = OnAxis * problem.Mesh.Nodes.Max(position => position.X);
            for (var node = 0; node < problem.Mesh.Nodes.Length; node++)
            {
                if (problem.Mesh.Nodes[node].X <= tolerance)
                {
                    owners.TryAdd(2 * node, NoSupport);
                }
            }
        }

        foreach (var (index, group) in problem.Driven.Index())
        {
            foreach (var axis in Enumerable.Range(0, dimension).Where(axis => group.Obstacle!.Force[axis] is null))
            {
                owners.Add((problem.Mesh.Nodes.Length + index) * dimension + axis, NoSupport);
            }
        }

        IsFixed = new bool[problem.NodeCount * dimension];
        foreach (var unknown in owners.Keys)
        {
            IsFixed[unknown] = true;
        }
    }

    public bool[] IsFixed { get; }

    public IEnumerable<int> FixedUnknowns => owners.Keys;

    /// <summary>Sets the prescribed components of a displacement.</summary>
    /// <exception cref="ProblemException">Two supports give one component different values.</exception>
    public void Impose(double[] displacement, double time)
    {
        if (TryImpose(displacement, time) is { Length: > 0 } conflicts)
        {
            throw new ProblemException(conflicts);
        }
    }

    /// <summary>A mistake for each pair of supports that give one component different values.</summary>
    public ProblemMistake[] Conflicts(double time) => TryImpose(new double[IsFixed.Length], time);

    private ProblemMistake[] TryImpose(double[] displacement, double time)
    {
        foreach (var unknown in owners.Keys)
        {
            displacement[unknown] = 0;
        }

        var values = Entries()
            .Select(entry =>
                new Prescribed(
                    entry.Support, entry.Unknown, entry.Field.At(problem.Mesh.Nodes[entry.Unknown / dimension], time))).ToList();
        var tolerance = Agreement * values.Select(entry => Math.Abs(entry.Value)).DefaultIfEmpty().Max();
        var conflicts = new Dictionary<(int, int), ProblemMistake>();
        foreach (var (support, unknown, value) in values)
        {
            if (owners[unknown] == support)
            {
                displacement[unknown] = value;
            }
            else if (Math.Abs(value - displacement[unknown]) > tolerance && !conflicts.ContainsKey((owners[unknown], support)))
            {
                conflicts[(owners[unknown], support)] = Conflict(support, unknown, displacement[unknown], value);
            }
        }

        return [.. conflicts.Values];
    }

    /// <summary>
    /// The force of each support and its moment about the origin, from the nodal reactions. An unknown that two supports share
    /// counts for the first.
    /// </summary>
    public Resultant[] Resultants(double[] reactions)
    {
        var sums = new Resultant[problem.Supports.Count];
        Array.Fill(sums, new(default, default));
        foreach (var (unknown, support) in owners)
        {
            if (support != NoSupport)
            {
                var force = reactions[unknown] * Vector3D.Axis(unknown % dimension);
                var moment = problem.Mesh.Nodes[unknown / dimension].Cross(force);
                sums[support] = new(sums[support].Force + force, sums[support].Moment + moment);
            }
        }

        return sums;
    }

    private ProblemMistake Conflict(int support, int unknown, double first, double second) => new(
        problem.Supports[support],
        $"The supports '{problem.Supports[owners[unknown]].Name}' and '{problem.Supports[support].Name}' conflict: at the point "
            + $"{problem.Mesh.Nodes[unknown / dimension]} one sets u{"xyz"[unknown % dimension]} to {first:G6} and the other to "
            + $"{second:G6}.",
        "Make them agree where they meet, or narrow one with 'where'.");

    private IEnumerable<Entry> Entries()
    {
        for (var index = 0; index < problem.Supports.Count; index++)
        {
            var support = problem.Supports[index];
            Field?[] components = [support.X, support.Y, support.Z];
            for (var axis = 0; axis < dimension; axis++)
            {
                if (components[axis] is not { } field)
                {
                    continue;
                }

                foreach (var node in support.Nodes)
                {
                    yield return new(index, node * dimension + axis, field);
                }
            }
        }
    }

    private sealed record Entry(int Support, int Unknown, Field Field);

    private sealed record Prescribed(int Support, int Unknown, double Value);
}

/// <summary>A sum of forces, with its moment about the origin.</summary>
internal sealed record Resultant(Vector3D Force, Vector3D Moment);
