using Hemivar.Contracts;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Numerics;

namespace Hemivar.Mechanics.Assembly;

/// <summary>The material at every point of <see cref="Integration.ForStiffness"/>, at one time.</summary>
internal sealed class MaterialTable
{
    private readonly Region[] regions;
    private readonly int[] regionOfCell;
    private readonly int[] firstLawOfCell = [];
    private readonly Model model;
    private readonly bool planeStress;

    public MaterialTable(Problem problem, double time)
    {
        var mesh = problem.Mesh;
        (model, planeStress) = (problem.Model, problem.Model == Model.PlaneStress);
        regionOfCell = new int[mesh.CellCount];
        if (problem.Materials.Any(material => material.Law.VariesInSpace))
        {
            firstLawOfCell = new int[mesh.CellCount];
        }

        regions = [.. problem.Materials.Where(material => material.Cells.Length > 0).Select((material, index) =>
        {
            foreach (var cell in material.Cells)
            {
                regionOfCell[cell] = index;
            }

            return material.Law.VariesInSpace ? Varying(problem, material, time) : Uniform(mesh, material, time);
        })];
        IsLinear = regions.All(region => region.IsLinear);
    }

    public bool IsLinear { get; }

    /// <summary>σ = F(ε). In plane stress it also fills in the strain's out-of-plane components.</summary>
    public Tensor Stress(int cell, int index, CellPoint point, ref Tensor strain)
    {
        var region = regions[regionOfCell[cell]];
        if (!region.IsConstant)
        {
            return At(region, cell, index, point).Stress(ref strain);
        }

        if (planeStress)
        {
            strain = region.WholeStrain.Apply(strain);
        }

        return region.Tangent.Apply(strain);
    }

    /// <summary>∂σ/∂ε at a displacement, and whether it is symmetric.</summary>
    public bool Tangent(int cell, int index, CellPoint point, double[] displacement, out TensorMap tangent)
    {
        var region = regions[regionOfCell[cell]];
        if (region.IsConstant)
        {
            tangent = region.Tangent;
            return region.IsSymmetric;
        }

        var (material, strain) = (At(region, cell, index, point), region.IsLinear ? default : point.Strain(displacement));
        if (model is Model.PlaneStrain or Model.Axisymmetric)
        {
            material.PlaneTangent(strain, withHoop: model == Model.Axisymmetric, out tangent);
        }
        else
        {
            material.Tangent(strain, out tangent);
        }

        return tangent.IsSymmetric();
    }

    private PointMaterial At(Region region, int cell, int index, CellPoint point) =>
        new(
            region.Field,
            region.Laws[region.Field.VariesInSpace ? firstLawOfCell[cell] + index : 0],
            point.Position,
            planeStress);

    private Region Uniform(Mesh mesh, MaterialRegion material, double time)
    {
        var position = mesh.Nodes[mesh.NodesOf(material.Cells[0])[0]];
        var law = (Material)material.Law.At(position, time);
        var region = new Region(material.Law, [law]) { IsConstant = law.IsLinear };
        if (law.IsLinear)
        {
            var response = new PointMaterial(material.Law, law, position, planeStress);
            response.Tangent(default, out region.Tangent);
            region.IsSymmetric = region.Tangent.IsSymmetric();
            foreach (var component in planeStress ? [0, 1, 3] : Array.Empty<int>())
            {
                region.WholeStrain[component] = Tensor.Unit(component);
                response.Stress(ref region.WholeStrain[component]);
            }
        }

        return region;
    }

    private Region Varying(Problem problem, MaterialRegion material, double time)
    {
        var mesh = problem.Mesh;
        var tables = Integration.ForStiffness(problem.Model);
        var count = 0;
        foreach (var cell in material.Cells)
        {
            firstLawOfCell[cell] = count;
            count += tables[mesh.TypeOf(cell)].PointCount;
        }

        var laws = new Material[count];
        Workers.ForRanges(material.Cells.Length, 1024, (from, to, _) =>
        {
            var point = new CellPoint(mesh, problem.Model, tables);
            foreach (var cell in material.Cells.AsSpan(from..to))
            {
                point.Load(cell);
                var cellLaws = laws.AsSpan(firstLawOfCell[cell], point.PointCount);
                if (mesh.TypeOf(cell) is CellType.Tri3 or CellType.Tet4)
                {
                    cellLaws.Fill((Material)material.Law.At(Centroid(mesh, point.Nodes), time));
                    continue;
                }

                for (var index = 0; index < cellLaws.Length; index++)
                {
                    point.MoveTo(index);
                    cellLaws[index] = (Material)material.Law.At(point.Position, time);
                }
            }
        });
        return new(material.Law, laws);
    }

    private static Vector3D Centroid(Mesh mesh, ReadOnlySpan<int> nodes)
    {
        Vector3D sum = default;
        foreach (var node in nodes)
        {
            sum += mesh.Nodes[node];
        }

        return sum / nodes.Length;
    }

    private sealed class Region(LawField field, Material[] laws)
    {
        /// <summary>The one tangent of a constant region.</summary>
        public TensorMap Tangent;

        /// <summary>In a constant region in plane stress, the whole strain that goes with an in-plane one.</summary>
        public TensorMap WholeStrain;

        public LawField Field { get; } = field;

        public Material[] Laws { get; } = laws;

        public bool IsLinear { get; } = laws.All(law => law.IsLinear);

        /// <summary>Linear, and the same at every point.</summary>
        public bool IsConstant { get; init; }

        public bool IsSymmetric { get; set; }
    }
}
