using Hemivar.Contracts;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;
using Hemivar.Numerics;
using Hemivar.Solver.Newton;
using Hemivar.Solver.Solutions;

namespace Hemivar.Solver.Recovery;

/// <summary>Derives everything that is reported from the outcome of a step.</summary>
internal sealed class SolutionBuilder(Discretisation discrete, Probes probes)
{
    private readonly StressRecovery recovery = new(discrete.Problem);

    /// <summary>
    /// A sum of nodal forces as it acts on the whole body. In axisymmetry radial forces cancel over the full turn.
    /// </summary>
    public static Vector3D Resultant(Problem problem, Vector3D sum) =>
        problem.Model == Model.Axisymmetric ? sum with { X = 0 } : problem.Thickness * sum;

    public Solution Build(
        StepOutcome outcome, int step, double epsilon, IReadOnlyList<Iteration> history, IEnumerable<string> warnings)
    {
        using var phase = discrete.Timer.Begin("recovery");
        var (problem, mesh) = (discrete.Problem, discrete.Problem.Mesh);
        var ofMesh = mesh.Nodes.Length * mesh.Dimension;
        var displacement = discrete.Size == ofMesh ? outcome.Displacement : outcome.Displacement[..ofMesh];
        var body = discrete.At(outcome.Time).Body.Snapshot();
        var recovered = new Lazy<MaterialFields>(() => recovery.Of(body, displacement));
        var contacts = new ContactResults(discrete, outcome);
        var diagnosis = new Diagnosis(discrete);
        Vector3D load = default;
        for (var node = 0; node < mesh.Nodes.Length; node++)
        {
            load += NodalVector.At(outcome.Loads, node, mesh.Dimension);
        }

        return new()
        {
            Problem = problem,
            Epsilon = epsilon,
            Step = step,
            Time = outcome.Time,
            Failure = outcome.IsSolved ? null : diagnosis.Failure(outcome),
            Residual = outcome.Assessment.Residual.Relative,

            // The residual is measured against a Euclidean norm of n nodal forces, and their sum is at most √n times that.
            SizeOfForces = problem.Thickness * outcome.Assessment.Residual.Forces * Math.Sqrt(mesh.Nodes.Length),
            History = history,
            LinearSolver = discrete.LinearSolver,
            Displacement = displacement,
            MaxDisplacement = NodalVector.Longest(displacement, mesh.Dimension),
            NormV = Norms.V(mesh, problem.Model, displacement),
            LoadWork = Vectors.Dot(outcome.Loads, outcome.Displacement),
            LoadForce = Resultant(problem, load),
            Error = problem.Exact is { } exact ? Norms.Error(mesh, problem.Model, displacement, exact, outcome.Time) : null,
            Recovered = recovered,
            MaterialStates = StateRecovery.Of(body.Materials, outcome.MaterialHistory, mesh.CellCount),
            Supports =
            [
                .. discrete.Constraints.Resultants(outcome.Reactions).Select((sum, index) => new SupportResult(
                    problem.Supports[index].Name, Resultant(problem, sum.Force), Moments.Resultant(problem, sum.Moment))),
            ],
            Contacts = [.. Enumerable.Range(0, problem.Contacts.Count).Select(contacts.Of)],
            Probes = probes.Read(displacement, recovered),
            Warnings =
                [.. warnings.Concat(probes.Warnings).Distinct()],
            Tractions = outcome.Assessment.Iterate.Tractions,
        };
    }
}
