using Hemivar.Contracts;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;
using Hemivar.Numerics;
using Hemivar.Solver.Solutions;

namespace Hemivar.Analysis.Doubts;

/// <summary>
/// The small-strain model drops the term ∇uᵀ ∇u / 2 of the true strain, which needs both the strain ε and the rotation ω to be
/// small. Each is measured by its typical size where it is large,
///
///     ∫ |ε|³ / ∫ |ε|²,
///
/// since the greatest value grows without bound at a sharp corner as the mesh is refined, and spoils nothing else.
/// </summary>
internal sealed class LargeStrain(Problem problem) : DoubtSource
{
    /// <summary>At this strain the dropped term is 5 % of it, and areas have changed by a tenth.</summary>
    private const double MostStrain = 0.1;

    /// <summary>At this angle, in radians, a part seems to grow by 2 %, and its motion is 10 % off its true direction.</summary>
    private const double MostRotation = 0.2;

    private const int CellsPerPart = 4096;

    private readonly PerCellType<ShapeTable> centres = new(type => new(type, 1));

    public override IEnumerable<Doubt> OfStep(Solution solution)
    {
        var (strain, rotation) = Measure(solution.Displacement);
        var (strainExcess, rotationExcess) = (strain.Typical / MostStrain, rotation.Typical / MostRotation);
        if (!(Math.Max(strainExcess, rotationExcess) > 1))
        {
            yield break;
        }

        var (worst, found) = strainExcess > 1
            ? (strain, $"Strains are about {100 * strain.Typical:0} %, and reach {100 * strain.Greatest:0} %")
            : (rotation, $"Rotations are about {Degrees(rotation.Typical)}, and reach {Degrees(rotation.Greatest)}");
        var limit = strainExcess > 1 ? $"{100 * MostStrain:0} %" : Degrees(MostRotation);
        yield return new(
            DoubtKind.LargeStrain,
            $"{found} near {worst.Place}. The small-strain model holds only up to about {limit}. "
            + "Check the units of the mesh, the moduli and the loads, and the size of the loads.")
        {
            Place = worst.Place,
            Excess = Math.Max(strainExcess, rotationExcess),
        };
    }

    private static string Degrees(double angle) => $"{double.RadiansToDegrees(angle):0}°";

    private (Spread Strain, Spread Rotation) Measure(double[] displacement)
    {
        var mesh = problem.Mesh;
        var count = (mesh.CellCount + CellsPerPart - 1) / CellsPerPart;
        var (strains, rotations) = (new Spread[count], new Spread[count]);
        Workers.For(count, (part, _) =>
        {
            var point = new CellPoint(mesh, problem.Model, centres);
            Spread strain = default, rotation = default;
            for (var cell = part * CellsPerPart; cell < Math.Min(mesh.CellCount, (part + 1) * CellsPerPart); cell++)
            {
                point.Load(cell);
                for (var index = 0; index < point.PointCount; index++)
                {
                    point.MoveTo(index);
                    var tensor = point.Strain(displacement);
                    strain.Add(Math.Sqrt(tensor.Dot(tensor)), point);
                    rotation.Add(point.Rotation(displacement).Length, point);
                }
            }

            (strains[part], rotations[part]) = (strain, rotation);
        });
        return (Spread.Sum(strains), Spread.Sum(rotations));
    }

    /// <summary>How a size is spread over the body.</summary>
    private struct Spread
    {
        private double squares;
        private double cubes;

        public double Greatest { get; private set; }

        public Vector3D Place { get; private set; }

        public readonly double Typical => squares > 0 ? cubes / squares : 0;

        public static Spread Sum(Spread[] parts)
        {
            Spread sum = default;
            foreach (var part in parts)
            {
                sum.Add(part.squares, part.cubes, part.Greatest, part.Place);
            }

            return sum;
        }

        public void Add(double size, CellPoint point) =>
            Add(point.Weight * size * size, point.Weight * size * size * size, size, point.Position);

        private void Add(double square, double cube, double size, Vector3D position)
        {
            squares += square;
            cubes += cube;
            if (size > Greatest)
            {
                (Greatest, Place) = (size, position);
            }
        }
    }
}
