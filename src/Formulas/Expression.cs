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

    /// <summary>Whether it differs from point to point, as the past and the states do too.</summary>
    public bool VariesInSpace => Uses(Variables.Space | Variables.Past);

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

    /// <summary>The value of a law's parameter, which may name states.</summary>
    public double At(in LawSite site)
    {
        if (!Uses(Variables.States))
        {
            return At(site.Position, site.Time);
        }

        var value = At(new() { Point = new() { Position = site.Position, Time = site.Time } }, site.States);
        return double.IsFinite(value) ? value : throw new InputException(Location, $"{Gives(value)}.", Remedy(value));
    }

    /// <summary>The value at the end of a step, with these states. Unlike the other methods, it may give NaN.</summary>
    public double At(in ContactStep step, ReadOnlySpan<double> states)
    {
        Span<double> slots = stackalloc double[VariableNames.FirstState + VariableNames.MostStates];
        var (point, r) = (step.Point, step.Penetration);
        ReadOnlySpan<double> variables =
        [
            point.Position.X, point.Position.Y, point.Position.Z, point.Time, 0,
            r, step.SlipLength, step.Pressure, r - point.EarlierPenetration, step.Slip.Length,
        ];
        variables.CopyTo(slots);
        states.CopyTo(slots[VariableNames.FirstState..]);
        return Term.Evaluate(slots);
    }

    /// <summary>A formula in position and time, as mechanics takes it.</summary>
    public Field ToField() => IsConstant ? Value : new FormulaField(this);

    /// <summary>
    /// A formula in a law's variables, as the law takes it. Where it is not finite it throws a <see cref="ParameterException"/>.
    /// </summary>
    /// <param name="variables">The slots of the law's variables, in order.</param>
    /// <param name="site">The values of all other variables.</param>
    public Formula ToFormula(int[] variables, in LawSite site) => new LawFormula(this, variables, site);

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

    private sealed class LawFormula(Expression expression, int[] slots, LawSite site) : Formula
    {
        private static readonly int Penetration = VariableNames.SlotOf("r"), Slip = VariableNames.SlotOf("s");

        // The slots up to the last that the formula reads.
        private readonly int count =
            Math.Max(VariableNames.FirstState, System.Numerics.BitOperations.Log2((uint)expression.Term.Uses) + 1);

        public override Dual Evaluate(params ReadOnlySpan<Dual> variables)
        {
            if (variables.Length != slots.Length)
            {
                throw new ArgumentException(
                    $"The formula was declared with {slots.Length} variables, but evaluated with {variables.Length}.");
            }

            Span<Dual> values = stackalloc Dual[count];
            (values[0], values[1], values[2], values[3]) = (site.Position.X, site.Position.Y, site.Position.Z, site.Time);
            for (var index = 0; index < slots.Length; index++)
            {
                values[slots[index]] = variables[index];
            }

            values[VariableNames.PenetrationChange] = values[Penetration] - site.EarlierPenetration;
            values[VariableNames.SlipChange] = values[Slip] - site.EarlierSlip;
            for (var slot = VariableNames.FirstState; slot < count && site.States is { } states; slot++)
            {
                values[slot] = states[slot - VariableNames.FirstState];
            }

            var result = expression.Term.Evaluate(values);
            return double.IsFinite(result.Value)
                ? result
                : throw new ParameterException($"{expression.Gives(result.Value)}. {Remedy(result.Value)}");
        }
    }
}
