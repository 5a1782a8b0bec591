using Hemivar.Contracts;

namespace Hemivar.Mechanics.Contact;

/// <summary>
/// The quadrature of one contact group, ∫ p v dS ≈ Σ w p (B v), and how its values reach the vertices for drawing.
/// </summary>
/// <param name="Surface">The group's facets.</param>
/// <param name="Points">The quadrature points.</param>
/// <param name="Shares">For each vertex, the points whose weighted mean it shows.</param>
internal sealed record ContactRule(FacetSurface Surface, RulePoint[] Points, List<PointShare>[] Shares);

/// <summary>The weight of a point in the mean that a vertex shows.</summary>
internal sealed record PointShare(int Point, double Share);

/// <summary>A quadrature point.</summary>
/// <param name="Row">Its row of B.</param>
/// <param name="Weight">w, the area that it stands for.</param>
/// <param name="Position">Where its laws' data are taken.</param>
/// <param name="Normal">The body's outward unit normal.</param>
/// <param name="IsMean">Whether the row takes a mean over some facets, and not the value at the position.</param>
internal sealed record RulePoint(TraceRow Row, double Weight, Vector3D Position, Vector3D Normal, bool IsMean = false);
