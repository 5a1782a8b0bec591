using Hemivar.Host.Tests.Cases;
using Microsoft.VisualBasic.FileIO;

namespace Hemivar.Host.Tests.Sweeps;

/// <summary>A case to sweep: a block on a frictionless floor under uniform pressure, whose answer is known.</summary>
internal sealed class SweepFolder : IDisposable
{
    public const string Case = """
        mesh: block.msh
        model: plane-stress
        parameters: {load: 1, nu: 0.25, count: 1}
        materials: [{law: linear-elastic, young: 1000, poisson: nu}]
        supports: [{group: left, ux: 0}]
        loads: [{group: top, pressure: load}]
        contact: [{group: bottom, laws: [{law: signorini}]}]
        probes: {tip: [2, 1]}

        """;

    public SweepFolder()
    {
        Scratch.Write("block.msh", CaseFolder.Block());
        Scratch.Write("case.yaml", Case);
    }

    public ScratchFolder Scratch { get; } = new();

    /// <summary>Its name is one that a careless shell script or sbatch would trip over.</summary>
    public string Results => Scratch.PathOf("it's 100%j $HOME ε");

    public Dictionary<string, string> Environment { get; init; } = [];

    public CommandResult Sweep(params string[] options) => Sweep(default, options);

    public CommandResult Sweep(CancellationToken cancellation, params string[] options) => InProcess.Run(Environment, cancellation, Arguments(options));

    public string[] Arguments(params string[] options) => ["sweep", Scratch.PathOf("case.yaml"), "--out", Results, .. options];

    /// <summary>The rows of sweep.csv, read by another parser than ours.</summary>
    public List<Dictionary<string, string>> Rows()
    {
        using var parser = new TextFieldParser(Path.Combine(Results, "sweep.csv")) { Delimiters = [","] };
        var (header, rows) = (parser.ReadFields(), new List<Dictionary<string, string>>());
        while (parser.ReadFields() is { } cells)
        {
            Assert.Equal(header.Length, cells.Length);
            rows.Add(header.Zip(cells).ToDictionary());
        }

        return rows;
    }

    public void Dispose() => Scratch.Dispose();
}
