using Hemivar.Contracts;
using Hemivar.Mechanics.Contact;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Solver.Solutions;

/// <summary>The state at the end of a load step, or the last iterate of a step that failed.</summary>
public sealed record Solution
{
    /// <summary>The largest residual of a converged solution.</summary>
    public const double Tolerance = 1e-9;

    public required Problem Problem { get; init; }

    public required double Epsilon { get; init; }

    /// <summary>The load step, counting from 1.</summary>
    public required int Step { get; init; }

    public required double Time { get; init; }

    /// <summary>dt, the length of the whole step.</summary>
    public double StepLength { get; init; } = 1;

    /// <summary>In how many parts the step was solved: more than one if it had to be halved.</summary>
    public int Substeps { get; init; } = 1;

    /// <summary>True only when <see cref="Residual"/> is within the <see cref="Tolerance"/>.</summary>
    public bool Converged => Failure is null;

    /// <summary>The likely cause and remedy when no solution was found.</summary>
    public required string? Failure { get; init; }

    /// <summary>
    /// The relative defect of equilibrium and of the laws, evaluated afresh from the displacement and the tractions.
    /// </summary>
    public required double Residual { get; init; }

    /// <summary>A resultant force is sure to within the <see cref="Tolerance"/> times this.</summary>
    public double SizeOfForces { get; init; }

    /// <summary>Every linearised solve so far, in this step and the earlier ones.</summary>
    public required IReadOnlyList<Iteration> History { get; init; }

    /// <summary>The solver that ended this step.</summary>
    public LinearSolver LinearSolver { get; init; }

    /// <summary>Component i at node n is entry n × dimension + i. Prescribed ones are included.</summary>
    public required double[] Displacement { get; init; }

    public required double MaxDisplacement { get; init; }

    /// <summary>‖u‖_V = (∫ ε(u) : ε(u))^½.</summary>
    public required double NormV { get; init; }

    /// <summary>⟨f, u⟩, the work of the loads.</summary>
    public required double LoadWork { get; init; }

    /// <summary>The sum of the loads on the body.</summary>
    public required Vector3D LoadForce { get; init; }

    /// <summary>The error against <see cref="Problem.Exact"/>, when there is one.</summary>
    public required ErrorNorms? Error { get; init; }

    /// <summary>Stress and strain within each material. They are recovered when first asked for, as most steps never are.</summary>
    public MaterialFields ByMaterial => Recovered.Value;

    /// <summary>Stress and strain at the mesh's own nodes.</summary>
    public NodalFields Fields => ByMaterial.Blended;

    /// <summary>The greatest von Mises stress at a node of any one material.</summary>
    public double MaxVonMises => ByMaterial.Fields.VonMises.Max();

    /// <summary>The states of the materials; none in a step that failed.</summary>
    public IReadOnlyList<MaterialState> MaterialStates { get; init; } = [];

    public required IReadOnlyList<SupportResult> Supports { get; init; }

    public required IReadOnlyList<ContactResult> Contacts { get; init; }

    public required IReadOnlyList<ProbeResult> Probes { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    internal Lazy<MaterialFields> Recovered { get; init; } = null!;

    /// <summary>The traction at each contact point in its own frame, for a later solve to start from.</summary>
    internal Local[] Tractions { get; init; } = [];

    public Vector3D DisplacementOf(int node) => Problem.Mesh.Dimension == 2
        ? new(Displacement[2 * node], Displacement[2 * node + 1], 0)
        : new(Displacement[3 * node], Displacement[3 * node + 1], Displacement[3 * node + 2]);
}

/// <summary>One linearised solve, with the residual after it and the number of contact points in each state.</summary>
public sealed record Iteration(int Number, int Step, double Time, double Residual, int Open, int Stick, int Slip);

/// <summary>Values at the nodes, averaged over the cells around each. Tensors have six entries: XX, YY, ZZ, XY, YZ, XZ.</summary>
public sealed record NodalFields(double[] Stress, double[] Strain, double[] VonMises)
{
    internal static double[] VonMisesOf(double[] stress)
    {
        var values = new double[stress.Length / Tensor.Components];
        for (var index = 0; index < values.Length; index++)
        {
            values[index] = Tensor.From(stress.AsSpan(Tensor.Components * index)).VonMises;
        }

        return values;
    }
}

/// <summary>The force that a support exerts on the body, and its moment about the origin.</summary>
public sealed record SupportResult(string Name, Vector3D Force, Vector3D Moment);

/// <summary>The solution at a probe. The stress is ordered as in <see cref="NodalFields"/>.</summary>
public sealed record ProbeResult(string Name, Vector3D Position, Vector3D Displacement, double[] Stress, double VonMises);
