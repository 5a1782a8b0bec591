using static Hemivar.Contracts.DualMath;

namespace Hemivar.Mechanics.Tests;

/// <summary>A seeded problem: a block on a clamped one of other cells, turned, in any units, with a gap or none.</summary>
internal sealed class RandomPair(int seed)
{
    private readonly Random random = new(seed);

    public Problem Make()
    {
        var (size, young, angle) = (Logarithmic(1e-3, 1e3), Logarithmic(1, 1e11), Pick(0, Uniform(-1, 1)));
        var stress = young * Logarithmic(1e-5, 1e-3);
        var motion = stress / young * size;
        var types = random.Next(3) > 0
            ? StructuredMeshes.PlaneTypes
            : [CellType.Tet4, CellType.Tet4, CellType.Hex8, CellType.Prism6, CellType.Tet10, CellType.Hex20];
        var (gap, width, shift) = (Pick(0, Uniform(-0.3, 3)) * motion / size, Pick(1, Uniform(0.5, 1)), Pick(0, Uniform(0, 1)));
        var mesh = Parts.Join(
            ("lower", Block(Pick(types), -0.5, 0, point => point)),
            ("upper", Block(Pick(types), gap, 0.4, point => point with { X = shift * (1 - width) + width * point.X })));
        var isClamped = random.Next(2) == 0;
        var side = Uniform(-0.1, 0.1) * (isClamped ? 5 : 1);
        var push = stress * Turned(new Vector3D(side, 0, 0) - Vector3D.Axis(mesh.Dimension - 1));
        var joint = mesh.Joint(width < 1 ? "upper" : Pick("upper", "lower"), isClamped ? AnyLaws() : HoldingLaws());
        var isGauss = mesh.Dimension == 2 && random.Next(5) == 0;
        return Body(mesh) with
        {
            Materials = [Material("lower", young * Logarithmic(0.1, 100)), Material("upper", young)],
            Supports = [mesh.Clamp("lower bottom"), .. isClamped ? [mesh.Clamp("upper left")] : Array.Empty<Support>()],
            Loads = [new SurfaceTraction(mesh.FacetsOn("upper top"), new(push.X, push.Y, push.Z))],
            Contacts = [joint with { Quadrature = isGauss ? ContactQuadrature.Gauss : ContactQuadrature.Nodal }],
            Epsilon = motion / stress * (isGauss ? Logarithmic(1e-3, 1) : Pick(0, Logarithmic(1e-10, 1))),
        };

        Mesh Block(CellType type, double from, double to, Func<Vector3D, Vector3D> place)
        {
            var shape = ReferenceCell.Of(type);
            var (count, layers) = shape.Dimension == 2 ? (random.Next(3, 20), 3) : (random.Next(2, shape.Order == 1 ? 6 : 4), 1);
            var grading = shape.Order == 1 ? Uniform(-0.6, 0.6) : 0;
            return Parts.Block(type, count, layers, from, to, point =>
                size * Turn(place(point with { X = point.X * (1 + grading * (point.X - 1)) }), angle, shape.Dimension));
        }

        Vector3D Turned(Vector3D vector) => Turn(vector, angle, mesh.Dimension);

        MaterialRegion Material(string part, double modulus) =>
            new(mesh.Group($"{part} body").Cells, Everywhere(Elastic(modulus, Uniform(0, 0.45))));

        Law[] HoldingLaws() => [new Signorini(), new Coulomb { Mu = Uniform(0.4, 1.2) }];

        Law[] AnyLaws() =>
        [
            .. Pick<Law[]>(
                [new Signorini()],
                [new Signorini(), new NormalFormula { PressureFormula = FormulaOf(r => Adhesion(Min(r, 0) / motion)) }],
                [new NormalCompliance { Stiffness = stress / motion * Logarithmic(0.1, 1e3), Exponent = 1 }]),
            .. Pick<Law[]>(
                [],
                [new Coulomb { Mu = Uniform(0.05, 1) }],
                [new Tresca { Bound = stress * Logarithmic(0.02, 1) }],
                [new SlipWeakening { Static = 0.3 * stress, Kinetic = 0.2 * stress, Decay = 1 / motion }]),
        ];

        Dual Adhesion(Dual opening) => 0.5 * stress * opening * Exp(opening);
    }

    private static Vector3D Turn(Vector3D point, double angle, int dimension)
    {
        var (up, (sine, cosine)) = (Vector3D.Axis(dimension - 1), Math.SinCos(angle));
        var (along, above) = (point.X * cosine - point.Dot(up) * sine, point.X * sine + point.Dot(up) * cosine);
        return (point + (above - point.Dot(up)) * up) with { X = along };
    }

    private double Uniform(double low, double high) => low + (high - low) * random.NextDouble();

    private double Logarithmic(double low, double high) => low * Math.Pow(high / low, random.NextDouble());

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
}
