using Hemivar.Analysis.Uniqueness;
using static Hemivar.Contracts.DualMath;

namespace Hemivar.Mechanics.Tests;

/// <summary>A seeded problem: a bent, turned and graded block in any units, with random loads, laws and ε.</summary>
internal sealed class RandomProblem
{
    private readonly Random random;
    private readonly Mesh mesh;
    private readonly double size;
    private readonly double angle;
    private readonly double young;
    private readonly double stress;
    private readonly bool isCurved;

    /// <summary>A typical displacement.</summary>
    private readonly double motion;

    public RandomProblem(int seed)
    {
        random = new(seed);
        (size, young, angle) = (Logarithmic(1e-3, 1e3), Logarithmic(1, 1e11), Pick(0, 0, Uniform(-1, 1)));
        stress = young * Logarithmic(1e-5, 1e-2);
        var (width, bend, taper, grading) = (Uniform(1, 4), Pick(0, Uniform(-0.15, 0.15)), Uniform(-0.3, 0.5), Pick(0, Uniform(0, 0.9)));
        isCurved = bend != 0;
        motion = stress / young * size * Logarithmic(0.3, width * width * width);
        var type = Pick(CellType.Tri3, CellType.Tri3, CellType.Tri3, CellType.Quad4, CellType.Tri6, CellType.Quad9, CellType.Tet4, CellType.Tet4, CellType.Hex8);
        mesh = ReferenceCell.Of(type).Dimension == 2
            ? StructuredMeshes.Rectangle(type, random.Next(4, 40), random.Next(3, 12), map: Shape)
            : StructuredMeshes.Box(type, random.Next(3, 9), random.Next(2, 6), random.Next(2, 4), map: Shape);

        Vector3D Shape(Vector3D unit)
        {
            var isPlane = ReferenceCell.Of(type).Dimension == 2;
            var x = unit.X * (1 - grading + grading * unit.X);
            var up = (isPlane ? unit.Y : unit.Z) * (1 + taper * x) + bend * Math.Sin(3 * x);
            var (along, above) = (width * x * Math.Cos(angle) - up * Math.Sin(angle), width * x * Math.Sin(angle) + up * Math.Cos(angle));
            return size * (isPlane ? new Vector3D(along, above, 0) : new Vector3D(along, unit.Y, above));
        }
    }

    /// <summary>A clamped body, with laws that use up to 99 % of what the smallness condition allows.</summary>
    public Problem Clamped()
    {
        var bare = Loaded() with { Supports = [mesh.Clamp("left")], Contacts = [mesh.Contact("bottom", new Signorini())] };
        var check = UniquenessCheck.Run(bare);

        // No eigenvalue is below the full trace's, and the normal and the friction law each take half.
        var slope = Uniform(0.3, 0.99) * check.Right * check.Groups[0].Eigenvalues.Full / 2;
        Law[] laws = [.. Penalty(), .. Normal(slope), .. Friction(slope)];
        var group = Group(laws);

        // Holding r = 0 exactly at every Gauss point of a curved quadratic edge locks the body, and is all but singular.
        var isSingular = laws is [Bilateral, ..] && bare.Epsilon == 0 && isCurved && mesh.Order == 2;
        return bare with { Contacts = [isSingular ? group with { Quadrature = ContactQuadrature.Nodal } : group] };
    }

