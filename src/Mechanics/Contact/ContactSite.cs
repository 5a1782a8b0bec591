using Hemivar.Contracts;
using Hemivar.Mechanics.Laws;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Mechanics.Contact;

/// <summary>A contact point during one load step: its frame, its history and its laws.</summary>
internal sealed record ContactSite
{
    /// <summary>Slopes on the two sides of zero slip that differ by less than this share differ by rounding alone.</summary>
    private const double LeastKink = 1e-12;

    public required ContactPoint Point { get; init; }

    public required ContactFrame Frame { get; init; }

    public required double Weight { get; init; }

    /// <summary>The stiffness of the body at the point, in pressure per length: the natural size of ρ.</summary>
    public required double Stiffness { get; init; }

    /// <summary>The displacement at which r and the step's slip are zero.</summary>
    public required Local Origin { get; init; }

    public required double Epsilon { get; init; }

    /// <summary>The normal laws, with the states at the start of the step.</summary>
    public required NormalLaws NormalLaws { get; init; }

    public required FrictionLaws FrictionLaws { get; init; }

    /// <summary>Null if the point has no states, and no pressure that may read the slip.</summary>
    public SiteMemory? Memory { get; init; }

    /// <summary>Whether supports prescribe all its motion, so that it carries no traction.</summary>
    public bool IsHeld { get; init; }

    /// <summary>The slip that the normal laws see, in global axes.</summary>
    public Vector3D FrozenSlip { get; init; }

    /// <summary>
    /// The stiffness k of a spring along the surface, beside the friction. It stands for the curvature of a hollow.
    /// </summary>
    public double Spring { get; init; }

    /// <summary>The slip a at which that spring is slack.</summary>
    public Tangential Anchor { get; init; }

    /// <summary>The proximal map: the point on the graph of the laws that a displacement and a traction are moved to.</summary>
    public ContactResponse Project(in Projection request) =>
        Memory is null ? ProjectPlain(request) : StateSolver.Project(this, request);

    /// <summary>The proximal map with the states and <see cref="FrozenSlip"/> held fixed.</summary>
    public ContactResponse ProjectPlain(in Projection request)
    {
        var (displacement, traction, stiffness, vertical, frozen) = request;
        if (IsHeld)
        {
            return new(new(displacement.Normal, 0, 0), FrictionPoint.Free(displacement.Tangential));
        }

        var normal = ProjectNormal(displacement, traction, stiffness);
        var state = frozen ?? normal;
        state = state with { Slope = Math.Clamp(state.Slope, -vertical * Stiffness, vertical * Stiffness) };
        if (Spring > 0)
        {
            return new(normal, ProjectSprung(displacement, traction, stiffness, state));
        }

        var found = new ContactResponse(normal, ProjectFriction(displacement, traction, stiffness, state));

        // With no slip and no traction the projection says "stuck". An open point that has no friction must be free instead.
        var isLoose = found.Friction.Sticks && found.Friction.Traction == default && !found.IsClosed && !CanStick(state);
        return isLoose ? found with { Friction = FrictionPoint.Free(default) } : found;
    }

    /// <summary>The step that ends with a displacement and a traction, as the rules of states see it.</summary>
    public ContactStep StepTo(Local displacement, Local traction) => new()
    {
        Point = Point,
        Penetration = displacement.Normal,
        Pressure = traction.Normal,
        Slip = Frame.ToGlobal(displacement with { Normal = 0 }),
        Shear = Frame.ToGlobal(traction with { Normal = 0 }),
    };

    /// <summary>The normal part of the proximal map.</summary>
    public GraphPoint ProjectNormal(Local displacement, Local traction, double stiffness) =>
        NormalLaws.Project(displacement.Normal, traction.Normal, stiffness, FrozenSlip, Epsilon, Point);

