using Hemivar.Mechanics.Laws;

namespace Hemivar.Mechanics.Contact;

/// <summary>A displacement (r, Δu_τ) or a traction (p, -σ_τ) in the frame of a contact point.</summary>
internal readonly record struct Local(double Normal, Tangential Tangential)
{
    public double Length => Math.Sqrt(Dot(this));

    /// <summary>The unit vector along the normal (0), or along the first or second tangent.</summary>
    public static Local Unit(int axis) => new(axis == 0 ? 1 : 0, new(axis == 1 ? 1 : 0, axis == 2 ? 1 : 0));

    public static Local operator +(Local a, Local b) => new(a.Normal + b.Normal, a.Tangential + b.Tangential);

    public static Local operator -(Local a, Local b) => new(a.Normal - b.Normal, a.Tangential - b.Tangential);

    public static Local operator *(double factor, Local a) => new(factor * a.Normal, factor * a.Tangential);

    public double Dot(Local other) => Normal * other.Normal + Tangential.Dot(other.Tangential);
}
