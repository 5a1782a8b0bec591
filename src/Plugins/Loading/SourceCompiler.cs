using System.ComponentModel.Composition;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using Hemivar.Contracts;
using Hemivar.Messages;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;
using Microsoft.CodeAnalysis.Text;

namespace Hemivar.Plugins.Loading;

/// <summary>Compiles one .cs file. Only this class and its hints touch Roslyn, so it loads only when it is needed.</summary>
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

    // All of .NET. The files are mapped, and only what a plugin names is read.
    private static readonly MetadataReference[] References =
    [
        .. Directory.GetFiles(RuntimeEnvironment.GetRuntimeDirectory(), "System.*.dll")
            .Where(path => !path.EndsWith(".Native.dll", StringComparison.Ordinal))
            .Union([typeof(Law).Assembly.Location, typeof(ExportAttribute).Assembly.Location])
            .Order(StringComparer.Ordinal)
            .Select(path => AssemblyMetadata.CreateFromFile(path).GetReference()),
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
        using var library = new MemoryStream();
        var errors = ErrorsAmong(tree.GetDiagnostics());
        if (errors.Count == 0)
        {
            var emitted = compilation.Emit(library, options: new(debugInformationFormat: DebugInformationFormat.Embedded));
            errors = ErrorsAmong(emitted.Diagnostics);
        }

        var found = errors.Count == 0 ? CompilerHints.Traps(compilation, tree) : CompilerHints.ForeignForms($"{tree.GetText()}");
        var mistakes = found.Select(hint => new Mistake(PlaceOf(hint.Position), hint.Cause, hint.Remedy)).ToList();
        mistakes = [.. (mistakes.Count > 0 ? mistakes : errors.Select(Describe)).Take(MostErrors)];
        return (mistakes.Count == 0 ? library.ToArray() : null, mistakes);

        Mistake Describe(Diagnostic error)
        {
            var text = error.GetMessage(CultureInfo.InvariantCulture).Replace("Hemivar.Contracts.", "", StringComparison.Ordinal);
            var place = error.Location.SourceTree == tree ? PlaceOf(error.Location.SourceSpan.Start) : new(fileName);
            return new(place, $"{text.TrimEnd('.')} ({error.Id}).", CompilerHints.For(error.Id, text, compilation));
        }

        Messages.Location PlaceOf(int position)
        {
            var start = tree.GetText().Lines.GetLinePosition(position);
            return new(fileName, start.Line + 1, start.Character + 1);
        }
    }

    private static List<Diagnostic> ErrorsAmong(IEnumerable<Diagnostic> diagnostics) =>
    [
        .. diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)
            .OrderBy(diagnostic => diagnostic.Location.SourceSpan.Start),
    ];
}
