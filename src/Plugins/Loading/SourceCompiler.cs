using System.ComponentModel.Composition;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using Hemivar.Contracts;
using Hemivar.Messages;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Emit;
using Microsoft.CodeAnalysis.Text;

namespace Hemivar.Plugins.Loading;

/// <summary>Compiles one .cs file. No other class touches Roslyn, so it loads only when there is something to compile.</summary>
public static class SourceCompiler
{
    private const int MostErrors = 5;

    private const string ImpliedUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using Hemivar.Contracts;
        global using static Hemivar.Contracts.DualMath;
        """;

    private static readonly string[] Framework =
    [
        "System.Private.CoreLib", "System.Runtime", "System.Collections", "System.Collections.Concurrent",
        "System.Collections.Immutable",
        "System.Console", "System.Linq", "System.Memory", "System.Numerics.Vectors", "System.Runtime.Numerics",
        "System.Threading",
    ];

    private static readonly MetadataReference[] References =
    [
        .. Framework.Select(name => Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), name + ".dll"))
            .Append(typeof(Law).Assembly.Location).Append(typeof(ExportAttribute).Assembly.Location)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    /// <summary>The library with its symbols, or else the first errors.</summary>
    public static (byte[]? Library, List<Mistake> Errors) Compile(byte[] source, string fileName)
    {
        using var reader = new StreamReader(new MemoryStream(source));
        var tree = CSharpSyntaxTree.ParseText(SourceText.From(reader.ReadToEnd(), Encoding.UTF8), path: fileName);
        var options = new CSharpCompilationOptions(
            OutputKind.DynamicallyLinkedLibrary, optimizationLevel: OptimizationLevel.Release, deterministic: true,
            concurrentBuild: false,
            nullableContextOptions: NullableContextOptions.Annotations);
        var compilation = CSharpCompilation.Create(
            "SourcePlugin", [tree, CSharpSyntaxTree.ParseText(ImpliedUsings, encoding: Encoding.UTF8)], References, options);

        // After a slip of syntax, the other errors are mostly its echoes.
        var errors = Describe(tree.GetDiagnostics(), fileName);
        using var library = new MemoryStream();
        if (errors.Count == 0)
        {
            var result = compilation.Emit(library, options: new(debugInformationFormat: DebugInformationFormat.Embedded));
            errors = result.Success
                ? [.. Traps(compilation, tree, fileName).Take(MostErrors)]
                : Describe(result.Diagnostics, fileName);
        }

        return (errors.Count == 0 ? library.ToArray() : null, errors);
    }

    private static List<Mistake> Describe(IEnumerable<Diagnostic> diagnostics, string fileName) =>
    [
        .. diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)
            .OrderBy(diagnostic => diagnostic.Location.SourceSpan.Start).Take(MostErrors)
            .Select(diagnostic =>
                (diagnostic.Id, diagnostic.Location,
                    Text: diagnostic.GetMessage(CultureInfo.InvariantCulture)
                        .Replace("Hemivar.Contracts.", "", StringComparison.Ordinal)))
            .Select(error =>
                new Mistake(
                    Place(error.Location, fileName), $"{error.Text.TrimEnd('.')} ({error.Id}).", Hint(error.Id, error.Text))),
    ];

    private static Messages.Location Place(Microsoft.CodeAnalysis.Location location, string fileName) =>
        location.GetLineSpan().StartLinePosition is var start && location.IsInSource
            ? new(fileName, start.Line + 1, start.Character + 1)
            : new(fileName);

    private static string Hint(string id, string text) => id switch
    {
        "CS0019" when text.Contains("'^'", StringComparison.Ordinal) => "Write a power as Pow(x, n).",
        "CS1503" when text.Contains("from 'Dual'", StringComparison.Ordinal) =>
            "Write Exp(r) rather than Math.Exp(r), and let your own functions take a Dual.",
        "CS0029" or "CS0030" when text.Contains("'Dual' to", StringComparison.Ordinal) =>
            "Declare it as Dual or var, so that it keeps its slope.",
        "CS0103" when Spelling.Nearest(
            text.Split('\'')[1],
            typeof(DualMath).GetMethods().Where(method => method.IsStatic).Select(method => method.Name)) is { } function
            => $"Did you mean {function}?",
        "CS0246" => "A single file can use only .NET and Contracts; for a package, start from 'hemivar plugin new --project'.",
        _ => "",
    };

    // C# reads 2 / 3 as 0 and 10 ^ 3 as 9 without a word, and no test of the hypotheses would notice.
    private static IEnumerable<Mistake> Traps(CSharpCompilation compilation, SyntaxTree tree, string fileName)
    {
        var model = compilation.GetSemanticModel(tree);
        foreach (var operation in tree.GetRoot().DescendantNodes().OfType<BinaryExpressionSyntax>())
        {
            if (operation.Kind() is SyntaxKind.DivideExpression or SyntaxKind.ExclusiveOrExpression
                && model.GetConstantValue(operation.Left).Value is int left
                && model.GetConstantValue(operation.Right).Value is int right
                && model.GetConstantValue(operation).Value is int result)
            {
                var cause = $"In C#, {operation} is {result}.";
                if (operation.Kind() == SyntaxKind.ExclusiveOrExpression)
                {
                    yield return new(
                        Place(operation.GetLocation(), fileName), cause, $"Write a power as Math.Pow({left}, {right}).");
                }
                else if (left % right != 0)
                {
                    yield return new(
                        Place(operation.GetLocation(), fileName), cause, $"Write {left}.0 / {right} for the fraction.");
                }
            }
        }
    }
}
