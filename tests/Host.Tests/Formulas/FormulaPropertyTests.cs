using System.Globalization;
using Hemivar.Contracts;
using Hemivar.Formulas;
using Hemivar.Messages;

namespace Hemivar.Host.Tests.Formulas;

/// <summary>Random trees are printed with the fewest brackets, and must come back as the function that was built beside them.</summary>
public class FormulaPropertyTests
{
    private enum Binding
    {
        Or, And, Not, Comparison, Sum, Product, Sign, Power, Atom,
    }

    [Fact]
    public void A_printed_tree_evaluates_as_the_tree()
    {
        var (random, compared) = (new Random(1), 0);
        for (var trial = 0; trial < 2000; trial++)
        {
            var sample = Grow(random, 5, smooth: false);
            var x = 4 * random.NextDouble() - 2;
            if (sample.At(x) is var expected && double.IsFinite(expected))
            {
                var field = FormulaScope.Empty.Parse(sample.Text, Variables.X).ToField();
                Assert.True(expected == field.At(new(x, 0, 0), 0), $"{sample.Text} at {x}");
                Assert.True(expected == field.Along(DualVector.Along(new(x, 0, 0), new(1, 0, 0)), 0).Value, $"{sample.Text} at {x}, as a dual");
                compared++;
            }
        }

        Assert.InRange(compared, 1000, 2000);
    }

    [Fact]
    public void Slopes_and_curvatures_agree_with_differences()
    {
        const double Step = 1e-4;
        var random = new Random(2);
        for (var trial = 0; trial < 500; trial++)
        {
            var sample = Grow(random, 3, smooth: true);
            var x = 2 * random.NextDouble() - 1;
            var dual = FormulaScope.Empty.Parse(sample.Text, Variables.X).ToField().Along(DualVector.Along(new(x, 0, 0), new(1, 0, 0)), 0);
            var (below, here, above) = (sample.At(x - Step), sample.At(x), sample.At(x + Step));
            var tolerance = 1e-5 * (1 + Math.Abs(here) + Math.Abs(dual.Slope) + Math.Abs(dual.Curvature));
            Assert.Equal((above - below) / (2 * Step), dual.Slope, tolerance);
            Assert.Equal((above - 2 * here + below) / (Step * Step), dual.Curvature, tolerance);
        }
    }

    [Fact]
    public void A_mutated_formula_is_read_or_clearly_refused()
    {
        var (random, refused) = (new Random(3), 0);
        for (var trial = 0; trial < 2000; trial++)
        {
            var text = Mutations.Apply(Grow(random, 3, smooth: false).Text, random);
            try
            {
                Assert.True(double.IsFinite(FormulaScope.Empty.Parse(text, Variables.X).At(new(0.7, 0, 0), 0)), text);
            }
            catch (InputException exception)
            {
                Assert.NotEmpty(exception.Mistakes.Single().Remedy);
                refused++;
            }
        }

        Assert.InRange(refused, 500, 1900);
    }

    private static Sample Grow(Random random, int depth, bool smooth)
    {
        if (depth == 0 || random.Next(8) == 0)
        {
            var number = random.Next(25) / 8.0;
            return random.Next(2) == 0
                ? new("x", Binding.Atom, x => x)
                : new(number.ToString(random.GetItems(["R", "E4", "0.000", "0.0000e+0"], 1)[0], CultureInfo.InvariantCulture), Binding.Atom, _ => number);
        }

        var (a, b) = (Grow(random, depth - 1, smooth), Grow(random, depth - 1, smooth));
        var space = random.Next(2) == 0 ? "" : " ";

        // Anything with an operand that is not finite counts as undefined, and is not compared.
        Func<double, double> Both(Func<double, double, double> function) =>
            x => (a.At(x), b.At(x)) is var (u, v) && double.IsFinite(u) && double.IsFinite(v) ? function(u, v) : double.NaN;
        Sample Infix(string symbol, Binding binding, Func<double, double, double> function) =>
            new($"{a.Within(binding == Binding.Comparison ? binding + 1 : binding)}{space}{symbol}{space}{b.Within(binding + 1)}", binding, Both(function));
        Sample Call(string name, Func<double, double> function) => new($"{name}{space}({a.Text})", Binding.Atom, Both((u, _) => function(u)));
        Sample Call2(string name, Func<double, double, double> function) => new($"{name}({a.Text},{space}{b.Text})", Binding.Atom, Both(function));

        return random.Next(smooth ? 8 : 25) switch
        {
            0 => Infix("+", Binding.Sum, (u, v) => u + v),
            1 => Infix("-", Binding.Sum, (u, v) => u - v),
            2 => Infix("*", Binding.Product, (u, v) => u * v),
            3 => new($"-{space}{a.Within(Binding.Sign)}", Binding.Sign, Both((u, _) => -u)),
            4 => Call("sin", Math.Sin),
            5 => Call("cos", Math.Cos),
            6 => Call("tanh", Math.Tanh),
            7 => new($"{a.Within(Binding.Product)} / (1 + {b.Within(Binding.Atom)}^2)", Binding.Product, Both((u, v) => u / (1 + v * v))),
            8 => Infix("/", Binding.Product, (u, v) => u / v),
            9 => new($"{a.Within(Binding.Atom)}{space}^{space}{b.Within(Binding.Sign)}", Binding.Power, Both((u, v) => v == 2 ? u * u : Math.Pow(u, v))),
            10 => Infix("<", Binding.Comparison, (u, v) => u < v ? 1 : 0),
            11 => Infix(">=", Binding.Comparison, (u, v) => u >= v ? 1 : 0),
            12 => Infix("!=", Binding.Comparison, (u, v) => u != v ? 1 : 0),
            13 => Infix(" and ", Binding.And, (u, v) => u != 0 && v != 0 ? 1 : 0),
            14 => Infix(" or ", Binding.Or, (u, v) => u != 0 || v != 0 ? 1 : 0),
            15 => new($"not {a.Within(Binding.Not)}", Binding.Not, Both((u, _) => u == 0 ? 1 : 0)),
            16 => new($"if({a.Text}, {b.Text}, pi)", Binding.Atom, Both((u, v) => u != 0 ? v : Math.PI)),
            17 => Call2("min", Math.Min),
            18 => Call2("max", Math.Max),
            19 => Call("abs", Math.Abs),
            20 => Call("exp", Math.Exp),
            21 => Call("sqrt", Math.Sqrt),
            22 => Call("log", Math.Log),
            23 => Call("tan", Math.Tan),
            _ => Call("sign", u => Math.Sign(u)),
        };
    }

    private sealed record Sample(string Text, Binding Binding, Func<double, double> At)
    {
        public string Within(Binding needed) => Binding >= needed ? Text : $"({Text})";
    }
}
