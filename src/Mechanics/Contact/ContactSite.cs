using Hemivar.Contracts;
using Hemivar.Mechanics.Laws;

namespace Hemivar.Mechanics.Contact;

/// <summary>A contact point during one load step: its frame, its history and its laws.</summary>
internal sealed class ContactSite
{
    public required ContactPoint Point { get; init; }

    public required ContactFrame Frame { get; init; }

    public required double Weight { get; init; }

    /// <summary>The stiffness of the body at the point, in pressure per length: the natural size of ρ.</summary>
    public required double Stiffness { get; init; }

    /// <summary>The displacement at which r and the step's slip are zero.</summary>
    public required Local Origin { get; init; }

    public required double Epsilon { get; init; }

    public required NormalLaws NormalLaws { get; init; }

    public required FrictionLaws FrictionLaws { get; init; }

    /// <summary>The normal part of the proximal map.</summary>
    public GraphPoint ProjectNormal(Local displacement, Local traction, double stiffness) =>
        NormalLaws.Project(displacement.Normal, traction.Normal, stiffness, Epsilon, Point);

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

    /// <summary>Whether friction resists the start of slip in a frozen state.</summary>
    public bool CanStick(in GraphPoint frozen)
    {
        var force = Stiffness * Math.Sqrt(Beside.Zero);
        return ProjectFriction(
            default, new(0, new(force, Frame.Second == default ? 0 : force)), Stiffness, frozen with { Slope = 0 }).Sticks;
    }
}
