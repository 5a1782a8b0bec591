using Hemivar.Mechanics.Contact;

namespace Hemivar.Solver.Newton;

/// <summary>A contact point's traction as an affine function of the step δ: T + D (offset + B δ).</summary>
internal readonly record struct LinearModel(Local Traction, LocalSlope Slope, Local Offset)
{
    public Local At(Local step) => Traction + Slope.Apply(Offset + step);
}
