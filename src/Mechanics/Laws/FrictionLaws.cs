using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Mechanics.Laws;

/// <summary>The laws that oppose slip at a point, summed.</summary>
internal sealed class FrictionLaws
{
    private readonly NamedLaw[] isotropic;
    private readonly NamedLaw[] directional;

    public FrictionLaws(NamedLaw[] laws)
    {
        isotropic = Array.FindAll(laws, law => law.Parts.Friction is { IsIsotropic: true });
        directional = Array.FindAll(laws, law => law.Parts.Friction is { IsIsotropic: false });
        IsTie = Array.Exists(laws, law => law.Parts.Normal is { IsTie: true });
        foreach (var law in isotropic)
        {
            Jumps = [.. Jumps, .. law.Parts.Friction!.Jumps];
        }
    }

    /// <summary>Whether a tie forbids all slip.</summary>
    public bool IsTie { get; }

    public bool IsEmpty => !IsTie && isotropic.Length + directional.Length == 0;

    public bool IsIsotropic => directional.Length == 0;

    /// <summary>The slip lengths at which <see cref="Traction"/> is declared to jump.</summary>
    public double[] Jumps { get; } = [];

    /// <summary>τ(s), of the isotropic laws.</summary>
    public Dual Traction(Dual s, in FrictionState state)
    {
        Dual sum = 0;
        foreach (var law in isotropic)
        {
            try
            {
                sum += law.Parts.Friction!.Traction!(s, state);
            }
            catch (Exception thrown) when (LawFaultException.IsFromLaw(thrown))
            {
                throw Fault(law.Field, $"s = {s.Value:G6}", state, thrown);
            }

            if (double.IsNaN(sum.Value))
            {
                throw Fault(law.Field, $"s = {s.Value:G6}", state, null);
            }
        }

        return sum;
    }

    /// <summary>
    /// The first two derivatives of the total potential, along the direction that a nonzero slip and the state carry.
    /// </summary>
    public (double First, double Second) Derivatives(in DualVector slip, in FrictionState state)
    {
        Dual sum = 0;
        foreach (var law in directional)
        {
            try
            {
                sum += law.Parts.Friction!.Potential!(slip, state);
            }
            catch (Exception thrown) when (LawFaultException.IsFromLaw(thrown))
            {
                throw Fault(law.Field, Describe(slip), state, thrown);
            }

            if (double.IsNaN(sum.Value) || double.IsNaN(sum.Slope))
            {
                throw Fault(law.Field, Describe(slip), state, null);
            }
        }

        var (first, second) = (sum.Slope, double.IsNaN(sum.Curvature) ? 0 : sum.Curvature);
        if (isotropic.Length == 0)
        {
            return (first, second);
        }

        // For j(‖u‖) with j' = τ: dj = τ ds and d²j = (∂τ/∂s ds + 2 ∂τ/∂state) ds + τ d²s, leaving out the term in the state
        // alone.
        var length = slip.Length;
        var doubled = state with { Penetration = Doubled(state.Penetration), Pressure = Doubled(state.Pressure) };
        var traction = Traction(new(state.Point.EarlierSlip + length.Value, length.Slope), doubled);
        return (first + traction.Value * length.Slope,
        second + traction.Slope * length.Slope + traction.Value * length.Curvature);
    }

    private static Dual Doubled(Dual number) => new(number.Value, 2 * number.Slope);

    private static string Describe(in DualVector slip) => $"the slip {new Vector3D(slip.X.Value, slip.Y.Value, slip.Z.Value)}";

    private static Exception Fault(LawField field, string slip, in FrictionState state, Exception? thrown) =>
        LawFaultException.For(
            field, state.Point.Position, $"{slip}, r = {state.Penetration.Value:G6} and p = {state.Pressure.Value:G6}", thrown);
}
