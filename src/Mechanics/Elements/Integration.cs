using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;

namespace Hemivar.Mechanics.Elements;

/// <summary>
/// The quadrature rule for each kind of integral. Axisymmetry multiplies the integrand by the radius, which adds a degree.
/// </summary>
internal static class Integration
{
    /// <summary>Exact for the stiffness of an undistorted cell, and for the patch test on a curved one.</summary>
    public static PerCellType<ShapeTable> ForStiffness(Model model) => new(type => new(type, type switch
    {
        CellType.Tri3 => model == Model.Axisymmetric ? 4 : 1,
        CellType.Tet4 => 1,
        CellType.Tri6 => 4,
        CellType.Quad8 or CellType.Quad9 or CellType.Hex20 or CellType.Hex27 => 5,
        _ => 3,
    }));

    /// <summary>Exact for the product of two shape functions on an undistorted cell or facet, and so for affine loads.</summary>
    public static PerCellType<ShapeTable> Mass(Model model) =>
        new(type => new(type, 2 * ReferenceCell.Of(type).Order + (model == Model.Axisymmetric ? 1 : 0)));

    /// <summary>
    /// Three degrees above <see cref="Mass"/>: for distorted cells, and for functions that are not polynomials.
    /// </summary>
    public static PerCellType<ShapeTable> Fine { get; } = new(type => new(type, 2 * ReferenceCell.Of(type).Order + 3));
}
