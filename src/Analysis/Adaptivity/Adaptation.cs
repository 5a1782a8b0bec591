using Hemivar.Analysis.Doubts;
using Hemivar.Analysis.Estimates;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Meshes.Refining;
using Hemivar.Solver;
using Hemivar.Solver.Newton;
using Hemivar.Solver.Solutions;

namespace Hemivar.Analysis.Adaptivity;

/// <summary>
/// Solves, estimates, refines and lowers ε, until the error is within a tolerance and every contact patch is resolved. The
/// theorem lets h and ε go to zero independently, so each follows its own part of the error.
/// </summary>
/// <param name="pose">Gives the problem on a mesh, with the same cells in the same order. It may cut the mesh.</param>
/// <param name="tolerance">The relative error to reach.</param>
/// <param name="mostUnknowns">No mesh is made that has more.</param>
public sealed class Adaptation(Func<Mesh, Problem> pose, double tolerance, int mostUnknowns)
{
    /// <summary>The unknowns grow by about this factor in a round, so all earlier rounds cost half as much as the last.</summary>
    private const double Growth = 3;

    /// <summary>The mesh aims at this share of the tolerance, since a near miss would cost a whole further solve.</summary>
    private const double Aim = 0.95;

    /// <summary>ε aims at this share of the mesh's error. It then adds 4 % to the whole, and a small ε costs nothing.</summary>
    private const double ShareOfEpsilon = 0.3;

    /// <summary>A round that max-unknowns leaves less growth than this is not worth its solve.</summary>
    private const double LeastGrowth = 1.1;

    /// <summary>Even a singularity is at the smallest cells after a third of these.</summary>
    private const int MostRounds = 40;

    /// <summary>One round says only so much of the next: the logarithm of the gain is corrected by at most this factor.</summary>
    private const double MostCorrection = 1.5;

    private readonly List<AdaptRound> rounds = [];

    /// <summary>The factor by which the last marking was to multiply the error.</summary>
    private double planned = 1;

    /// <summary>The options of each round's simulation, counting from 1.</summary>
    public Func<int, SimulationOptions> OptionsOf { get; init; } = _ => new();

    /// <summary>Receives the last step of each round that converged.</summary>
    public Action<Solution>? OnRound { get; init; }

    /// <summary>
    /// The points that a patch needs from its edge to its middle. The peak of the pressure is wrong by about one over their
    /// square.
    /// </summary>
    private int Depth => Math.Max(FewPoints.LeastDepth, (int)Math.Round(1 / Math.Sqrt(tolerance)));

    /// <summary>Adapts from a mesh, and the problem on it.</summary>
    public AdaptedSolve Run(Mesh mesh, Problem problem)
    {
        var current = Solve(mesh, problem, start: null);
        string? obstacle = null;
        while (current.Solution.Converged && !IsEnough(current) && obstacle is null)
        {
            try
            {
                (current, obstacle) = Improve(current);
            }
            catch (MeshException refusal)
            {
                obstacle = $"A finer mesh could not be used. {refusal.Cause} {refusal.Remedy}";
            }
            catch (ProblemException refusal)
            {
                obstacle = $"A finer mesh could not be used. {refusal.Mistakes[0].Cause} {refusal.Mistakes[0].Remedy}";
            }
        }

        if (current.Survey.Estimate.EpsilonPart is null)
        {
            obstacle ??= "The error of ε is unknown, since ε = 0 gave no solution. Check that the constraints can be met.";
        }

        return new(current.Mesh, current.Simulation, current.Solution, tolerance, rounds)
        {
            Shortfall = obstacle is null ? null : Shortfall(current, obstacle),
        };
    }

    private bool IsEnough(Round round) =>
        round.Survey.Estimate.Relative <= tolerance && !round.Survey.Unresolved.Any() && round.Survey.CutFacets.Count == 0;

    // The next round; or the same one, with the reason why there is no next.
    private (Round Round, string? Obstacle) Improve(Round current)
    {
        var (mesh, estimate) = (current.Solution.Problem.Mesh, current.Survey.Estimate);
        var marking = new Marking(mesh, current.Survey.Squares, current.Survey.CutsForPatches());
        if (marking.Irreducible > tolerance * tolerance || rounds.Count == MostRounds)
        {
            return (current, "Finer cells do not help there. Is a force or a support concentrated on a point? Spread it.");
        }

        var goal = NextGoal(estimate, mesh);
        var epsilon = NextEpsilon(current, Math.Max(goal, Aim * tolerance));
        planned = goal < estimate.MeshPart ? Math.Pow(goal / estimate.MeshPart, Correction()) : 1;
        var finer = Refine(current, marking, planned);
        if (finer is null && epsilon == current.Solution.Epsilon)
        {
            return (current, $"A finer mesh would pass max-unknowns, {mostUnknowns:N0}. Raise that or the tolerance"
                + (mesh.Order == 1 ? ", or use 'order: 2', which needs far fewer unknowns." : "."));
        }

        var last = current.Solution;
        var (uncut, problem, start) =
            finer ?? new(current.Mesh, last.Problem, last.Problem.Steps is null ? last.Displacement : null);
        current.Simulation.Dispose();
        var next = Solve(uncut, problem with { Epsilon = Math.Min(epsilon, problem.Epsilon) }, start);
        if (next.Solution.Converged)
        {
            return (next, null);
        }

        next.Simulation.Dispose();
        return (current, "No solution was found on the next mesh, so this one may owe its solution to its coarseness. "
            + next.Solution.Failure);
    }

