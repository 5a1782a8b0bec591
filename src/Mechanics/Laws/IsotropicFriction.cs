using Hemivar.Contracts;

namespace Hemivar.Mechanics.Laws;

/// <summary>
/// The proximal map of isotropic friction. The slip lies along e, the direction of λ + ρ y₀, and its length σ solves the scalar
/// inclusion with the graph τ(earlier slip + σ), which is vertical at σ = 0.
/// </summary>
internal static class IsotropicFriction
{
    /// <param name="laws">The laws.</param>
    /// <param name="state">The frozen state, carrying its derivative in the penetration.</param>
    /// <param name="slip">y₀.</param>
    /// <param name="traction">λ.</param>
    /// <param name="stiffness">ρ.</param>
    public static FrictionPoint Project(
        FrictionLaws laws, in FrictionState state, Tangential slip, Tangential traction, double stiffness)
    {
        var trial = traction + stiffness * slip;
        if (laws.IsTie)
        {
            return FrictionPoint.Stick(trial);
        }

        var direction = trial.Direction;
        var earlier = state.Point.EarlierSlip;
        var graph = new Graph(laws, state with { Penetration = state.Penetration.Value, Pressure = state.Pressure.Value });
        var found = WalledGraph.Project(
            graph, earlier, Interval.AtLeast(earlier), laws.Jumps, earlier + slip.Dot(direction), traction.Dot(direction),
            stiffness);
        var length = found.Displacement - earlier;
        if (length == 0)
        {
            return FrictionPoint.Stick(trial) with { Fault = found.Fault };
        }

        // D = τ' e ⊗ e + (τ / σ) e⊥ ⊗ e⊥
        var coupling = double.IsFinite(length) ? laws.Traction(found.Displacement, state).Slope : 0;
        return new(
            length * direction, found.Stress * direction, new(direction, found.Slope, found.Stress / length),
            (double.IsFinite(coupling) ? coupling : 0) * direction)
        {
            Fault = found.Fault,
        };
    }

    private readonly struct Graph(FrictionLaws laws, FrictionState state) : IScalarGraph
    {
        public Dual At(double displacement) => laws.Traction(Dual.Variable(displacement), state);
    }
}
