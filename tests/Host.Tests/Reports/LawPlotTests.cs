using System.Text.RegularExpressions;
using Hemivar.Contracts;
using Hemivar.Host.Tests.Cases;
using Hemivar.Host.Tests.Plots;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Reports.Pages;
using Hemivar.Reports.Plots;
using Hemivar.Solver;
using Hemivar.Solver.Solutions;

namespace Hemivar.Host.Tests.Reports;

/// <summary>Measures, in the pixels of the finished plots, that the computed points lie on the graphs of their laws.</summary>
public sealed class LawPlotTests
{
    private const string Layer = "{law: signorini, gap: 0.003}, {law: normal-table, points: [[0, 0], [0.001, 1.2], [0.002, 1], [0.005, 4]]}";
    private const string Coulomb = "{law: signorini}, {law: coulomb, mu: 0.3}";
    private const string Weakening = "{law: slip-weakening, static: 1.5, kinetic: 1, decay: 300}";

    /// <summary>The rounding of coordinates, and the straightening of curves.</summary>
    private const double Pixels = 0.3;

    public static TheoryData<string, string[]> Cases => new()
    {
        {
            ReportCases.Block(Layer + ", {law: penetration-friction, bound: '900 * max(r, 0)'}", "epsilon: 1e-4"),
            ["signorini + normal-table, ε = 1e-4", "signorini, ε = 1e-4", "normal-table", "penetration-friction", "penetration-friction: the bound"]
        },
        { ReportCases.Block(Layer), ["signorini + normal-table, ε = 0", "signorini, ε = 0", "normal-table"] },
        { ReportCases.Block(Layer, "epsilon: 1e-13"), ["signorini + normal-table, ε = 1e-13", "signorini, ε = 1e-13", "normal-table"] },
        { ReportCases.Block(Coulomb), ["signorini, ε = 0", "coulomb", "coulomb: the bound"] },
        { ReportCases.Block(Coulomb, "epsilon: 1e-5\nsteps: 3", ", quadrature: gauss"), ["signorini, ε = 1e-5", "coulomb", "coulomb: the bound"] },
        { ReportCases.Block("{law: bounded-reaction, bound: 4}, " + Weakening), ["bounded-reaction", "slip-weakening"] },
        {
            ReportCases.Block("{law: bounded-reaction, bound: '2 + x'}, " + Weakening, "steps: 2"),
            ["bounded-reaction", "slip-weakening", "Computed friction stress against the law"]
        },
        { ReportCases.Block("{law: signorini, gap: '0.002 * x^2', exponent: 2}", "epsilon: 1e-7"), ["signorini, ε = 1e-7", "Computed pressure against the law"] },
        {
            ReportCases.Block("{law: bilateral}, {law: tresca, bound: 1}, {law: friction-formula, traction: '0.3 + 200 * s'}"),
            ["bilateral, ε = 0", "tresca + friction-formula", "tresca", "friction-formula"]
        },
        { ReportCases.Block("{law: normal-table, points: [[-0.001, 0], [-0.001, -0.5], [0, 0], [0.002, 2], [0.002, 5], [0.02, 12]]}"), ["normal-table"] },
        { ReportCases.Block(Coulomb, "order: 2").Replace("refine: 3", "refine: 2").Replace("0.3", "0.1"), ["signorini, ε = 0", "coulomb", "coulomb: the bound"] },
        { ReportCases.Cube(Coulomb), ["signorini, ε = 0", "coulomb", "coulomb: the bound"] },
        { ReportCases.Cube("{law: signorini}, {law: orthotropic-friction, along: '0.1 * max(p, 0)', across: '0.3 * max(p, 0)'}"), ["signorini, ε = 0", "orthotropic-friction"] },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_points_of_a_solution_lie_on_the_graphs(string text, string[] titles)
    {
        using var folder = new CaseFolder();
        var section = File.ReadAllText(folder.Report(text)).Split("<h2").Single(part => part.Contains(">Laws</h2>"));

        var drawings = Regex.Matches(section, "<svg.*?</svg>", RegexOptions.Singleline).Select(match => new Drawing(match.Value)).ToList();

        Assert.Equal(titles, drawings.Select(drawing => drawing.Title));
        foreach (var drawing in drawings)
        {
            var markers = drawing.Title.EndsWith("the bound", StringComparison.Ordinal) ? drawing.Markers(PlotStyle.Orange) : drawing.Markers();
            Assert.True(markers.Count >= 3, $"{drawing.Title} has {markers.Count} points.");
            Assert.True(markers.Max(drawing.DistanceTo(PlotStyle.Blue)) < Pixels, $"{drawing.Title}: {markers.Max(drawing.DistanceTo(PlotStyle.Blue))} pixels off.");
        }
    }

    [Theory]
    [InlineData(-2, 0)]
    [InlineData(2, 2)]
    public void Only_friction_rises_from_zero_at_no_slip(double backwards, double start)
    {
        var point = new PlottedPoint(default, 1, 3, slip => slip + (slip < 0 ? backwards : 2), [0]);

        var curve = LawWindow.Around([point], 1, fromZero: true, isSteep: false).Trace(point).FindAll(vertex => !double.IsNaN(vertex.X));

        Assert.Equal(start, curve.Min(vertex => vertex.Y), 1e-9);
    }

    [Fact]
    public void The_points_of_a_wrong_solution_do_not()
    {
        var mesh = StructuredMeshes.Rectangle(CellType.Tri3, 8, 4, width: 2);
        var problem = new Problem(mesh, Model.PlaneStrain)
        {
            Materials = [new(mesh.AllCells(), new Fixed("solid", new Solid()))],
            Supports = [new("top", mesh.NodesWhere(point => point.Y == 1), 0.5, Field.Of((point, _) => -0.1 * point.X - 0.1), null)],
            Contacts = [new("floor", mesh.FacetsWhere(point => point.Y == 0), [new Fixed("soft", new Spring(1)), new Fixed("hard", new Spring(3)), new Fixed("rough", new Rough())])],
        };
        using var simulation = new Simulation(problem);
        var solution = simulation.Solve();

        Assert.Empty(Missed(point => point));
        Assert.Equal(["soft + hard", "soft", "hard", "rough", "rough: the bound"], Missed(point => point with { Pressure = 1.05 * point.Pressure }));
        Assert.Equal(["rough", "rough: the bound"], Missed(point => point with { FrictionTraction = -point.FrictionTraction }));

        IEnumerable<string> Missed(Func<ContactPointResult, ContactPointResult> spoil) =>
            LawPlots.Of(solution, solution.Contacts[0] with { Points = [.. solution.Contacts[0].Points.Select(spoil)] })
                .Select(law => new Drawing(law.Plot.ToSvg()))
                .Where(drawing => drawing.Markers().Max(drawing.DistanceTo(PlotStyle.Blue)) > Pixels).Select(drawing => drawing.Title);
    }

    private sealed class Fixed(string name, Law law) : LawField
    {
        public override string Name => name;

        public override Role Role => law is Material ? Role.Material : Role.Convex;

        public override bool VariesInSpace => false;

        public override bool VariesInTime => false;

        public override Law At(Vector3D position, double time) => law;
    }

    private sealed class Solid : Material
    {
        public override SymmetricTensor Stress(SymmetricTensor strain) => 10 * strain;
    }

    private sealed class Spring(double stiffness) : NormalLaw
    {
        public override Dual Pressure(Dual r, ContactPoint point) => stiffness * DualMath.Max(r, 0);
    }

    private sealed class Rough : FrictionLaw
    {
        public override Dual Traction(Dual s, FrictionState state) => 0.2 * DualMath.Max(state.Pressure, 0);
    }
}
