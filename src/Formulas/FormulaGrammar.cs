using System.Globalization;
using Sprache;

namespace Hemivar.Formulas;

/// <summary>
/// The grammar of formulas. From the loosest binding to the tightest: <c>or</c>, <c>and</c>, <c>not</c>, comparisons,
/// <c>+ -</c>, <c>* /</c>, signs, <c>^</c>. Powers group from the right, and <c>a &lt; b &lt; c</c> means <c>a &lt; b and b &lt;
/// c</c>. No rule tries an operand twice, so parsing takes linear time.
/// </summary>
public static class FormulaGrammar
{
    private static readonly Parser<string> Digits = Parse.Char(char.IsAsciiDigit, "a digit").AtLeastOnce().Text();

    private static readonly Parser<string> Mantissa =
        (from whole in Digits
         from fraction in Parse.Char('.').Then(_ => Digits.Or(Parse.Return(""))).Or(Parse.Return(""))
         select $"{whole}.{fraction}")
        .Or(Parse.Char('.').Then(_ => Digits).Select(fraction => $".{fraction}"));

    private static readonly Parser<string> Exponent =
        from letter in Parse.Chars('e', 'E')
        from sign in Parse.Chars('+', '-').Or(Parse.Return('+'))
        from digits in Digits
        select $"e{sign}{digits}";

    private static readonly Parser<Syntax> Number =
        from mantissa in Mantissa
        from exponent in Exponent.Or(Parse.Return(""))
        select (Syntax)new NumberSyntax(double.Parse(mantissa + exponent, CultureInfo.InvariantCulture));

    private static readonly Parser<string> Word = Parse.Identifier(
        Parse.Char(StartsName, "a name"), Parse.Char(ContinuesName, "a name")).Token();

    private static readonly Parser<Syntax> Inner = Parse.Ref(() => Disjunction!);

    private static readonly Parser<Syntax> NameOrCall =
        from name in Word.Where(word => !IsKeyword(word))
        from term in Inner.XDelimitedBy(Symbol(",")).Contained(Symbol("("), Symbol(")"))
            .Select(arguments => (Syntax)new CallSyntax(name, [.. arguments]))
            .XOr(Parse.Return<Syntax>(new NameSyntax(name)))
        select term;

    private static readonly Parser<Syntax> Atom = Number.Token().Or(NameOrCall).Or(Inner.Contained(Symbol("("), Symbol(")")));

    private static readonly Parser<Syntax> Power =
        from atom in Atom
        from term in Symbol("^").Or(Symbol("**")).Then(_ => Signed!)
            .Select(Syntax (exponent) => Apply(Operation.Power, atom, exponent))
            .Or(Parse.Return(atom))
        select term;

    private static readonly Parser<Syntax> Signed =
        Symbol("-").Then(_ => Signed!).Select(Syntax (operand) => Apply(Operation.Negate, operand))
            .Or(Symbol("+").Then(_ => Signed!)).Or(Power);

    private static readonly Parser<Syntax> Product = Chain(Signed, Symbol("*").Or(Symbol("/")));

    private static readonly Parser<Syntax> Sum = Chain(Product, Symbol("+").Or(Symbol("-")));

    private static readonly Parser<string> Comparer =
        Symbol("<=").Or(Symbol(">=")).Or(Symbol("==")).Or(Symbol("!=")).Or(Symbol("<")).Or(Symbol(">")).Or(Symbol("="));

    private static readonly Parser<Syntax> Comparison =
        from first in Sum
        from links in Links(Sum, Comparer)
        select links.Count == 0
            ? first
            : links.Select((link, index) => Apply(link.Operation, index == 0 ? first : links[index - 1].Operand, link.Operand))
                .Aggregate((left, right) => Apply(Operation.And, left, right));

    private static readonly Parser<Syntax> Negation =
        Keyword("not").Then(_ => Negation!).Select(Syntax (operand) => Apply(Operation.Not, operand)).Or(Comparison);

    private static readonly Parser<Syntax> Conjunction = Chain(Negation, Keyword("and"));

    private static readonly Parser<Syntax> Disjunction = Chain(Conjunction, Keyword("or"));

    /// <summary>The tree of a formula, or null with the index of the first character that could not be read.</summary>
    public static (Syntax? Tree, int Stop) Read(string text)
    {
        var result = Disjunction.TryParse(text);
        return (result.WasSuccessful && result.Remainder.AtEnd ? result.Value : null, result.Remainder.Position);
    }

    public static bool StartsName(char character) => char.IsLetter(character) || character == '_';

    public static bool ContinuesName(char character) => char.IsLetterOrDigit(character) || character == '_';

    public static bool IsKeyword(string word) => word.ToLowerInvariant() is "and" or "or" or "not";

    private static Parser<string> Symbol(string symbol) => Parse.String(symbol).Token().Return(symbol);

    private static Parser<string> Keyword(string keyword) =>
        Word.Where(word => word.Equals(keyword, StringComparison.OrdinalIgnoreCase)).Return(keyword);

    private static Parser<Syntax> Chain(Parser<Syntax> operand, Parser<string> symbol) =>
        from first in operand
        from links in Links(operand, symbol)
        select links.Aggregate(first, Syntax (left, link) => Apply(link.Operation, left, link.Operand));

    // Once an operator has been read its operand must follow, so that a fault is reported where it is.
    private static Parser<List<Link>> Links(Parser<Syntax> operand, Parser<string> symbol) => input =>
    {
        var links = new List<Link>();
        while (symbol(input) is { WasSuccessful: true } sign)
        {
            var next = operand(sign.Remainder);
            if (!next.WasSuccessful)
            {
                return Result.Failure<List<Link>>(next.Remainder, next.Message, next.Expectations);
            }

            links.Add(new(OperationOf(sign.Value), next.Value));
            input = next.Remainder;
        }

        return Result.Success(links, input);
    };

    private static OperatorSyntax Apply(Operation operation, params Syntax[] operands) => new OperatorSyntax(operation, operands);

    private static Operation OperationOf(string symbol) => symbol switch
    {
        "+" => Operation.Add,
        "-" => Operation.Subtract,
        "*" => Operation.Multiply,
        "/" => Operation.Divide,
        "<" => Operation.Less,
        "<=" => Operation.LessOrEqual,
        ">" => Operation.Greater,
        ">=" => Operation.GreaterOrEqual,
        "==" or "=" => Operation.Equal,
        "!=" => Operation.NotEqual,
        "and" => Operation.And,
        _ => Operation.Or,
    };

    private sealed record Link(Operation Operation, Syntax Operand);
}
