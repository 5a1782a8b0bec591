using Hemivar.Analysis.Uniqueness;
using Hemivar.Numerics;
using Hemivar.Solver.Newton;
using Hemivar.Solver.Systems;

namespace Hemivar.Mechanics.Tests;

/// <summary>Multigrid beside the direct solver, and the choice between them. One test sets the number of threads.</summary>
[CollectionDefinition(nameof(MultigridTests), DisableParallelization = true)]
[Collection(nameof(MultigridTests))]
public class MultigridTests
{
    private static readonly SimulationOptions ByMultigrid = new() { LinearSolver = LinearSolver.Multigrid };

    /// <summary>Large enough for three levels.</summary>
    private static readonly Mesh Large = StructuredMeshes.Box(CellType.Tet4, 36, 18, 18, width: 2);

    [Theory]
    [MemberData(nameof(StructuredMeshes.AllTypes), MemberType = typeof(StructuredMeshes))]
    public void Every_cell_type_gives_the_direct_answer(CellType type) =>
        AssertAgree(Bent(StructuredMeshes.Unit(type, ReferenceCell.Of(type).Dimension == 2 ? 10 : 3)));

    [Fact]
    public void Steps_in_a_plastic_material_give_the_direct_answer()
    {
        var mesh = StructuredMeshes.Box(CellType.Hex8, 8, 3, 3, width: 2);
        AssertAgree(Bent(mesh) with
        {
            Materials = Body(mesh, new VonMises { Young = 1000, Poisson = 0.3, Yield = 2, Hardening = 0.1 }).Materials,
            Loads = [new SurfaceTraction(mesh.FacetsOn("top"), new(1, 0, Field.Of((at, time) => -4 * at.X * time * (1.2 - time))))],
            Steps = new(3),
        });
    }

    [Fact]
    public void The_answer_is_the_same_to_the_bit_for_any_number_of_threads()
    {
        var original = Workers.Count;
        try
        {
            Assert.Equal(Solve(threads: 1), Solve(threads: 3));
        }
        finally
        {
            Workers.Count = original;
        }

        static double[] Solve(int threads)
        {
            Workers.Count = threads;
            var solution = Bent(Large).Attempt(LinearSolver.Multigrid);
            Assert.True(solution.Converged);
            return solution.Displacement;
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e4)]
    public void A_cycle_gains_a_digit_in_three_iterations_across_a_jump_in_stiffness(double contrast)
    {
        var stiff = Large.CellsWhere(at => at.X is > 1 and < 1.5 && at.Z > 0.5);
        var problem = Bent(Large) with
        {
            Materials = [new(stiff, Everywhere(Elastic(contrast))), new([.. Large.AllCells().Except(stiff)], Everywhere(Elastic(1)))],
        };
        using var discrete = new Discretisation(problem, ByMultigrid, new(new()));
        var system = discrete.At(1).System;
        system.Factor([], [], 0);
        var forces = Vectors.Random(system.Size);

        var (cycles, _) = new Gmres(system.Size).Solve(system.Multiply, Cycle, forces, new double[system.Size], 1e-8, 100);

        Assert.InRange(cycles, 1, 3 * 8);

        void Cycle(double[] defect, double[] correction)
        {
            defect.CopyTo(correction, 0);
            system.Solve(correction);
        }
    }

    [Theory]
    [InlineData(20, 10, long.MaxValue, false)]
    [InlineData(60, 30, long.MaxValue, true)]
    [InlineData(20, 10, 14_000_000, true)]
    public void The_choice_follows_the_work_and_the_memory(int length, int width, long bytes, bool isMultigrid)
    {
        var mesh = StructuredMeshes.Box(CellType.Tet4, length, width, width, width: 2);
        using var discrete = new Discretisation(Bent(mesh), new() { MemoryLimit = bytes }, new(new()));

        Assert.Equal(isMultigrid, discrete.At(1).System is MultigridSystem);
    }

    [Fact]
    public void A_refused_direct_solve_names_multigrid_if_that_fits()
    {
        var mesh = StructuredMeshes.Box(CellType.Tet4, 32, 16, 16, width: 2);
        using var simulation = new Simulation(Bent(mesh), new() { MemoryLimit = 100_000_000, LinearSolver = LinearSolver.Direct });

        Assert.Contains("multigrid needs about", Assert.Throws<ProblemException>(() => simulation.Solve()).Mistakes[0].Remedy);
    }

