using Hemivar.Contracts;
using Hemivar.Numerics;

namespace Hemivar.Meshes;

/// <summary>A part of the mesh that shares no node with the rest.</summary>
public sealed record BodySurvey(int Cells, double Measure, BoundingBox Bounds);

/// <summary>The figures that describe a mesh: sizes, shapes and separate bodies.</summary>
public sealed class MeshSurvey
{
    public MeshSurvey(Mesh mesh)
    {
        Mesh = mesh;
        Bounds = BoundingBox.Around(mesh.Nodes);
        var (measures, diameters) = (new double[mesh.CellCount], new double[mesh.CellCount]);
        Quality = new double[mesh.CellCount];
        Workers.ForRanges(mesh.CellCount, 4096, (from, to, _) =>
        {
            for (var cell = from; cell < to; cell++)
            {
                (measures[cell], diameters[cell], Quality[cell]) =
                    (MeshQuality.MeasureOf(mesh, cell), mesh.DiameterOf(cell), MeshQuality.ShapeOf(mesh, cell));
            }
        });

        var bodies = new (int Cells, double Measure, double Lost, BoundingBox Bounds)[mesh.Topology.BodyCount];
        for (var cell = 0; cell < mesh.CellCount; cell++)
        {
            ref var body = ref bodies[BodyOf(cell)];
            var box = BoundingBox.Around(mesh.Nodes, mesh.NodesOf(cell));

            // Kahan's summation, so that a million cells still add up to the last digit.
            var term = measures[cell] + body.Lost;
            var sum = body.Measure + term;
            body =
                (body.Cells + 1, sum, term - (sum - body.Measure),
                body.Cells == 0 ? box : body.Bounds.Including(box.Low).Including(box.High));
        }

        Bodies = Array.ConvertAll(bodies, body => new BodySurvey(body.Cells, body.Measure, body.Bounds));
        SmallestCellDiameter = diameters.Min();
        var worst = Array.IndexOf(Quality, Quality.Min());
        WorstCellCentre = mesh.Map(worst, mesh.ShapeOf(worst).Centroid).Position;
        CoincidentNodes = CountCoincidentNodes(mesh, 1e-6 * SmallestCellDiameter);
    }

    public Mesh Mesh { get; }

    public BoundingBox Bounds { get; }

    public double Measure => Bodies.Sum(body => body.Measure);

    public double SmallestCellDiameter { get; }

    /// <summary>Each cell's <see cref="MeshQuality.ShapeOf"/>.</summary>
    public double[] Quality { get; }

    public Vector3D WorstCellCentre { get; }

    public BodySurvey[] Bodies { get; }

    /// <summary>
    /// How many nodes of the boundary lie on an earlier one, as they do where parts touch without being joined.
    /// </summary>
    public int CoincidentNodes { get; }

    public int BodyOf(int cell) => Mesh.Topology.BodyOfNode[Mesh.NodesOf(cell)[0]];

    // Sorted along a direction that no mesh is aligned with, only close neighbours in the list can coincide.
    private static int CountCoincidentNodes(Mesh mesh, double tolerance)
    {
        var direction = new Vector3D(1, Math.Sqrt(2), Math.PI).Normalized();
        var nodes = mesh.Topology.OuterFacets.SelectMany(mesh.NodesOf).Distinct().ToArray();
        var heights = Array.ConvertAll(nodes, node => mesh.Nodes[node].Dot(direction));
        Array.Sort(heights, nodes);
        var count = 0;
        for (var index = 1; index < nodes.Length; index++)
        {
            for (var other = index - 1; other >= 0 && heights[index] - heights[other] <= tolerance; other--)
            {
                if ((mesh.Nodes[nodes[index]] - mesh.Nodes[nodes[other]]).Length <= tolerance)
                {
                    count++;
                    break;
                }
            }
        }

        return count;
    }
}
