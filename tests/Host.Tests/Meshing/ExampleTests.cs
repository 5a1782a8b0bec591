using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Hemivar.Host.Tests.Meshing;

/// <summary>Writes out the bundled examples, and solves each when it is first asked for.</summary>
public sealed class SolvedExamples : IDisposable
{
    private readonly Dictionary<string, JsonNode> summaries = [];

    public SolvedExamples() => InProcess.Run("examples", "--out", Folder.Root).Succeeds();

    internal ScratchFolder Folder { get; } = new();

    public string CaseOf(string name) => Folder.PathOf("examples", name + ".yaml");

    public JsonNode Summary(string name) => summaries.GetValueOrDefault(name)
        ?? (summaries[name] = InProcess.Run("solve", CaseOf(name), "--out", Folder.PathOf(name), "--no-report", "--json").Succeeds().Json);

    public string Result(string name, string file) => Folder.PathOf(name, Summary(name)["files"].AsArray().GetValues<string>().Single(written => written == file));

    public void Dispose() => Folder.Dispose();
}

public class ExampleTests(SolvedExamples examples) : IClassFixture<SolvedExamples>
{
    private const double Modulus = 1000 / (1 - 0.3 * 0.3);

    public static TheoryData<string> Names => [.. Directory.GetFiles(Repository.PathOf("examples"), "*.yaml").Select(Path.GetFileNameWithoutExtension).Order()];

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_example_is_in_balance_and_gives_the_forces_that_its_heading_states(string name)
    {
        var summary = examples.Summary(name);
        var parts = summary["supports"].AsArray().Concat(summary["contact"].AsArray()).ToList();
        var largest = parts.Select(part => part["force"]).Append(summary["load_force"])
            .SelectMany(force => force.AsArray().GetValues<double>()).Max(Math.Abs);

        // A force between two surfaces of the mesh has its opposite there too.
        var forces = parts.Where(part => part["against"] is null).Select(part => part["force"]).Append(summary["load_force"]);
        for (var axis = 0; axis < (int)summary["dimension"]; axis++)
        {
            Assert.Equal(0, forces.Sum(force => (double)force[axis]), 1e-8 * largest);
        }

        // An example has a doubt only if its heading names it.
        var text = File.ReadAllText(examples.CaseOf(name));
        Assert.All(summary["doubts"].AsArray(), doubt => Assert.Contains((string)doubt["kind"], text));
        Assert.Contains($"hemivar solve examples/{name}.yaml", text);
        foreach (Match stated in Regex.Matches(text, @"force on (\w+): \((.*)\)"))
        {
            var force = summary["contact"].AsArray().Single(part => (string)part["group"] == stated.Groups[1].Value)["force"];
            Assert.All(stated.Groups[2].Value.Split(", "), (number, axis) =>
                Assert.Equal(double.Parse(number, CultureInfo.InvariantCulture), (double)force[axis], 0.5 * Math.Pow(10, -number.Split('.')[1].Length)));
        }
    }

    [Theory]
    [InlineData("p1-2d")]
    [InlineData("p1-3d")]
    [InlineData("p2-2d")]
    [InlineData("p2-3d")]
    [InlineData("hemivariational")]
    public void The_smallness_condition_holds_with_a_margin(string name)
    {
        var smallness = InProcess.Run("check", examples.CaseOf(name), "--json").Succeeds().Json["smallness"];
        Assert.InRange((double)smallness["left"] / (double)smallness["right"], 0.1, 0.8);
    }

    [Theory]
    [InlineData("p1-2d")]
    [InlineData("p1-3d")]
    public void In_P1_the_base_opens_and_closes_and_the_piston_holds_yields_sticks_and_slips(string name)
    {
        var points = Points(name);
        var piston = points.FindAll(point => point.X > 1.01);

        Assert.Contains(points, point => point is { X: < 0.99, R: < -1e-5, P: 0 });
        Assert.Contains(points, point => point is { X: < 0.99, P: > 1 } && Math.Abs(point.R - 1e-5 * point.P) < 1e-12);
        Assert.Contains(piston, point => point is { P: > 1 and < 11, R: > -1e-12 and < 1e-12 });
        Assert.Contains(piston, point => point is { R: > 1e-3, P: > 12 - 1e-9 and < 12 + 1e-9 });
        Assert.Contains(piston, point => point is { Slip: < 1e-12, Friction: < 2.5 });
        Assert.Contains(piston, point => point is { Slip: > 1e-4, Friction: > 2.5 and < 2.999 });
    }

