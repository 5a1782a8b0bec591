using Hemivar.Mechanics.Assembly;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Analysis.Estimates;

/// <summary>The stiffness of the cells' materials at rest, which turns a defect of stress into one of strain.</summary>
internal sealed class Moduli(Problem problem, MaterialTable materials)
{
    private readonly CellPoint point = new(problem.Mesh, problem.Model, Integration.ForStiffness(problem.Model));
    private readonly double[] rest = materials.IsLinear ? [] : new double[problem.Mesh.Nodes.Length * problem.Mesh.Dimension];

    /// <summary>λ + 2μ and 2μ of an isotropic material; of any other, the means of those in x and y.</summary>
    public (double Normal, double Shear) At(int cell)
    {
        point.Load(cell);
        point.MoveTo(0);
        materials.Tangent(cell, 0, point, rest, out var tangent);
        return ((tangent[0].XX + tangent[1].YY) / 2, tangent[3].XY);
    }
}
