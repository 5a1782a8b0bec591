using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;

namespace Hemivar.Mechanics.Elements;

/// <summary>
/// Norms of nodal displacements. Plane models count the in-plane strain only; axisymmetry adds the hoop strain.
/// </summary>
internal static class Norms
{
    /// <summary>‖u‖_V = (∫ ε(u) : ε(u))^½.</summary>
    public static double V(Mesh mesh, Model model, double[] displacement) =>
        Math.Sqrt(
            CellIntegral.Of(mesh, model, Integration.ForStiffness(model), (point, _) => Square(point.Strain(displacement))));

    /// <summary>‖u - exact‖ in V and in L².</summary>
    public static ErrorNorms Error(Mesh mesh, Model model, double[] displacement, VectorField exact, double time) => new(
        Math.Sqrt(CellIntegral.Of(mesh, model, Integration.Fine, (point, _) =>
            Square(point.Strain(displacement) - StrainOf(exact, model, point.Position, time)))),
        Math.Sqrt(CellIntegral.Of(mesh, model, Integration.Fine, (point, _) =>
        {
            var difference = point.Interpolate(displacement) - exact.At(point.Position, time);
            return difference.Dot(difference);
        })));

    private static double Square(in Tensor strain) => strain.Dot(strain);

    private static Tensor StrainOf(VectorField field, Model model, Vector3D position, double time)
    {
        var (x, y) = (field.X.Gradient(position, time), field.Y.Gradient(position, time));
        if (model != Model.Solid)
        {
            var hoop = model == Model.Axisymmetric ? field.X.At(position, time) / position.X : 0;
            return new(x.X, y.Y, hoop, (x.Y + y.X) / 2, 0, 0);
        }

        var z = field.Z.Gradient(position, time);
        return new(x.X, y.Y, z.Z, (x.Y + y.X) / 2, (y.Z + z.Y) / 2, (x.Z + z.X) / 2);
    }
}

/// <summary>The distance between two displacements in the V-norm and in L².</summary>
public sealed record ErrorNorms(double V, double L2);
