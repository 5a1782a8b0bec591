using Hemivar.Contracts;
using Hemivar.Mechanics.Laws;
using Hemivar.Mechanics.Problems;
using Hemivar.Numerics;

namespace Hemivar.Mechanics.Contact;

/// <summary>
/// The proximal map of a point with states: it solves the <see cref="StateEquations"/>, so that the iteration outside sees laws
/// without any. A plain fixed point on z would diverge wherever a lagged update oscillates. So each unknown in turn is brought to
/// its root by bracketing, which is sure, and between such sweeps a Newton step takes care of strong coupling among them.
/// </summary>
internal sealed class StateSolver(StateEquations equations)
{
    private const int MostSweeps = 50;

    /// <summary>The share of an unknown's size within which it is at its root: a few units in the last place.</summary>
    private const double Rounding = 2e-15;

    /// <summary>Sweeps end when none moves by more than this share. It leaves room for the rounding of the others.</summary>
    private const double Settled = 1e-13;

    /// <summary>An equation that misses by more than this share after the sweeps lies on a jump, and has no root.</summary>
    private const double Missed = 1e-10;

    /// <summary>A walk to a root doubles its distance at most this often.</summary>
    private const int MostStrides = 100;

    /// <summary>The longest first stride of a walk, as a share of the unknown's size.</summary>
    private const double FirstStride = 0.125;

    /// <summary>A walk ends when the root seems nearer than this share of the way so far.</summary>
    private const double Arrived = 1e-3;

    private readonly double[] unknowns = equations.Unknowns;
    private readonly double[] images = equations.Images;

    // The last sample of the unknown that is being solved, for the slope of a secant.
    private (double Value, double Image) sample;

    // Whether a rule reads the states at the step's end, as a rate may.
    private bool isImplicit;

    /// <summary>The response with its states. A fault of a law or rule is handed on in it, as this may be a mere trial.</summary>
    public static ContactResponse Project(ContactSite site, in Projection request)
    {
        var equations = new StateEquations(site, request);
        try
        {
            return new StateSolver(equations).Solve(request);
        }
        catch (Exception fault) when (LawFaultException.IsReport(fault))
        {
            // After an iteration has diverged everything is NaN, which is no fault of the states.
            var (response, old) = (site.ProjectPlain(request), site.Memory!.Old);
            return response with
            {
                Memory = new(old, old, site.NormalLaws.Admissible),
                Normal = response.Normal with { Fault = double.IsFinite(response.Traction.Length) ? fault : null },
            };
        }
    }

    private ContactResponse Solve(in Projection request)
    {
        Start(request);
        var fault = Settle();
        if (equations.TakeUpSlip(StateTangent.Nudge(equations)))
        {
            fault = Settle();
        }

        var (response, old) = (equations.Response, equations.Site.Memory!.Old);
        var memory = new TrialMemory(unknowns[..old.Length], equations.Seen, equations.Admissible);
        fault = response.Fault ?? fault ?? equations.RangeFault();
        response = response with { Normal = response.Normal with { Slip = response.Friction.Slip, Fault = fault } };
        return Misses(Missed)
            ? response with { Memory = memory with { Defect = Defect() } }
            : new StateTangent(equations, request).Condense(response with { Memory = memory });
    }

    // The first guess is z = Φ(z) for the pair that is projected. If that pair solves the step, its own states are found again,
    // even where the equations have other roots.
    private void Start(Projection request)
    {
        double[] old = [.. unknowns];
        if (!Tries(() => Guess(request, old)))
        {
            equations.HeldPair = null;
            old.CopyTo(unknowns, 0);
            equations.Evaluate();
        }
    }

    // Φ of the old states is that guess unless Φ reads z. Then it is a forward Euler step, which may land beyond any root.
    private bool Guess(Projection pair, double[] old)
    {
        equations.HeldPair = (pair.Displacement, pair.Traction);
        equations.Evaluate();
        isImplicit = !Tries(() => MoveTo(images)) || Misses(0);
        if (isImplicit && MoveTo(old) && Settle() is not null)
        {
            return false;
        }

        equations.HeldPair = null;
        return MoveTo(unknowns);
    }

    private Exception? Settle()
    {
        Exception? fault = null;
        var moved = 0;
        for (var sweep = 0; sweep < MostSweeps; sweep++)
        {
            (fault, moved) = (null, -1);
            for (var unknown = 0; unknown < equations.Count; unknown++)
            {
                var before = unknowns[unknown];
                fault = (Holds(unknown, Rounding) ? null : SolveFor(unknown)) ?? fault;
                moved = Math.Abs(unknowns[unknown] - before) > Settled * SizeOf(unknown) ? unknown : moved;
            }

            if (moved < 0 || !Misses(Settled))
            {
                return fault;
            }

            if (equations.Count > 1 && sweep > 0)
            {
                TakeNewtonStep();
            }
        }

        return Misses(Missed) ? NoRoot(moved) : fault;
    }

