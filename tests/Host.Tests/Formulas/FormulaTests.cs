using Hemivar.Contracts;
using Hemivar.Formulas;
using Hemivar.Messages;

namespace Hemivar.Host.Tests.Formulas;

public class FormulaTests
{
    private static Expression Parse(string text) => FormulaScope.Empty.Parse(text, Variables.SpaceAndTime, new("case.yaml", 7));

    [Theory]
    [InlineData("1e3", 1000)]
    [InlineData("1E+3 * x", 2000)]
    [InlineData(".5 * x", 1)]
    [InlineData("5. * x", 10)]
    [InlineData("1.e-1*x", 0.2)]
    [InlineData("-x^2", -4)]
    [InlineData("-2^2", -4)]
    [InlineData("x^-1", 0.5)]
    [InlineData("x**3", 8)]
    [InlineData("2^y^x", 512)]
    [InlineData("12 / x / y", 2)]
    [InlineData("1 - x - y", -4)]
    [InlineData("x - -y", 5)]
    [InlineData("\u2212x", -2)]
    [InlineData("x + y * z", 17)]
    [InlineData("x * t", 1)]
    [InlineData("1 < x < 1.5", 0)]
    [InlineData("1 < x <= 2", 1)]
    [InlineData("x == 2 and y != 2", 1)]
    [InlineData("1 or 0 and 0", 1)]
    [InlineData("not x > 3", 1)]
    [InlineData("NOT(x) OR -3", 1)]
    [InlineData("if(x - 2, 10, 20)", 20)]
    [InlineData("if(x < 0, sqrt(-x), 7)", 7)]
    [InlineData("x < 0 and log(-x) > 1", 0)]
    [InlineData("Max(x,y) + min( x , y ) + abs(-1) + sign(-x)", 5)]
    [InlineData("atan2(x, 0) / pi", 0.5)]
    [InlineData("log(exp(x)) + cos(0) + sin(0) + tan(0) + tanh(0)", 3)]
    public void A_formula_has_its_value(string text, double expected) => Assert.Equal(expected, Parse(text).At(new(2, 3, 5), 0.5), 1e-14);

    [Theory]
    [InlineData("0,5", "decimal comma")]
    [InlineData("2 * x + 0,5", "decimal comma")]
    [InlineData("2 * (x + 0,5)", "decimal comma")]
    [InlineData("max(x, 0,5)", "decimal comma")]
    [InlineData("2x", "operator is missing")]
    [InlineData("210 GPa", "without units")]
    [InlineData("1 000", "operator is missing")]
    [InlineData("(x + 1", "not closed")]
    [InlineData("x + 1)", "has no '('")]
    [InlineData("x +", "ends too early")]
    [InlineData("", "empty")]
    [InlineData("x > 0 && y > 0", "and, or, not")]
    [InlineData("\u201cx\u201d", "straight quotes")]
    [InlineData("sine(x)", "Did you mean 'sin'?")]
    [InlineData("ln(x)", "is log")]
    [InlineData("X", "Did you mean 'x'?")]
    [InlineData("atan2(x)", "takes 2 arguments")]
    [InlineData("r", "r has no value here")]
    [InlineData("sqrt(-1)", "gives NaN")]
    [InlineData("sqrt(-1) > 0", "gives NaN")]
    [InlineData("max(0, 0/0)", "gives NaN")]
    [InlineData("(0/0)^0", "gives NaN")]
    [InlineData("1e999", "gives infinity")]
    [InlineData("NaN", "not defined")]
    public void A_faulty_formula_is_explained(string text, string phrase)
    {
        var message = Assert.Throws<InputException>(() => Parse(text)).Message;
        Assert.StartsWith("case.yaml:7: ", message);
        Assert.Contains(phrase, message);
    }

    [Fact]
    public void NaN_at_a_point_names_the_line_and_the_point() => Assert.StartsWith(
        "case.yaml:7: The formula 'sqrt(y - t)' gives NaN at y = 0.25, t = 1.",
        Assert.Throws<InputException>(() => Parse("sqrt(y - t)").ToField().At(new(0, 0.25, 0), 1)).Message);

    [Fact]
    public void A_law_gets_its_variables_in_its_own_order_with_exact_derivatives()
    {
        var formula = FormulaScope.Empty.Parse("x * s^3 + t * r", Variables.All).ToFormula(VariableNames.SlotsOf("s r"), new(new(2, 0, 0), 10));
        var result = formula.Evaluate(Dual.Variable(3), 5);
        Assert.Equal((104.0, 54.0, 36.0), (result.Value, result.Slope, result.Curvature));
    }

    [Fact]
    public void NaN_in_a_law_s_formula_is_the_user_s_mistake() => Assert.Throws<ParameterException>(
        () => FormulaScope.Empty.Parse("sqrt(r)", Variables.All).ToFormula(VariableNames.SlotsOf("r"), new(default, 1)).Evaluate(-1));

    [Fact]
    public void Evaluating_allocates_nothing()
    {
        var expression = FormulaScope.Empty.Parse("if(x > 0 and y < 9, x^1.5 * sin(t), max(y, 2))", Variables.All);
        var (field, formula) = (expression.ToField(), expression.ToFormula(VariableNames.SlotsOf("r"), new(new(1, 2, 0), 1)));
        double Evaluate() => field.At(new(1, 2, 0), 1) + field.Gradient(new(1, 2, 0), 1).X + formula.Evaluate(0.5).Value;
        Evaluate();
        var before = GC.GetAllocatedBytesForCurrentThread();
        Evaluate();
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Theory]
    [InlineData("(", ")")]
    [InlineData("if(x>0,1,", ")")]
    [InlineData("1*sin(", ")")]
    [InlineData("-", "")]
    [InlineData("not ", "")]
    [InlineData("not -", "")]
    [InlineData("x^", "")]
    [InlineData("x**-", "")]
    [InlineData("x^1e-0^", "")]
    [InlineData("x+", "")]
    [InlineData("x<", "")]
    [InlineData("(0<", "<1)")]
    public void Any_depth_is_evaluated_or_refused_within_the_smallest_stack(string before, string after)
    {
        foreach (var depth in new[] { 8, 31, FormulaReader.MostDepth - 1, FormulaScope.MostChained - 1, 1000, 3000, 100_000 })
        {
            var text = string.Concat(Enumerable.Repeat(before, depth)) + "x" + string.Concat(Enumerable.Repeat(after, depth));
            Exception thrown = null;
            var thread = new Thread(() => thrown = Record.Exception(() => Parse(text).ToField().Gradient(new(1, 0, 0), 1)), maxStackSize: 1 << 20);
            thread.Start();
            thread.Join();
            Assert.True(thrown is null ? depth < 1000 : thrown is InputException, $"{depth}: {thrown}");
        }
    }
}