    /// <summary>A problem outside the theorem: Coulomb friction, steep slopes and downward jumps, often on a body that is not clamped.</summary>
    public Problem Wild()
    {
        var slope = stress / motion * Logarithmic(0.3, 300);
        if (random.Next(3) == 0)
        {
            // Friction of at least 0.6 holds a body that is pushed at less than 17° to the normal of a flat base.
            var (down, side) = (-stress, stress * Uniform(-0.1, 0.1));
            var push = mesh.Vector(side * Math.Cos(angle) - down * Math.Sin(angle), 0.05 * stress, side * Math.Sin(angle) + down * Math.Cos(angle));
            return Loaded() with
            {
                Loads = [new SurfaceTraction(mesh.FacetsOn("top"), push)],
                Contacts = [Group([new Signorini { Gap = Pick(0, motion * Logarithmic(0.1, 1000)) }, new Coulomb { Mu = Uniform(0.6, 1.2) }])],
            };
        }

        var (drop, reach) = (Uniform(0.2, 0.9), motion * Logarithmic(0.03, 1));
        Law[] normal = Pick<Law[]>([], [], Normal(slope), [Table(-3 * reach, 0, -3 * reach, -drop * stress, -reach, -drop * drop * stress, -reach, -stress, 0, 0)]);
        Law[] friction = Pick<Law[]>(
            [new Coulomb { Mu = Uniform(0.05, 1.5) }], [new Coulomb { Mu = Uniform(0.05, 1.5) }], Friction(slope),
            [new FrictionFormula { TractionFormula = FormulaOf((s, _, _) => s < reach ? 0.5 * stress : 0.5 * drop * stress) }],
            [new FrictionFormula { TractionFormula = FormulaOf((s, _, p) => PositivePart(p) * (0.3 + 0.3 * Exp(-s / reach))) }]);
        return Loaded() with { Supports = [mesh.Clamp("left")], Contacts = [Group([new Signorini { Gap = Pick(0, motion * Uniform(-0.01, 1)) }, .. normal, .. friction])] };
    }

    private Problem Loaded()
    {
        var poisson = Uniform(0, 0.48);
        var material = random.Next(5) > 0
            ? Elastic(young, poisson)
            : (Material)new Hencky { Young = young, Poisson = poisson, Yield = stress * Logarithmic(0.3, 5), Hardening = Logarithmic(0.02, 0.8) };
        var (constant, slope, wave) = (Uniform(-2, 0.3), Uniform(-0.7, 0.7), Uniform(0, 2));
        var up = Field.Of((at, _) => stress * (constant + slope * at.X / size + wave * Sin(3 * at.X / size)));
        return Body(mesh, material) with
        {
            Loads = [new SurfaceTraction(mesh.FacetsOn("top"), mesh.Vector(stress * Uniform(-1, 1), stress * Uniform(-0.5, 0.5), up))],
            Epsilon = Pick(0, motion / stress * Logarithmic(1e-12, 1), motion / stress * Logarithmic(1e-4, 1)),
        };
    }

    private ContactGroup Group(Law[] laws) =>
        mesh.Contact("bottom", laws) with { Quadrature = random.Next(5) == 0 ? ContactQuadrature.Gauss : ContactQuadrature.Nodal };

    private Law[] Penalty() =>
        Pick<Law[]>([], [new Bilateral()], [new Signorini()], [new Signorini { Gap = motion * Uniform(0, 1) }], [new Signorini { Gap = motion * Uniform(0, 1), Exponent = Uniform(1, 3) }]);

    private Law[] Normal(double fallingSlope)
    {
        var (peak, width, exponent) = (motion * Uniform(0.05, 0.5), motion * Uniform(0.05, 0.5), Pick(1, Uniform(0.7, 2.5)));
        var top = stress * Uniform(0.2, 1);
        var valley = Math.Max(0, top - fallingSlope * width);
        return Pick<Law[]>(
            [], [new BoundedReaction { Bound = top }], [Table(0, 0, peak, top, peak + width, valley, peak + 3 * width, 2 * top)],
            [Table(0, 0, peak, 0.3 * top, peak, top, peak + width, valley)],
            [new NormalCompliance { Stiffness = stress / Math.Pow(motion, exponent) * Logarithmic(0.1, 1e4), Exponent = exponent, Gap = Pick(0, peak) }],
            [new NormalFormula { PressureFormula = FormulaOf(r => 7 * fallingSlope * Min(r, 0) * Exp(Min(r, 0) / peak)) }]);
    }

    private Law[] Friction(double fallingSlope)
    {
        var (bound, share) = (stress * Logarithmic(0.05, 3), Uniform(0.2, 0.9));
        return Pick<Law[]>(
            [], [new Tresca { Bound = bound }], [new PenetrationFriction { Bound = FormulaOf(r => fallingSlope * PositivePart(r)) }],
            [new SlipWeakening { Static = bound, Kinetic = share * bound, Decay = fallingSlope / ((1 - share) * bound) }]);
    }

    private double Uniform(double low, double high) => low + (high - low) * random.NextDouble();

    private double Logarithmic(double low, double high) => low * Math.Pow(high / low, random.NextDouble());

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
}
