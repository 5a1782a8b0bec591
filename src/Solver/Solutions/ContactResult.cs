using Hemivar.Contracts;
using Hemivar.Mechanics.Contact;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Solver.Solutions;

/// <summary>The solution on one contact group.</summary>
/// <param name="Group">The group, with its facets and laws.</param>
/// <param name="Force">The force on the body.</param>
/// <param name="MaxPressure">The greatest pressure at a contact point.</param>
/// <param name="MaxViolation">How far the solution lies outside the admissible set.</param>
/// <param name="Points">The points at which the laws hold. A point whose motion is fully prescribed is not among them.</param>
/// <param name="Surface">The same values carried to the nodes of the facets, for drawing.</param>
public sealed record ContactResult(
    ContactGroup Group, Vector3D Force, double MaxPressure, double MaxViolation, IReadOnlyList<ContactPointResult> Points,
    ContactSurface Surface)
{
    /// <summary>
    /// The values on the surface that the group is set against, whose facets are <see cref="ContactGroup.Against"/>. Normal, slip
    /// and friction are that surface's own, and so opposite to the group's. Null without a pair.
    /// </summary>
    public ContactSurface? Other { get; init; }

    /// <summary>The states that the group keeps at each point.</summary>
    public IReadOnlyList<ContactState> States { get; init; } = [];

    /// <summary>How far the group's obstacle has moved as a whole. Null without one.</summary>
    public Vector3D? ObstacleDisplacement { get; init; }

    /// <summary>What the vertices of the two surfaces face. Null without a pair.</summary>
    internal PairVertices? Pair { get; init; }

    /// <summary>The moment of <see cref="Force"/> about the origin.</summary>
    public Vector3D Moment { get; init; }

    /// <summary>The area of the points that carry traction, over the whole thickness or the full turn.</summary>
    public double Area { get; init; }

    /// <summary>The least pressure at a contact point, the open ones included. Negative is adhesion.</summary>
    public double MinPressure { get; init; }
}

/// <summary>A state of a contact group, such as its wear.</summary>
/// <param name="Name">As the case or the law declares it.</param>
/// <param name="Min">The least value at a contact point, prescribed ones included.</param>
/// <param name="Max">The greatest.</param>
/// <param name="OnSurface">The value at each vertex of <see cref="ContactResult.Surface"/>.</param>
/// <param name="OnOther">The value at each vertex of <see cref="ContactResult.Other"/>, if there is one.</param>
public sealed record ContactState(string Name, double Min, double Max, double[] OnSurface, double[] OnOther);

/// <summary>The facets of a contact group as a mesh of their own.</summary>
/// <param name="Vertices">The values at each vertex. A node on a sharp corner has a vertex for each side.</param>
/// <param name="Nodes">The mesh node of each vertex.</param>
/// <param name="Facets">The vertices of each of the group's facets, in the facet's node order.</param>
public sealed record ContactSurface(IReadOnlyList<ContactPointResult> Vertices, int[] Nodes, int[][] Facets);

/// <summary>The solution at one contact point.</summary>
/// <param name="Point">Its position, normal and time, and the slip length of the earlier steps, as its laws saw them.</param>
/// <param name="Weight">The area that it stands for.</param>
/// <param name="Penetration">r.</param>
/// <param name="Pressure">p, the total of the normal laws.</param>
/// <param name="Slip">The tangential displacement u_τ, less that of the other side.</param>
/// <param name="StepSlip">The slip Δu_τ within this step, which friction opposes.</param>
/// <param name="FrictionTraction">σ_τ, acting on the body.</param>
/// <param name="Status">Open, stick or slip.</param>
public readonly record struct ContactPointResult(
    ContactPoint Point, double Weight, double Penetration, double Pressure, Vector3D Slip, Vector3D StepSlip,
    Vector3D FrictionTraction,
    ContactStatus Status)
{
    /// <summary>The states as the laws saw them: a lagged one has its value at the start of the step.</summary>
    public double[] SeenStates { get => field ?? []; init; }

    /// <summary>s, the slip length of all steps at whose end the point carried a traction.</summary>
    public double SlipLength => Point.EarlierSlip + (Status == ContactStatus.Open ? 0 : StepSlip.Length);
}

/// <summary>The state of a contact point. The numbers are those in result files.</summary>
public enum ContactStatus
{
    /// <summary>It carries no traction.</summary>
    Open = 0,

    /// <summary>Friction holds it.</summary>
    Stick = 1,

    /// <summary>It carries traction and slides, or has no friction.</summary>
    Slip = 2,
}