    [Theory]
    [InlineData("p2-2d", 150)]
    [InlineData("p2-3d", 90)]
    public void In_P2_every_branch_of_the_layer_is_in_use_with_stick_and_slip(string name, double frictionSlope)
    {
        var points = Points(name);

        Assert.Contains(points, point => point is { R: < -1e-4, P: 0, Friction: 0 });
        Assert.Contains(points, point => point is { R: > 1e-4 and < 0.003 } && Math.Abs(point.P - point.R / 0.0015) < 1e-8);
        Assert.Contains(points, point => point is { R: > 0.003 and < 0.007, P: > 1.8 and < 2 });
        Assert.Contains(points, point => point is { R: > 0.007 and < 0.01, P: > 2 and < 3.12 });
        Assert.Contains(points, point => point is { R: > 0.01, P: > 4 });
        Assert.Contains(points, point => point is { R: > 0.003, Slip: < 1e-12 } && point.Friction < frictionSlope * point.R);
        Assert.Contains(points, point => point is { R: > 0.003, Slip: > 1e-5 } && Math.Abs(point.Friction - frictionSlope * point.R) < 1e-8);
    }

    [Fact]
    public void The_Hertz_examples_match_the_closed_forms_within_one_percent()
    {
        var (halfWidth, radius) = (Math.Sqrt(8 / (Math.PI * Modulus)), Math.Cbrt(3 * Math.PI * 0.05 / (4 * Modulus)));
        foreach (var (name, a, peak) in new[] { ("hertz", halfWidth, 4 / (Math.PI * halfWidth)), ("hertz-sphere", radius, 3 * 0.05 / (2 * radius * radius)) })
        {
            var points = Points(name);
            Assert.All(points.Where(point => point.X < 0.9 * a), point => Assert.Equal(peak * Math.Sqrt(1 - point.X * point.X / (a * a)), point.P, 0.01 * peak));
            Assert.InRange(a, 0.99 * points.Where(point => point.P > 0).Max(point => point.X), 1.01 * points.Where(point => point.P == 0).Min(point => point.X));
        }
    }

    [Fact]
    public void The_examples_with_two_surfaces_match_their_closed_forms_and_raise_no_doubt()
    {
        var (fit, laminate) = (examples.Summary("press-fit"), examples.Summary("laminate"));
        var modulus = 1 / ((1 - 0.3 * 0.3) / 210000 + (1 - 0.34 * 0.34) / 110000);
        var halfWidth = Math.Sqrt(4 * 600 * 6 / (Math.PI * modulus));
        var peak = 2 * 600 / (Math.PI * halfWidth);

        Assert.Equal(0.01196, (double)fit["probes"]["outside"]["displacement"][0], 5e-6);
        Assert.All(Points("press-fit"), point => Assert.Equal(31.39, point.P, 0.01 * 31.39));
        Assert.All(Points("hertz-pair").Where(point => point.X < 0.9 * halfWidth), point =>
            Assert.Equal(peak * Math.Sqrt(1 - Math.Pow(point.X / halfWidth, 2)), point.P, 0.01 * peak));
        Assert.All([(8, 2.772), (12, 2.264), (14, 2.264 / 2)], stated =>
            Assert.Equal(stated.Item2, (double)laminate["steps"][stated.Item1 - 1]["supports"][0]["force"][1], 0.02 * stated.Item2));
        Assert.All(["press-fit", "hertz-pair", "laminate"], name => Assert.Empty(examples.Summary(name)["warnings"].AsArray()));
    }

