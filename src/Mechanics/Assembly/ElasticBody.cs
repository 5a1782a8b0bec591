using Hemivar.Contracts;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Numerics;

namespace Hemivar.Mechanics.Assembly;

/// <summary>The operator A of the inequality, ⟨A u, v⟩ = ∫ F(ε(u)) : ε(v), and its derivative, at one time.</summary>
internal sealed class ElasticBody(Problem problem, CellSchedule schedule, double time)
{
    private readonly PerCellType<ShapeTable> tables = Integration.ForStiffness(problem.Model);
    private readonly int dimension = problem.Mesh.Dimension;

    public Problem Problem { get; } = problem;

    public CellSchedule Schedule { get; } = schedule;

    public MaterialTable Materials { get; private set; } = new(problem, time);

    /// <summary>The same body with <see cref="MaterialTable.Linearised"/> materials.</summary>
    public ElasticBody Linearised(double keptShare = 0) => With(Materials.Linearised(keptShare));

    /// <summary>A copy that stays in this step when the body begins another.</summary>
    public ElasticBody Snapshot() => With(Materials.Snapshot());

    public CellPoint NewPoint() => new(Problem.Mesh, Problem.Model, tables);

    /// <summary>Sets force = A u.</summary>
    public void InternalForce(double[] displacement, double[] force)
    {
        Array.Clear(force);
        Schedule.Run((cells, slab) =>
        {
            var point = NewPoint();
            foreach (var cell in cells)
            {
                point.Load(cell);
                for (var index = 0; index < point.PointCount; index++)
                {
                    point.MoveTo(index);
                    var strain = point.Strain(displacement);
                    var stress = point.Weight * Materials.Stress(cell, index, point, ref strain);
                    var nodes = point.Nodes;
                    for (var a = 0; a < nodes.Length; a++)
                    {
                        if (Schedule.Owns(slab, nodes[a]))
                        {
                            NodalVector.Add(force, nodes[a], dimension, point.ForceOn(a, stress));
                        }
                    }
                }
            }
        });
    }

    /// <summary>
    /// Sets the matrix to K = A'(u), that is ⟨K w, v⟩ = ∫ F'(ε(u)) ε(w) : ε(v), and tells whether it is symmetric.
    /// </summary>
    public bool AssembleTangent(double[] displacement, BlockSparseMatrix matrix)
    {
        matrix.Clear();
        var isSymmetric = true;
        Schedule.Run((cells, slab) =>
        {
            var point = NewPoint();
            var offsets = new int[ReferenceCell.MostNodes * ReferenceCell.MostNodes];
            var solid = dimension == 3 ? new SolidStiffness() : null;
            foreach (var cell in cells)
            {
                point.Load(cell);
                FindBlocks(point.Nodes, slab, matrix, offsets);
                for (var index = 0; index < point.PointCount; index++)
                {
                    point.MoveTo(index);
                    if (!Materials.Tangent(cell, index, point, displacement, out var tangent))
                    {
                        isSymmetric = false;
                    }

                    if (solid is null)
                    {
                        AddPlaneBlocks(point, tangent, offsets, matrix.Values);
                    }
                    else
                    {
                        solid.Add(point.Gradients, point.Weight, tangent);
                    }
                }

                solid?.MoveTo(matrix.Values, offsets.AsSpan(0, point.Nodes.Length * point.Nodes.Length));
            }
        });
        return isSymmetric;
    }

    private ElasticBody With(MaterialTable materials)
    {
        var copy = (ElasticBody)MemberwiseClone();
        copy.Materials = materials;
        return copy;
    }

    // Where block (a, b) lies in the matrix, at b × count + a; -1 for the rows of another slab.
    private void FindBlocks(ReadOnlySpan<int> nodes, int slab, BlockSparseMatrix matrix, int[] offsets)
    {
        for (var a = 0; a < nodes.Length; a++)
        {
            var isOwn = Schedule.Owns(slab, nodes[a]);
            for (var b = 0; b < nodes.Length; b++)
            {
                offsets[b * nodes.Length + a] = isOwn ? matrix.BlockOffset(nodes[a], nodes[b]) : -1;
            }
        }
    }

    // Column j of block (a, b) is the force on node a when node b moves along axis j.
    private void AddPlaneBlocks(CellPoint point, in TensorMap tangent, int[] offsets, double[] values)
    {
        var count = point.Nodes.Length;
        for (var b = 0; b < count; b++)
        {
            for (var j = 0; j < dimension; j++)
            {
                var stress = tangent.Apply(point.StrainOf(b, point.Weight * Vector3D.Axis(j)));
                for (var a = 0; a < count; a++)
                {
                    var offset = offsets[b * count + a];
                    if (offset < 0)
                    {
                        continue;
                    }

                    var force = point.ForceOn(a, stress);
                    values[offset + j] += force.X;
                    values[offset + dimension + j] += force.Y;
                }
            }
        }
    }
}
