using System.ComponentModel.Composition;
using System.Runtime.InteropServices;
using Hemivar.Contracts;
using Hemivar.Host.Tests.Cases;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Hemivar.Host.Tests.Plugins;

/// <summary>A user with a home, a plugin folder and a small case of their own.</summary>
internal sealed class PluginBench : IDisposable
{
    private static readonly MetadataReference[] Framework =
    [
        .. new[] { "System.Private.CoreLib.dll", "System.Runtime.dll" }.Select(name => Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), name))
            .Append(typeof(ExportAttribute).Assembly.Location).Select(path => MetadataReference.CreateFromFile(path)),
    ];

    private readonly CaseFolder cases = new();

    public PluginBench()
    {
        Environment = new() { ["HEMIVAR_HOME"] = Scratch.PathOf("home") };
        Directory.CreateDirectory(Folder);
    }

    public ScratchFolder Scratch => cases.Scratch;

    public Dictionary<string, string> Environment { get; }

    /// <summary>The folder that every run names with --plugins.</summary>
    public string Folder => Scratch.PathOf("plugins");

    /// <summary>The source of a normal law.</summary>
    public static string Spring(string name, string pressure = "100 * Max(r, 0)", string members = "") => $$"""
        [Law("{{name}}", Role.Convex, "a spring")]
        public sealed class Spring{{name.Replace("-", "", StringComparison.Ordinal)}} : NormalLaw
        {
            public override Dual Pressure(Dual r, ContactPoint point) => {{pressure}};
            {{members}}
        }

        """;

    /// <summary>A class library, built against the real Contracts unless one of the references is another.</summary>
    public static byte[] Library(string name, string source, byte[][] references = null, bool withContracts = true)
    {
        var usings = withContracts ? "using Hemivar.Contracts; using static Hemivar.Contracts.DualMath;" : "";
        var compilation = CSharpCompilation.Create(
            name,
            [CSharpSyntaxTree.ParseText(usings + source)],
            [
                .. Framework,
                .. (references ?? []).Select(image => MetadataReference.CreateFromImage(image)),
                .. withContracts ? [MetadataReference.CreateFromFile(typeof(Law).Assembly.Location)] : Array.Empty<MetadataReference>(),
            ],
            new(OutputKind.DynamicallyLinkedLibrary));
        using var image = new MemoryStream();
        var result = compilation.Emit(image);
        Assert.True(result.Success, string.Join('\n', result.Diagnostics));
        return image.ToArray();
    }

    public string Drop(string name, string text) => Scratch.Write(Path.Combine("plugins", name), text);

    public string Drop(string name, byte[] content)
    {
        var path = Drop(name, "");
        File.WriteAllBytes(path, content);
        return path;
    }

    public CommandResult Run(params string[] arguments) => InProcess.Run(Environment, default, [.. arguments, "--plugins", Folder]);

    /// <summary>Writes the case of a block, clamped at one end and pressed onto a floor with these laws, and gives the arguments that solve it.</summary>
    public string[] Case(string laws, string material = "law: linear-elastic, young: 1000, poisson: 0.3") =>
    [
        "solve", "--out", cases.Results, "--no-report", "--json", Scratch.Write("case.yaml", $$"""
            mesh: block.msh
            model: plane-strain
            materials: [{{{material}}}]
            supports: [{group: left}]
            loads: [{group: top, traction: [1, -3]}]
            contact:
              - group: bottom
                laws: [{{laws}}]
            order: 2
            """),
    ];

    public CommandResult Solve(string laws) => Run(Case(laws));

    public void Dispose() => cases.Dispose();
}
