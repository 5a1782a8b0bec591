using System.Runtime.CompilerServices;
using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Formulas;

/// <summary>
/// A node of a formula's tree, with its names resolved and its constant parts folded. Evaluating allocates nothing.
/// NaN is never lost: a comparison or a condition of NaN is NaN. Only the branch that <c>if</c>, <c>and</c> or <c>or</c> takes is
/// evaluated.
/// </summary>
public sealed class Term
{
    private readonly Operation operation;
    private readonly double constant;
    private readonly int slot;
    private readonly Term first = null!;
    private readonly Term second = null!;
    private readonly Term third = null!;
    private StepClock clock = null!;

    private Term(double value) => constant = value;

    private Term(int variable) => (operation, slot, Uses) = (Operation.Variable, variable, (Variables)(1 << variable));

    private Term(Operation operation, ReadOnlySpan<Term> operands)
    {
        this.operation = operation;
        (first, second, third) = (operands[0], operands[Math.Min(1, operands.Length - 1)], operands[^1]);
        foreach (var operand in operands)
        {
            Uses |= operand.Uses;
            Size += operand.Size;
            Height = Math.Max(Height, operand.Height + 1);
        }
    }

    public Variables Uses { get; }

    /// <summary>The number of nodes, counting a shared one each time it is used.</summary>
    public int Size { get; } = 1;

    /// <summary>The number of operations on the longest path to a leaf, which is how deep evaluation recurses.</summary>
    public int Height { get; }

    public static Term Constant(double value) => new(value);

    public static Term Variable(int slot) => new(slot);

    /// <summary>dt, which the clock gives as a function of t.</summary>
    public static Term StepLength(StepClock clock) =>
        new(Operation.StepLength, [Variable(VariableNames.SlotOf("t"))]) { clock = clock };

    public static Term Apply(Operation operation, params ReadOnlySpan<Term> operands)
    {
        var term = new Term(operation, operands);
        return term.Uses == Variables.None ? new(term.Evaluate(ReadOnlySpan<double>.Empty)) : term;
    }

    public double Evaluate(ReadOnlySpan<double> slots) => Compute(slots).Value;

    public Dual Evaluate(ReadOnlySpan<Dual> slots) => Compute(slots);

    // The slots hold Duals, or plain numbers, which are Duals with no slope.
    private Dual Compute<T>(ReadOnlySpan<T> slots)
        where T : struct
    {
        if (operation == Operation.Constant)
        {
            return constant;
        }

        if (operation == Operation.Variable)
        {
            return typeof(T) == typeof(Dual) ? Unsafe.BitCast<T, Dual>(slots[slot]) : Unsafe.BitCast<T, double>(slots[slot]);
        }

        var a = first.Compute(slots);
        return operation switch
        {
            Operation.Negate => -a,
            Operation.Add => a + second.Compute(slots),
            Operation.Subtract => a - second.Compute(slots),
            Operation.Multiply => a * second.Compute(slots),
            Operation.Divide => a / second.Compute(slots),
            Operation.Power => Power(a, second.Compute(slots)),
            Operation.Sin => DualMath.Sin(a),
            Operation.Cos => DualMath.Cos(a),
            Operation.Tan => DualMath.Tan(a),
            Operation.Exp => DualMath.Exp(a),
            Operation.Log => DualMath.Log(a),
            Operation.Sqrt => DualMath.Sqrt(a),
            Operation.Abs => DualMath.Abs(a),
            Operation.Sign => DualMath.Sign(a),
            Operation.Min => DualMath.Min(a, second.Compute(slots)),
            Operation.Max => DualMath.Max(a, second.Compute(slots)),
            Operation.Tanh => DualMath.Tanh(a),
            Operation.Atan2 => DualMath.Atan2(a, second.Compute(slots)),
            Operation.StepLength => clock.LengthAt(a.Value),
            Operation.If => double.IsNaN(a.Value) ? a : (a.Value != 0 ? second : third).Compute(slots),
            _ => Decide(a.Value, NeedsSecond(a.Value) ? second.Compute(slots).Value : a.Value),
        };
    }

    // IEEE's pow makes 1 of NaN^0 and of 1^NaN.
    private static Dual Power(Dual a, Dual b) => double.IsNaN(a.Value) || double.IsNaN(b.Value) ? double.NaN : DualMath.Pow(a, b);

    private bool NeedsSecond(double a) => operation switch
    {
        Operation.Not => false,
        Operation.And => a != 0,
        Operation.Or => a == 0,
        _ => true,
    };

    private double Decide(double a, double b)
    {
        var holds = operation switch
        {
            Operation.Less => a < b,
            Operation.LessOrEqual => a <= b,
            Operation.Greater => a > b,
            Operation.GreaterOrEqual => a >= b,
            Operation.Equal => a == b,
            Operation.NotEqual => a != b,
            Operation.Not => a == 0,
            _ => b != 0,
        };
        return double.IsNaN(a) || double.IsNaN(b) ? double.NaN : holds ? 1 : 0;
    }
}
