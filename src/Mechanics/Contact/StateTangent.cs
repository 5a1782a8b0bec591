using Hemivar.Mechanics.Laws;
using Hemivar.Mechanics.Problems;
using Hemivar.Numerics;

namespace Hemivar.Mechanics.Contact;

/// <summary>
/// The slopes of a response when its states follow the motion. With D₀ the slopes at fixed unknowns z, the traction T and the
/// <see cref="StateEquations"/> linearise to
///
///     δT = D₀ δy + S δz    and    δz = B δy + C δz,    so that    D = D₀ + S (I - C)⁻¹ B.
///
/// A state may be any parameter of any law, and parameters carry no derivatives, so B, C and S are found by differences. They
/// only steer the iteration: the solution does not depend on them.
/// </summary>
internal sealed class StateTangent(StateEquations equations, Projection request)
{
    /// <summary>The share by which a number is changed: small beside its size, and large beside its rounding.</summary>
    public const double Share = 1e-7;

    private readonly ContactResponse solved = equations.Response;
    private readonly double[] images = [.. equations.Images];
    private readonly LocalSlope fixedSlope = LocalSlope.Capped(equations.Response, request.Vertical * request.Stiffness);

    /// <summary>The rows of B.</summary>
    private readonly Local[] drives = new Local[equations.Count];

    /// <summary>The change that each unknown is given, which is also its unit in C and S.</summary>
    private readonly double[] changes = new double[equations.Count];

    /// <summary>A slip that is small beside the lengths at the point, in no special direction.</summary>
    public static Tangential Nudge(StateEquations equations) =>
        Share * (equations.SlipSize + Math.Abs(equations.Response.Normal.Displacement))
            * new Tangential(0.8, equations.Site.Frame.Second == default ? 0 : 0.6);

    /// <summary>The response with the slopes D. It keeps D₀ if a law has no value nearby.</summary>
    public ContactResponse Condense(in ContactResponse response)
    {
        try
        {
            FindDrives();
            return Array.TrueForAll(drives, drive => drive == default) ? response : With(response, Columns());
        }
        catch (Exception fault) when (LawFaultException.IsReport(fault))
        {
            return response;
        }
    }

    // B = ∂Φ/∂y + ∂Φ/∂T D₀.
    private void FindDrives()
    {
        var (r, p) = (solved.Normal.Displacement, solved.Normal.Stress);
        var stress = solved.Traction.Length + equations.Site.Stiffness * Math.Abs(r);

        // r changes towards zero, so that a point at its largest opening so far begins a step as if it unloaded. p changes away
        // from zero, as a rule may take a root of it. The length of a slip has a kink at zero, which a central difference hides.
        var along = Local.Unit(0);
        AddDifference(-Math.CopySign(Share * stress / equations.Site.Stiffness, r), along, default, along, isCentral: false);
        AddDifference(Math.CopySign(Share * stress, p), default, along, RowOf(along), isCentral: false);
        for (var axis = 1; axis < (equations.Site.Frame.Second == default ? 2 : 3); axis++)
        {
            along = Local.Unit(axis);
            AddDifference(Share * equations.SlipSize, along, default, along, isCentral: true);
            AddDifference(Share * solved.Traction.Length, default, along, RowOf(along), isCentral: true);
        }
    }

    private Local RowOf(Local unit) => new(
        fixedSlope.Apply(Local.Unit(0)).Dot(unit),
        new(fixedSlope.Apply(Local.Unit(1)).Dot(unit), fixedSlope.Apply(Local.Unit(2)).Dot(unit)));

