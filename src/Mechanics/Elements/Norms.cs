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

    /// <summary>The norms of u - exact.</summary>
    public static ErrorNorms Error(Mesh mesh, Model model, double[] displacement, VectorField exact, double time) =>
        ErrorNorms.OfSquares(
            CellIntegral.Of(mesh, model, Integration.Fine, (point, _) =>
                Square(point.Strain(displacement) - StrainOf(exact, model, point.Position, time))),
            CellIntegral.Of(mesh, model, Integration.Fine, (point, _) =>
                Square(point.Interpolate(displacement) - exact.At(point.Position, time))),
            CellIntegral.Of(mesh, model, Integration.Fine, (point, _) =>
                Square(point.Rotation(displacement) - RotationOf(exact, model, point.Position, time))));

    /// <summary>The norms of u.</summary>
    public static ErrorNorms Of(Mesh mesh, Model model, double[] displacement) => ErrorNorms.OfSquares(
        Math.Pow(V(mesh, model, displacement), 2),
        CellIntegral.Of(mesh, model, Integration.Mass(model), (point, _) => Square(point.Interpolate(displacement))),
        CellIntegral.Of(mesh, model, Integration.ForStiffness(model), (point, _) => Square(point.Rotation(displacement))));

    private static double Square(Vector3D vector) => vector.Dot(vector);

    private static Vector3D RotationOf(VectorField field, Model model, Vector3D position, double time)
    {
        var (x, y, z) = (field.X.Gradient(position, time), field.Y.Gradient(position, time), field.Z.Gradient(position, time));
        return model == Model.Solid ? 0.5 * new Vector3D(z.Y - y.Z, x.Z - z.X, y.X - x.Y) : new(0, 0, (y.X - x.Y) / 2);
    }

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

/// <summary>The distance between two displacements in the V-norm, in L² and in H¹.</summary>
public sealed record ErrorNorms(double V, double L2, double H1)
{
    /// <summary>From ∫ ε : ε, ∫ |u|² and ∫ |ω|². With ω = curl u / 2, |∇u|² = ε : ε + 2 |ω|².</summary>
    public static ErrorNorms OfSquares(double strain, double value, double rotation) =>
        new(Math.Sqrt(strain), Math.Sqrt(value), Math.Sqrt(value + strain + 2 * rotation));
}
