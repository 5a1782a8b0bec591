using Hemivar.Contracts;
using Hemivar.Messages;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Hemivar.Plugins.Loading;

/// <summary>What an author who knows Python or MATLAB, but not C#, needs to be told.</summary>
internal static class CompilerHints
{
    /// <summary>The remedy for one of the compiler's errors; empty if its own words are enough.</summary>
    public static string For(string id, string text, Compilation compilation) => id switch
    {
        "CS0019" when text.Contains("'^'", StringComparison.Ordinal) => "Write a power as Pow(x, n).",
        "CS1503" when text.Contains("from 'Dual'", StringComparison.Ordinal) =>
            "Write Exp(r) rather than Math.Exp(r), and let your own functions take a Dual.",
        "CS0029" or "CS0030" when text.Contains("'Dual' to", StringComparison.Ordinal) =>
            "Declare it as Dual or var, so that it keeps its slope.",
        "CS0103" when Spelling.Nearest(NameIn(text), Functions()) is { } function => $"Did you mean {function}?",
        "CS0103" or "CS0246" when NamespaceOf(NameIn(text), compilation.GlobalNamespace) is { } space =>
            $"Add the line 'using {space};' at the top of the file.",
        "CS0246" => "A single file can use only .NET and Contracts; for a package, start from 'hemivar plugin new --project'.",
        _ => "",
    };

    /// <summary>
    /// Python's forms in a file that does not compile. The compiler's own words for them speak of pointers and semicolons.
    /// </summary>
    public static IEnumerable<(int Position, string Cause, string Remedy)> ForeignForms(string source)
    {
        var tokens = SyntaxFactory.ParseTokens(source).ToList();
        for (var i = 1; i < tokens.Count; i++)
        {
            var (before, token) = (tokens[i - 1], tokens[i]);
            if (before.IsKind(SyntaxKind.AsteriskToken) && token.IsKind(SyntaxKind.AsteriskToken))
            {
                yield return (before.SpanStart, "C# has no operator '**'.", "Write a power as Pow(x, n): r ** 2 is Pow(r, 2).");
            }

            // The keyword of a statement is followed by a semicolon or a brace before any 'else'.
            if (token.IsKind(SyntaxKind.IfKeyword) && tokens.Skip(i).FirstOrDefault(EndsCondition).IsKind(SyntaxKind.ElseKeyword)
                && before.Text is not (";" or "{" or "}"))
            {
                yield return (token.SpanStart, "C# has no 'a if c else b'.", "Write c ? a : b, as in r > 0 ? k * r : 0.");
            }
        }

        static bool EndsCondition(SyntaxToken token) => token.Text is "else" or ";" or "{" or "}";
    }

    /// <summary>C# reads 2 / 3 as 0 and 10 ^ 3 as 9 without a word, and no test of the hypotheses would notice.</summary>
    public static IEnumerable<(int Position, string Cause, string Remedy)> Traps(Compilation compilation, SyntaxTree tree)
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
                    yield return (operation.SpanStart, cause, $"Write a power as Math.Pow({left}, {right}).");
                }
                else if (left % right != 0)
                {
                    yield return (operation.SpanStart, cause, $"Write {left}.0 / {right} for the fraction.");
                }
            }
        }
    }

    private static string NameIn(string error) => error.Split('\'', '<')[1];

    private static IEnumerable<string> Functions() =>
        typeof(DualMath).GetMethods().Where(method => method.IsStatic).Select(method => method.Name);

    private static string? NamespaceOf(string type, INamespaceSymbol space) =>
        !space.IsGlobalNamespace && space.GetTypeMembers(type).Any(found => found.DeclaredAccessibility == Accessibility.Public)
            ? space.ToDisplayString()
            : space.GetNamespaceMembers().Select(inner => NamespaceOf(type, inner)).FirstOrDefault(name => name is not null);
}