    /// <summary>The tangential part of the proximal map, with the penetration and the pressure frozen.</summary>
    /// <param name="displacement">The displacement to project.</param>
    /// <param name="traction">The traction to project.</param>
    /// <param name="stiffness">ρ.</param>
    /// <param name="frozen">
    /// The frozen state. The coupling is found with the pressure changing at this point's slope, which must be finite.
    /// </param>
    public FrictionPoint ProjectFriction(Local displacement, Local traction, double stiffness, in GraphPoint frozen)
    {
        if (FrictionLaws.IsEmpty || double.IsNaN(frozen.Stress))
        {
            return FrictionPoint.Free(displacement.Tangential);
        }

        try
        {
            return ProjectResisted(displacement, traction, stiffness, frozen);
        }
        catch (Exception fault) when (LawFaultException.IsReport(fault))
        {
            // Friction may have no value at a trial pressure that the solution never comes near.
            return FrictionPoint.Free(displacement.Tangential) with { Fault = fault };
        }
    }

    /// <summary>Whether friction resists the start of slip in a frozen state.</summary>
    public bool CanStick(in GraphPoint frozen)
    {
        var force = Stiffness * Math.Sqrt(Beside.Zero);
        var nudged = ProjectFriction(
            default, new(0, new(force, Frame.Second == default ? 0 : force)), Stiffness, frozen with { Slope = 0 });
        if (nudged.Sticks || nudged.Fault is not null || FrictionLaws.IsIsotropic)
        {
            return nudged.Sticks;
        }

        // A stretched bond beside the friction moves the sticking tractions away from zero. They show as a kink of the potential.
        var state = new FrictionState { Point = Point, Penetration = frozen.Displacement, Pressure = frozen.Stress };
        var potential = new SlipPotential(FrictionLaws, state, Frame.First, Frame.Second);
        var (ahead, behind) = (potential.Along(default, new(1, 0)).Value, potential.Along(default, new(-1, 0)).Value);
        return ahead + behind > force + LeastKink * Math.Abs(ahead);
    }

    // With T = T_f + k (y - a), the map T + ρ y = λ + ρ y₀ is that of friction alone for ρ + k and λ - k (y₀ - a).
    private FrictionPoint ProjectSprung(Local displacement, Local traction, double stiffness, in GraphPoint frozen)
    {
        var rest = traction with { Tangential = traction.Tangential - Spring * (displacement.Tangential - Anchor) };
        var found = ProjectFriction(displacement, rest, stiffness + Spring, frozen);
        found = found.Sticks && !CanStick(frozen) ? FrictionPoint.Free(default) : found;
        return found with
        {
            Traction = found.Traction + Spring * (found.Slip - Anchor),
            Slope = found.Slope with { Along = found.Slope.Along + Spring, Across = found.Slope.Across + Spring },
        };
    }

    private FrictionPoint ProjectResisted(Local displacement, Local traction, double stiffness, in GraphPoint frozen)
    {
        var state = new FrictionState
        {
            Point = Point,
            Penetration = Dual.Variable(frozen.Displacement),
            Pressure = new(frozen.Stress, frozen.Slope),
        };
        if (FrictionLaws.IsIsotropic)
        {
            return IsotropicFriction.Project(FrictionLaws, state, displacement.Tangential, traction.Tangential, stiffness);
        }

        var potential = new SlipPotential(FrictionLaws, state, Frame.First, Frame.Second);
        var found = new VectorFriction(potential, displacement.Tangential, traction.Tangential, stiffness).Project();
        var typicalChange =
            (Math.Abs(frozen.Stress) + found.Traction.Length + stiffness * Beside.Zero) / (stiffness + Math.Abs(frozen.Slope));
        return found.Slip == default ? found : found with { Coupling = potential.Coupling(found.Slip, typicalChange) };
    }
}

/// <summary>The arguments of the proximal map.</summary>
/// <param name="Displacement">y₀.</param>
/// <param name="Traction">λ.</param>
/// <param name="Stiffness">ρ.</param>
/// <param name="Vertical">The slope that stands for a vertical segment in a coupling, over the body's stiffness.</param>
/// <param name="Frozen">What the two directions read of each other; by default what the map itself gives.</param>
internal readonly record struct Projection(
    Local Displacement, Local Traction, double Stiffness, double Vertical, GraphPoint? Frozen);