    // Adds the derivative of Φ along a change of the displacement or the traction, times that change's own derivative in y.
    private void AddDifference(double step, Local displacement, Local traction, Local derivative, bool isCentral)
    {
        if (step == 0 || derivative == default)
        {
            return;
        }

        Span<double> ahead = stackalloc double[images.Length], behind = stackalloc double[images.Length];
        equations.ImagesOf(solved.Displacement + step * displacement, solved.Traction + step * traction, ahead);
        images.CopyTo(behind);
        if (isCentral)
        {
            equations.ImagesOf(solved.Displacement - step * displacement, solved.Traction - step * traction, behind);
        }

        for (var unknown = 0; unknown < drives.Length; unknown++)
        {
            var difference = (ahead[unknown] - behind[unknown]) / (isCentral ? 2 : 1);
            if (double.IsFinite(difference))
            {
                drives[unknown] += difference / step * derivative;
                changes[unknown] += Math.Abs(difference);
            }
        }
    }

    // The columns of D. The proximal map answers a change of z by moving both y and T, and D₀ δy and B δy take that motion out.
    private Local[] Columns()
    {
        var count = drives.Length;
        var (matrix, effects) = (new double[count, count], new Local[count]);
        for (var unknown = 0; unknown < count; unknown++)
        {
            changes[unknown] = Math.Max(changes[unknown] + Share * equations.SizeOf(unknown), Beside.Zero);
        }

        for (var column = 0; column < count; column++)
        {
            var sign = Perturb(column, 1) ? 1 : Perturb(column, -1) ? -1 : 0;
            var motion = sign * (equations.Response.Displacement - solved.Displacement);
            effects[column] = sign * (equations.Response.Traction - solved.Traction) - fixedSlope.Apply(motion);
            for (var row = 0; row < count; row++)
            {
                var change = sign * (equations.Images[row] - images[row]) - drives[row].Dot(motion);
                matrix[row, column] = (row == column ? 1 : 0) - change / changes[row];
            }
        }

        var (columns, moves) = (new Local[3], new double[count]);
        for (var axis = 0; axis < columns.Length; axis++)
        {
            for (var row = 0; row < count; row++)
            {
                moves[row] = drives[row].Dot(Local.Unit(axis)) / changes[row];
            }

            SmallSystem.Solve(matrix, moves);
            columns[axis] = fixedSlope.Apply(Local.Unit(axis));
            for (var unknown = 0; unknown < count; unknown++)
            {
                columns[axis] += moves[unknown] * effects[unknown];
            }
        }

        return columns;
    }

    // Evaluates with one unknown changed. False if that leaves its range, or takes the point to another branch of its graphs.
    private bool Perturb(int unknown, int sign)
    {
        var value = equations.Unknowns[unknown];
        var changed = value + sign * changes[unknown];
        if (equations.Clamp(unknown, changed) != changed)
        {
            return false;
        }

        equations.Unknowns[unknown] = changed;
        equations.Evaluate();
        equations.Unknowns[unknown] = value;
        var (normal, friction) = equations.Response;
        return friction.Sticks == solved.Friction.Sticks && equations.Response.IsClosed == solved.IsClosed
            && double.IsInfinity(normal.Slope) == double.IsInfinity(solved.Normal.Slope);
    }

    // A vertical segment that the states do not move stays vertical.
    private ContactResponse With(in ContactResponse response, Local[] columns)
    {
        if (!double.IsFinite(columns[0].Length + columns[1].Length + columns[2].Length))
        {
            return response;
        }

        var (first, second) = (columns[1].Tangential, columns[2].Tangential);
        var slope = TangentialSlope.FromMatrix(new(1, 0), first.First, (first.Second + second.First) / 2, second.Second);
        var sticks = response.Friction.Sticks;
        return new(
            columns[0].Normal == fixedSlope.Normal ? response.Normal : response.Normal with { Slope = columns[0].Normal },
            sticks ? response.Friction : response.Friction with { Slope = slope, Coupling = columns[0].Tangential })
        {
            Memory = response.Memory! with
            {
                PressureCoupling = new(columns[1].Normal, columns[2].Normal),
                Skew = sticks ? 0 : (first.Second - second.First) / 2,
            },
        };
    }
}