    // The root of z - Φ(z) is where the graph of -Φ meets the line of slope -1 through the origin.
    private Exception? SolveFor(int unknown)
    {
        var origin = sample = (unknowns[unknown], images[unknown]);
        if (isImplicit && !Tries(() => WalkToRoot(unknown)))
        {
            (unknowns[unknown], sample) = (origin.Value, origin);
        }

        var start = unknowns[unknown];
        var everything = new Interval(double.NegativeInfinity, double.PositiveInfinity);
        var root = WalledGraph.Project(new Graph(this, unknown), start, everything, [], start, -start, 1);
        var isFound = double.IsFinite(root.Displacement) && root.Fault is null;
        unknowns[unknown] = equations.Clamp(unknown, isFound ? root.Displacement : start);
        equations.Evaluate();
        return isFound ? null : root.Fault ?? NoRoot(unknown);
    }

    // A stiff rate such as -k q² has further roots, which no shorter step leads to, and a stride of Φ(z) - z may pass them.
    // So the first root is approached by secant steps, none of which more than doubles the way so far.
    private bool WalkToRoot(int unknown)
    {
        var (start, size) = (unknowns[unknown], equations.SizeOf(unknown));
        var direction = Math.CopySign(1, images[unknown] - start);
        var stride = StateTangent.Share * (size > 0 ? size : Math.Abs(images[unknown]));
        for (var count = 0; count < MostStrides; count++)
        {
            sample = (unknowns[unknown], images[unknown]);
            unknowns[unknown] = equations.Clamp(unknown, sample.Value + direction * stride);
            equations.Evaluate();
            var (before, now) = (direction * (sample.Image - sample.Value), direction * (images[unknown] - unknowns[unknown]));
            var toRoot = now < before ? stride * now / (before - now) : double.PositiveInfinity;
            var way = Math.Abs(unknowns[unknown] - start);
            if (toRoot <= Arrived * way)
            {
                return true;
            }

            stride = Math.Min(toRoot, Math.Max(way, FirstStride * size));
        }

        return false;
    }

    private Dual MinusImage(int unknown, double value)
    {
        unknowns[unknown] = equations.Clamp(unknown, value);
        equations.Evaluate();
        var image = images[unknown];
        var slope = value == sample.Value ? 0 : (image - sample.Image) / (value - sample.Value);
        sample = (value, image);
        var isRoot = Math.Abs(value - image) <= Rounding * (1 + Math.Abs(slope)) * equations.SizeOf(unknown);
        return new(isRoot ? -value : -image, -slope);
    }

    // In units of each unknown's size. The step is kept only if it brings the equations nearer to holding.
    private void TakeNewtonStep()
    {
        var count = equations.Count;
        double[] start = [.. unknowns], next = [.. unknowns], imagesBefore = [.. images];
        double[] sizes = [.. Enumerable.Range(0, count).Select(unknown => Math.Max(SizeOf(unknown), Beside.Zero))];
        var (matrix, defects) = (new double[count, count], Defects());
        var defectBefore = Vectors.Norm(defects);
        if (!Tries(() => Step() < defectBefore))
        {
            MoveTo(start);
        }

        double[] Defects() => [.. sizes.Select((size, row) => (images[row] - unknowns[row]) / size)];

        double Step()
        {
            for (var column = 0; column < count; column++)
            {
                var change = start[column] + StateTangent.Share * sizes[column];
                var sign = equations.Clamp(column, change) == change ? 1 : -1;
                next[column] = start[column] + sign * StateTangent.Share * sizes[column];
                MoveTo(next);
                next[column] = start[column];
                for (var row = 0; row < count; row++)
                {
                    var slope = sign * (images[row] - imagesBefore[row]) / (StateTangent.Share * sizes[row]);
                    matrix[row, column] = (row == column ? 1 : 0) - slope;
                }
            }

            SmallSystem.Solve(matrix, defects);
            for (var row = 0; row < count; row++)
            {
                next[row] += sizes[row] * defects[row];
            }

            return MoveTo(next) ? Vectors.Norm(Defects()) : double.NaN;
        }
    }

    // How far the traction moves if the unknowns take the values that their equations ask for.
    private double Defect()
    {
        var traction = equations.Response.Traction;
        MoveTo(images);
        return (equations.Response.Traction - traction).Length;
    }

    private bool MoveTo(double[] values)
    {
        if (!Array.TrueForAll(values, double.IsFinite))
        {
            return false;
        }

        for (var unknown = 0; unknown < equations.Count; unknown++)
        {
            unknowns[unknown] = equations.Clamp(unknown, values[unknown]);
        }

        equations.Evaluate();
        return true;
    }

    // Whether a move succeeds. It may lead to states at which a law has no value.
    private static bool Tries(Func<bool> move)
    {
        try
        {
            return move();
        }
        catch (Exception fault) when (LawFaultException.IsReport(fault))
        {
            return false;
        }
    }

    private bool Misses(double share)
    {
        var misses = false;
        for (var unknown = 0; unknown < equations.Count; unknown++)
        {
            misses |= !Holds(unknown, share);
        }

        return misses;
    }

    private bool Holds(int unknown, double share) => Math.Abs(unknowns[unknown] - images[unknown]) <= share * SizeOf(unknown);

    private double SizeOf(int unknown) => Math.Max(equations.SizeOf(unknown), Math.Abs(images[unknown]));

    private Exception NoRoot(int unknown) =>
        equations.Fault(unknown, "has no value that solves its equation", "Take shorter steps, or give it a 'min' and a 'max'.");

    private readonly struct Graph(StateSolver solver, int unknown) : IScalarGraph
    {
        public Dual At(double displacement) => solver.MinusImage(unknown, displacement);
    }
}
