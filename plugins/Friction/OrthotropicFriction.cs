namespace Hemivar.Plugins;

[Law("orthotropic-friction", Role.Convex, "φ = ((along u₁)² + (across u₂)²)^½, with u₁ the slip along direction and u₂ across it",
    Description = "Friction on a grooved or brushed surface: the sticking tractions fill an ellipse. "
        + "With bounds such as 0.3 * max(p, 0) it is orthotropic Coulomb friction.")]
public sealed class OrthotropicFriction : VectorFrictionLaw
{
    [Parameter("The friction bound along the direction", Unit = "pressure", Variables = "r p", AtLeast = 0, Sample = 1)]
    public required Formula Along { get; init; }

    [Parameter("The friction bound across the direction", Unit = "pressure", Variables = "r p", AtLeast = 0, Sample = 2)]
    public required Formula Across { get; init; }

    [Parameter("The direction of the grooves; it is projected onto the surface", Default = "[1, 0, 0]")]
    public Vector3D Direction { get; init; } = new(1, 0, 0);

    public override double? FallingSlope => 0;

    public override Dual Potential(DualVector slip, FrictionState state)
    {
        var sideways = state.Point.Normal.Cross(Direction);
        if (!(sideways.Length > 1e-8 * Direction.Length))
        {
            throw new ParameterException(
                $"The direction {Direction} has no part in the surface there. Give one that lies in the surface.");
        }

        var second = sideways.Normalized();
        var along = Along.Evaluate(state.Penetration, state.Pressure) * slip.Dot(second.Cross(state.Point.Normal));
        var across = Across.Evaluate(state.Penetration, state.Pressure) * slip.Dot(second);
        return Sqrt(along * along + across * across);
    }
}
