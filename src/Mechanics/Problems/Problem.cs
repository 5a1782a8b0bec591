using Hemivar.Contracts;
using Hemivar.Meshes;

namespace Hemivar.Mechanics.Problems;

/// <summary>A contact problem on a mesh, with every group already resolved to cells, facets or nodes.</summary>
public sealed record Problem(Mesh Mesh, Model Model)
{
    /// <summary>Every cell belongs to exactly one of these.</summary>
    public required IReadOnlyList<MaterialRegion> Materials { get; init; }

    public IReadOnlyList<Support> Supports { get; init; } = [];

    public IReadOnlyList<Load> Loads { get; init; } = [];

    public IReadOnlyList<ContactGroup> Contacts { get; init; } = [];

    /// <summary>
    /// The thickness of a plane model. The equations are for a unit thickness: a total force that is given is divided by this,
    /// and one that is reported is multiplied by it.
    /// </summary>
    public double Thickness { get; init; } = 1;

    /// <summary>The penalty parameter ε, in length per pressure. Zero enforces the constraints exactly.</summary>
    public double Epsilon { get; init; }

    /// <summary>The load steps, or null for a single solve at t = 1.</summary>
    public LoadSteps? Steps { get; init; }

    /// <summary>Tells the problem's formulas and laws the value of dt.</summary>
    public StepClock Clock { get; init; } = new();

    /// <summary>The value of t in the last step.</summary>
    public double EndTime => Steps?.End ?? 1;

    public IReadOnlyList<Probe> Probes { get; init; } = [];

    /// <summary>A known displacement to measure errors against.</summary>
    public VectorField? Exact { get; init; }

    /// <summary>The contacts whose obstacle a force drives. Each is one more node, after those of the mesh.</summary>
    public List<ContactGroup> Driven => [.. Contacts.Where(group => group.Obstacle is { IsDriven: true })];

    /// <summary>The nodes that have a displacement: those of the mesh, and the <see cref="Driven"/> obstacles.</summary>
    public int NodeCount => Mesh.Nodes.Length + Driven.Count;

    /// <summary>The node of a contact's obstacle, if a force drives it.</summary>
    public int? NodeOfObstacle(int contact) => Contacts[contact].Obstacle is { IsDriven: true }
        ? Mesh.Nodes.Length + Contacts.Take(contact).Count(group => group.Obstacle is { IsDriven: true })
        : null;
}

/// <summary>A material on some cells.</summary>
public sealed record MaterialRegion(int[] Cells, LawField Law)
{
    /// <summary>θ in σ = F(ε - θ I).</summary>
    public Field? ThermalStrain { get; init; }
}

/// <summary>Prescribed displacements on some nodes, part of Γ1. A null component is free.</summary>
public sealed record Support(string Name, int[] Nodes, Field? X, Field? Y, Field? Z);

/// <summary>A part of the right-hand side f.</summary>
public abstract record Load
{
    /// <summary>Where it acts, in the case's words.</summary>
    public string Name { get; init; } = "";
}

/// <summary>A force per volume, f0.</summary>
public sealed record BodyForce(int[] Cells, VectorField Density) : Load;

/// <summary>A force per area, f2.</summary>
public sealed record SurfaceTraction(Facet[] Facets, VectorField Density) : Load;

/// <summary>A force per area along the normal, positive when it pushes inward.</summary>
public sealed record SurfacePressure(Facet[] Facets, Field Pressure) : Load;

/// <summary>A total force, shared equally by points or spread evenly over curves or facets.</summary>
public sealed record TotalForce(CellList Elements, VectorField Total) : Load;

/// <summary>A part of Γ3 with the laws that act on it.</summary>
public sealed record ContactGroup(string Name, Facet[] Facets, IReadOnlyList<LawField> Laws)
{
    /// <summary>The rigid obstacle; without one the penetration is the displacement along the body's outward normal.</summary>
    public Obstacle? Obstacle { get; init; }

    /// <summary>Whether the obstacle's normal and the gap are those at x + u, and not those of the undeformed body.</summary>
    public bool HasLargeSliding { get; init; }

    /// <summary>The surface of the mesh that the group faces. The laws then act on the jump u - u'.</summary>
    public Facet[]? Against { get; init; }

    /// <summary>What results call that surface.</summary>
    public string? AgainstName { get; init; }

    /// <summary>Whether the two surfaces are the faces of a cut, which touch however they are meshed.</summary>
    public bool IsCut { get; init; }

    /// <summary>Replaces the initial distance that the geometry gives; negative for an interference.</summary>
    public Field? Distance { get; init; }

    /// <summary>The states that the group keeps besides those of its laws.</summary>
    public IReadOnlyList<StateRule> States { get; init; } = [];

    /// <summary>Whether it has states, or a law that depends on a rate.</summary>
    public bool NeedsSteps => States.Count > 0 || Laws.Any(law => law.NeedsSteps);

    /// <summary>Whether its law is a tie, which allows no relative motion at all.</summary>
    public bool IsTied => Laws.Any(law => law.IsTie);

    public ContactQuadrature Quadrature { get; init; }
}

/// <summary>Where the laws of a contact group are evaluated.</summary>
public enum ContactQuadrature
{
    Nodal,
    Gauss,
}

/// <summary>A point of the body at which to report the solution.</summary>
public sealed record Probe(string Name, Vector3D Position);