    [Fact]
    public void Multigrid_that_stalls_gives_way_to_the_direct_solver()
    {
        var mesh = StructuredMeshes.Box(CellType.Tet10, 6, 3, 3, width: 2);
        var problem = Bent(mesh) with { Materials = Body(mesh, Elastic(poisson: 0.4999)).Materials };
        using var discrete = new Discretisation(problem, ByMultigrid, new(new()));
        ((MultigridSystem)discrete.At(1).System).Account.Affordable = 100;
        var rest = new StepState(new double[discrete.Size], new Contact.Local[discrete.Trace.Rows.Length], []);

        var outcome = new StepSolver(discrete, rest, 1, 0).Solve(rest.Displacement, rest.Tractions, _ => { });

        Assert.True(outcome.IsSolved);
        Assert.Equal(LinearSolver.Direct, discrete.LinearSolver);
    }

    // The second block carries no load, so the equations have solutions whether it is hinged or held.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_part_on_one_edge_is_refused_unless_something_else_holds_it(bool isHeld)
    {
        var whole = StructuredMeshes.Box(CellType.Hex8, 12, 6, 12);
        var mesh = Part(whole, whole.CellsWhere(at => at.X < 0.5 == at.Z < 0.5));
        var problem = Body(mesh) with
        {
            Supports = [new("wall", mesh.NodesWhere(at => at.X == 0 || (isHeld && at.X == 1)), 0, 0, 0)],
            Loads = [new BodyForce(mesh.CellsWhere(at => at.X < 0.5), new(0, 0, -1))],
        };

        Assert.Equal(isHeld, !UniquenessCheck.Run(problem, ByMultigrid).Broken.Any(broken => broken.ToString().Contains("hinge")));
        if (isHeld)
        {
            AssertAgree(problem);
        }
        else
        {
            Assert.Contains("can move without resistance", Assert.Throws<ProblemException>(() => problem.Attempt(LinearSolver.Multigrid)).Message);
        }
    }

    [Theory]
    [InlineData(CellType.Tri3, 30)]
    [InlineData(CellType.Tet10, 4)]
    public void The_uniqueness_check_gives_the_direct_eigenvalues(CellType type, int count)
    {
        var mesh = StructuredMeshes.Unit(type, count);
        var problem = Bent(mesh) with { Contacts = [mesh.Contact("bottom", new Signorini(), new SlipWeakening { Static = 2, Kinetic = 1, Decay = 10 })] };
        var (direct, iterated) = (UniquenessCheck.Run(problem), UniquenessCheck.Run(problem, ByMultigrid));

        AssertNear(direct.Groups[0].Eigenvalues.Full, iterated.Groups[0].Eigenvalues.Full, 1e-8);
        AssertNear(direct.Groups[0].Eigenvalues.Normal, iterated.Groups[0].Eigenvalues.Normal, 1e-8);
        AssertNear(direct.Groups[0].Eigenvalues.Tangential, iterated.Groups[0].Eigenvalues.Tangential, 1e-8);
        AssertNear(direct.EnergyRatio.Value, iterated.EnergyRatio.Value, 1e-8);
    }

    private static Mesh Part(Mesh whole, int[] cells)
    {
        var kept = whole.Cells.Subset(cells);
        int[] nodes = [.. kept.Nodes.Distinct().Order()];
        var renumbered = new CellList(kept.Types, kept.Starts, [.. kept.Nodes.Select(node => Array.BinarySearch(nodes, node))]);
        return new(3, [.. nodes.Select(node => whole.Nodes[node])], renumbered, []);
    }

    private static Problem Bent(Mesh mesh) => Body(mesh) with
    {
        Supports = [mesh.Clamp("left")],
        Loads = [new SurfaceTraction(mesh.FacetsOn("top"), mesh.Vector(1, 0.3, Field.Of((at, _) => -3 * at.X)))],
        Contacts = [mesh.Contact("bottom", new Signorini { Gap = 2e-3 }, new Coulomb { Mu = 0.3 })],
    };

    private static void AssertAgree(Problem problem)
    {
        var (direct, iterated) = (problem.Attempt(LinearSolver.Direct), problem.Attempt(LinearSolver.Multigrid));

        Assert.True(direct.Converged && iterated.Converged, iterated.Failure);
        Assert.InRange(direct.DistanceTo(iterated), 0, 1e-8);
    }
}
