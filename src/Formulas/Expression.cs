using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;
using Hemivar.Messages;

namespace Hemivar.Formulas;

/// <summary>
/// A formula that is ready to evaluate, from <see cref="FormulaScope.Parse"/>. Immutable and thread-safe. A value that is
/// not finite is never returned: it is reported as a mistake at the place where the formula was written.
/// </summary>
public sealed class Expression(Term term, string text, Location? location)
{
    public Term Term { get; } = term;

    public string Text { get; } = text;

    public Location? Location { get; } = location;

    public bool IsConstant => Term.Uses == Variables.None;

    public bool VariesInSpace => Uses(Variables.Space);

    public bool VariesInTime => Uses(Variables.Time);

    /// <summary>The value of a constant.</summary>
    public double Value => At(default, 0);

    public static Expression Constant(double value) =>
        new(Term.Constant(value), value.ToString(System.Globalization.CultureInfo.InvariantCulture), null);

    /// <summary>Whether it uses any of these variables.</summary>
    public bool Uses(Variables variables) => (Term.Uses & variables) != 0;

    /// <summary>The value of a formula in position, time and the mesh size h.</summary>
    public double At(Vector3D position, double time, double meshSize = 0)
    {
        var value = Term.Evaluate([position.X, position.Y, position.Z, time, meshSize]);
        return double.IsFinite(value) ? value : throw NotFinite(value, position, time, meshSize);
    }

    /// <summary>A formula in position and time, as mechanics takes it.</summary>
    public Field ToField() => IsConstant ? Value : new FormulaField(this);

    /// <summary>
    /// A formula in a law's variables, as the law takes it. Where it is not finite it throws a <see cref="ParameterException"/>.
    /// </summary>
    /// <param name="variables">The law's variables in order, as in "s r p".</param>
    /// <param name="position">The values of x, y and z.</param>
    /// <param name="time">The value of t.</param>
    public Formula ToFormula(string variables, Vector3D position, double time) =>
        new LawFormula(this, VariableNames.SlotsOf(variables), position, time);

    public override string ToString() => Text;

    private static string Remedy(double value) => double.IsNaN(value)
        ? "Look for 0/0, or a root, logarithm or fractional power of a negative number; guard it with max or if."
        : "Look for a division by zero, log(0) or an overflow; guard it with max or if.";

    private string Gives(double value) =>
        $"The formula {Spelling.Quote(Text)} gives {(double.IsNaN(value) ? "NaN" : "infinity")}";

    private InputException NotFinite(double value, Vector3D position, double time, double meshSize = 0)
    {
        double[] values = [position.X, position.Y, position.Z, time, meshSize];
        var arguments = string.Join(
            ", ", VariableNames.Of(Term.Uses).Select(name => $"{name} = {values[VariableNames.SlotOf(name)]:G6}"));
        return new(Location, $"{Gives(value)}{(IsConstant ? "" : $" at {arguments}")}.", Remedy(value));
    }

    private sealed class FormulaField(Expression expression) : Field
    {
        public override bool VariesInSpace => expression.VariesInSpace;

        public override double At(Vector3D position, double time) => expression.At(position, time);

        public override Dual Along(DualVector position, double time)
        {
            var result = expression.Term.Evaluate([position.X, position.Y, position.Z, time]);
            return double.IsFinite(result.Value)
                ? result
                : throw expression.NotFinite(result.Value, new(position.X.Value, position.Y.Value, position.Z.Value), time);
        }
    }

    private sealed class LawFormula(Expression expression, int[] slots, Vector3D position, double time) : Formula
    {
        public override Dual Evaluate(params ReadOnlySpan<Dual> variables)
        {
            if (variables.Length != slots.Length)
            {
                throw new ArgumentException(
                    $"The formula was declared with {slots.Length} variables, but evaluated with {variables.Length}.");
            }

            Span<Dual> values = [position.X, position.Y, position.Z, time, default, default, default, default];
            for (var index = 0; index < slots.Length; index++)
            {
                values[slots[index]] = variables[index];
            }

            var result = expression.Term.Evaluate(values);
            return double.IsFinite(result.Value)
                ? result
                : throw new ParameterException($"{expression.Gives(result.Value)}. {Remedy(result.Value)}");
        }
    }
}
