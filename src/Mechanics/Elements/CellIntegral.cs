using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Numerics;

namespace Hemivar.Mechanics.Elements;

/// <summary>Integrates over the body on all threads, with a sum that does not depend on their number.</summary>
internal static class CellIntegral
{
    private const int CellsPerPart = 2048;

    /// <summary>∫_Ω f, where the integrand is given the current point and its cell.</summary>
    public static double Of(Mesh mesh, Model model, PerCellType<ShapeTable> tables, Func<CellPoint, int, double> integrand)
    {
        var parts = new double[(mesh.CellCount + CellsPerPart - 1) / CellsPerPart];
        Workers.For(parts.Length, (part, _) =>
        {
            var point = new CellPoint(mesh, model, tables);
            var sum = 0.0;
            for (var cell = part * CellsPerPart; cell < Math.Min(mesh.CellCount, (part + 1) * CellsPerPart); cell++)
            {
                point.Load(cell);
                for (var index = 0; index < point.PointCount; index++)
                {
                    point.MoveTo(index);
                    sum += point.Weight * integrand(point, cell);
                }
            }

            parts[part] = sum;
        });
        return parts.Sum();
    }
}
