using Hemivar.Analysis.Doubts;
using Hemivar.Analysis.Estimates;
using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Messages;
using Hemivar.Numerics;
using Hemivar.Reports.Pages;
using Hemivar.Reports.Results;
using Hemivar.Solver;
using Hemivar.Solver.Solutions;

namespace Hemivar.Runs.Solving;

/// <summary>
/// Most of a small solve's time goes into loading and compiling code. So while the case is being read, a spare core solves a block
/// of a few cells and throws the results away. The real solve then finds the code ready.
/// </summary>
public static class Rehearsal
{
    private const int Columns = 3;

    /// <summary>Returns at once. Nothing waits for the work, so no fault of it can reach the real solve.</summary>
    public static void Start() => Task.Factory.StartNew(() => Workers.Alone(Run), TaskCreationOptions.LongRunning);

    /// <summary>Goes through the stages of a solve, and writes to no file.</summary>
    public static Solution Run()
    {
        using var simulation = new Simulation(Block());
        var survey = new DoubtSurvey(simulation);
        var solution = simulation.Solve();
        survey.Examine(solution);
        var inputs = new ReportInputs("", "", [], []) { Estimate = ErrorEstimate.Of(simulation, solution) };
        _ = FigureFiles.Of("", SolveReport.Render(solution, inputs).Shown).ToList();
        SolutionFiles.WriteBody(Stream.Null, solution);
        SolutionFiles.WriteContact(Stream.Null, solution);
        ContactTable.Write(Stream.Null, solution);
        Json.WriteLine(Stream.Null, Summary.Of(solution));
        return solution;
    }

    // A row of squares, each cut in two. It is clamped at its left end, and its weight presses it on a rough base.
    private static Problem Block()
    {
        var (cells, nodes, bottom) = (new CellListBuilder(), new Vector3D[2 * Columns + 2], new Facet[Columns]);
        for (var node = 0; node < nodes.Length; node++)
        {
            nodes[node] = new(node / 2, node % 2, 0);
        }

        for (var column = 0; column < Columns; column++)
        {
            var corner = 2 * column;
            cells.Add(CellType.Tri3, corner, corner + 2, corner + 3);
            cells.Add(CellType.Tri3, corner, corner + 3, corner + 1);
            bottom[column] = new(Cell: corner, Side: 0);
        }

        int[] all = [.. Enumerable.Range(0, 2 * Columns)];
        return new(new(2, nodes, cells.Build(), []), Model.PlaneStrain)
        {
            Materials = [new(all, new Fixed(new Solid(), Role.Material))],
            Supports = [new("wall", [0, 1], 0, 0, null)],
            Loads = [new BodyForce(all, new(1e-3, -1e-3, 0))],
            Contacts = [new("base", bottom, [new Fixed(new Base(), Role.Penalty), new Fixed(new Roughness(), Role.Potential)])],
        };
    }

    private sealed class Fixed(Law law, Role role) : LawField
    {
        public override string Name => law.GetType().Name;

        public override Role Role => role;

        public override bool VariesInSpace => false;

        public override bool VariesInTime => false;

        public override Law At(Vector3D position, double time) => law;
    }

    private sealed class Solid : Material
    {
        public override bool IsLinear => true;

        public override SymmetricTensor Stress(SymmetricTensor strain) => strain;
    }

    private sealed class Base : PenaltyOperator
    {
        public override Interval Kernel => Interval.AtMost(0);

        public override Dual Penalty(Dual r) => DualMath.PositivePart(r);
    }

    // It weakens, so that the test of stability has work to do.
    private sealed class Roughness : FrictionLaw
    {
        public override Dual Traction(Dual s, FrictionState state) => 1e-4 * DualMath.Exp(-s);
    }
}