    // Cutting neighbours and mending shapes gain more than is planned, and a singularity gains less. The last round shows which.
    private double Correction()
    {
        var gain = rounds.Count > 1 ? rounds[^1].Estimate.MeshPart / rounds[^2].Estimate.MeshPart : 1;
        return planned < 1 && gain < 1 ? Math.Clamp(Math.Log(planned) / Math.Log(gain), 1 / MostCorrection, MostCorrection) : 1;
    }

    // The way down to the tolerance is taken in equal strides, each of at most the growth of one round.
    private double NextGoal(ErrorEstimate estimate, Mesh mesh)
    {
        if (double.Hypot(1, ShareOfEpsilon) * estimate.MeshPart <= tolerance || estimate.Relative <= tolerance)
        {
            return estimate.MeshPart;
        }

        var way = Math.Log(estimate.MeshPart / (Aim * tolerance));
        var strides = Math.Ceiling(way / (Math.Log(Growth) * mesh.Order / mesh.Dimension));
        return estimate.MeshPart * Math.Exp(-way / strides);
    }

    // The error of ε is proportional to it. Aiming at half of its share leaves room for a penalty of lower order.
    private double NextEpsilon(Round current, double meshGoal)
    {
        var (estimate, share) = (current.Survey.Estimate, ShareOfEpsilon * meshGoal);
        return estimate.Relative > tolerance && estimate.EpsilonPart is { } part && part > share
            ? current.Solution.Epsilon * share / (2 * part)
            : current.Solution.Epsilon;
    }

    // Nothing, if no cell is to be cut or there is no room. Neighbours are cut too, so the size is known only afterwards.
    private FinerMesh? Refine(Round current, Marking marking, double factor)
    {
        var (cells, unknowns) = (current.Mesh.CellCount, current.Solution.Displacement.Length);
        var room = (double)mostUnknowns / unknowns - 1;
        for (var share = 1.0; share * room >= LeastGrowth - 1; share *= 0.9)
        {
            var cuts = marking.Cuts(factor, cells * (1 + share * room));
            if (!cuts.AsSpan().ContainsAnyExcept((byte)0))
            {
                break;
            }

            var refined = Bisection.Refine(current.Mesh, cuts);
            var problem = pose(refined.Mesh);
            var added = (double)problem.Mesh.Nodes.Length * problem.Mesh.Dimension / unknowns - 1;
            if (added <= room)
            {
                return FinerMesh.Of(refined, problem, current.Solution, pose);
            }

            var marked = (double)cuts.Sum(count => (1 << count) - 1) / cells;
            share = Math.Min(share, marked / added);
        }

        return null;
    }

    private Round Solve(Mesh mesh, Problem problem, double[]? start)
    {
        var simulation = new Simulation(problem, OptionsOf(rounds.Count + 1));
        var survey = new RoundSurvey(simulation, Depth);
        var solution = simulation.Solve(start: start, onStep: survey.Add);
        if (!solution.Converged && start is not null)
        {
            solution = simulation.Solve(onStep: survey.Add);
        }

        if (solution.Converged)
        {
            rounds.Add(new(solution.Displacement.Length, problem.Epsilon, survey.Estimate));
            OnRound?.Invoke(solution);
        }

        return new(mesh, simulation, solution, survey);
    }

    private Doubt Shortfall(Round last, string obstacle)
    {
        var error = last.Survey.Estimate.Relative;
        var mesh = last.Solution.Problem.Mesh;
        var sparse = last.Survey.Unresolved.Select(shallow => shallow.Patch.Place)
            .Concat(last.Survey.CutFacets.Select(facet => mesh.Nodes[mesh.NodesOf(facet)[0]])).ToList();
        var lacksPoints = error <= tolerance && sparse.Count > 0;
        var place = lacksPoints ? sparse[0] : MeshError.WorstPlace(last.Mesh, last.Survey.Squares);
        var state = !lacksPoints
            ? $"an estimated error of {ErrorEstimate.Percent(error)}, greatest near {place}"
            : $"too few points in the contact near {place}";
        return new(DoubtKind.CoarseMesh, $"Adaptation to {ErrorEstimate.Percent(tolerance)} stopped with {state}. {obstacle}")
        {
            Place = place,
            Excess = double.MaxValue,
        };
    }

    private sealed record Round(Mesh Mesh, Simulation Simulation, Solution Solution, RoundSurvey Survey);
}
