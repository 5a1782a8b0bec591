using System.Reflection;

namespace Hemivar.Mechanics.Tests;

/// <summary>Short ways to state a problem.</summary>
internal static class Make
{
    public static LawField Everywhere(Law law) => new TestLaw((_, _) => law, inSpace: false, inTime: false);

    public static LawField Varying(Func<Vector3D, double, Law> law, bool inTime = false) => new TestLaw(law, inSpace: true, inTime);

    public static Formula FormulaOf(Func<Dual, Dual> function) => new TestFormula((first, _, _) => function(first));

    public static Formula FormulaOf(Func<Dual, Dual, Dual, Dual> function) => new TestFormula(function);

    public static LinearElastic Elastic(double young = 1000, double poisson = 0.3) => new() { Young = young, Poisson = poisson };

    public static NormalTable Table(params double[] pairs) => new() { Points = [.. pairs.Chunk(2)] };

    public static Problem Body(Mesh mesh, Material material = null, Model? model = null) =>
        new(mesh, model ?? (mesh.Dimension == 2 ? Model.PlaneStrain : Model.Solid)) { Materials = [new(mesh.AllCells(), Everywhere(material ?? Elastic()))] };

    public static Support Clamp(this Mesh mesh, string group) => new(group, mesh.NodesOn(group), 0, 0, 0);

    public static Support Roller(this Mesh mesh, string group, int axis) =>
        new(group, mesh.NodesOn(group), axis == 0 ? 0 : null, axis == 1 ? 0 : null, axis == 2 ? 0 : null);

    public static ContactGroup Contact(this Mesh mesh, string group, params Law[] laws) => new(group, mesh.FacetsOn(group), [.. laws.Select(Everywhere)]);

    /// <summary>A vector given along x, sideways and upward. Up is y in 2D, where the sideways part is dropped, and z in 3D.</summary>
    public static VectorField Vector(this Mesh mesh, Field along, Field sideways, Field up) => mesh.Dimension == 2 ? new(along, up, 0) : new(along, sideways, up);

    public static PlaneObstacle Floor(this Mesh mesh, double level = 0) => new(mesh.Vector(0, 0, level), mesh.Vector(0, 0, 1));

    public static Solution Attempt(this Problem problem, Action<Solution> onStep = null)
    {
        using var simulation = new Simulation(problem);
        return simulation.Solve(onStep: onStep);
    }

    public static Solution Solve(this Problem problem, Action<Solution> onStep = null)
    {
        var solution = problem.Attempt(onStep);
        Assert.True(solution.Converged, $"{solution.Failure} ({solution.History.Count} iterations)");
        Assert.InRange(solution.Residual, 0, 1e-9);
        return solution;
    }

    public static void AssertNear(double expected, double actual, double relative) =>
        Assert.True(Math.Abs(actual - expected) <= relative * Math.Abs(expected), $"{actual} differs from {expected} by {actual / expected - 1:G3}.");

    private sealed class TestLaw(Func<Vector3D, double, Law> make, bool inSpace, bool inTime) : LawField
    {
        private readonly Law sample = Prepared(make(new(0.5, 0.5, 0.5), 1));

        public override string Name => sample.GetType().GetCustomAttribute<LawAttribute>()?.Name ?? sample.GetType().Name;

        public override Role Role => sample.GetType().GetCustomAttribute<LawAttribute>()?.Role ?? Role.Potential;

        public override bool VariesInSpace => inSpace;

        public override bool VariesInTime => inTime;

        public override IReadOnlyList<StateDeclaration> States => StateDeclaration.Of(sample.GetType());

        public override Law At(Vector3D position, double time) => inSpace ? Prepared(make(position, time)) : sample;

        private static Law Prepared(Law law)
        {
            law.Prepare();
            return law;
        }
    }

    private sealed class TestFormula(Func<Dual, Dual, Dual, Dual> function) : Formula
    {
        public override Dual Evaluate(params ReadOnlySpan<Dual> variables) =>
            function(variables[0], variables.Length > 1 ? variables[1] : 0, variables.Length > 2 ? variables[2] : 0);
    }
}