    [Fact]
    public void The_variational_example_opens_sinks_to_the_base_sticks_and_slips()
    {
        var points = Points("variational");

        Assert.All(points, point => Assert.Equal((point.X < 0.35, point.X > 1.3, point.X is > 0.99 and < 1.76), (point.R < 0, point.R > 0.006 - 1e-12, point.Slip < 1e-12)));
    }

    [Fact]
    public void The_hemivariational_example_has_its_bond_closed_stretched_and_fading()
    {
        var points = Points("hemivariational");

        Assert.All(points, point => Assert.Equal((point.X < 0.45, point.X < 0.6, point.X > 1.05), (point.Slip < 1e-12, point.R > -1e-12, point.R < -0.003)));
        Assert.Equal(-180 * 0.003 / Math.E, points.Min(point => point.P), 0.005);
    }

    [Fact]
    public void The_load_cycle_leaves_residual_slip()
    {
        var toe = examples.Summary("load-cycle")["steps"].AsArray().Select(step => (double)step["probes"]["toe"]["displacement"][0]).ToList();

        Assert.Equal(0.00023, toe[4], 5e-6);
        Assert.Equal(0.00041, toe[14], 5e-6);
        Assert.All(Points("load-cycle").Where(point => Math.Abs(point.X - 1) < 0.5), point => Assert.Equal(0, point.Slip, 1e-12));
    }

    [Fact]
    public void The_delaminating_strip_is_linear_at_first_and_ends_on_every_tooth()
    {
        var tip = examples.Summary("delamination")["steps"].AsArray().Select(step => (double)step["probes"]["tip"]["displacement"][1]).ToList();
        var points = Points("delamination");

        Assert.Equal(12 * tip[0], tip[11], 1e-9);
        Assert.Equal(1.30, tip[^1], 0.005);
        Assert.All(points.Where(point => point.X > 0), point => Assert.Equal(point.X > 31, point.P == 0));
        Assert.All([(0, 0.05), (0.05, 0.15), (0.15, 0.3)], tooth => Assert.Contains(points, point => -point.R > tooth.Item1 && -point.R < tooth.Item2 && point.P < -0.3));
    }

    [Fact]
    public void ParaView_warps_both_files_of_a_2D_and_a_3D_example_by_their_displacement()
    {
        var pvpython = OutsideProgram.Require("pvpython");
        var script = examples.Folder.Write("warp.py", """
            import json, sys
            from paraview import servermanager, simple
            from vtkmodules.util.numpy_support import vtk_to_numpy

            warped = []
            for path in sys.argv[1:]:
                reader = simple.OpenDataFile(path)
                reader.UpdatePipeline()  # Apply; the filter then chooses its vector by itself
                warped.append(servermanager.Fetch(simple.WarpByVector(Input=reader)))
            print(json.dumps([vtk_to_numpy(grid.GetPoints().GetData()).ravel().tolist() for grid in warped]))
            """);
        string[] files = [.. from name in new[] { "p2-2d", "p1-3d" } from file in new[] { "result.vtu", "contact.vtu" } select examples.Result(name, file)];
        var warped = CommandResult.Of(new ProcessStartInfo(pvpython, [script, .. files])).Succeeds().Json;

        Assert.All(files.Select(path => new VtuFile(path)), (file, index) =>
            Assert.Equal(file.Numbers("Points").Zip(file.Numbers("displacement"), (x, u) => x + u), warped[index].AsArray().GetValues<double>()));
    }

    private List<ContactVertex> Points(string name)
    {
        var file = new VtuFile(examples.Result(name, "contact.vtu"));
        var (r, p, friction, slip) = (file.Numbers("penetration"), file.Numbers("pressure"), file.Vectors("friction_traction"), file.Vectors("slip"));
        return [.. file.Vectors("Points").Select((at, index) => new ContactVertex(at.X, r[index], p[index], friction[index].Length, slip[index].Length))];
    }

    private sealed record ContactVertex(double X, double R, double P, double Friction, double Slip);
}
