using Hemivar.Contracts;
using Hemivar.Formulas;
using Hemivar.Messages;
using Hemivar.Plugins.Definitions;

namespace Hemivar.Plugins.Binding;

/// <summary>The value that a case gives to one parameter of a law.</summary>
public sealed class LawArgument
{
    private readonly string law;
    private readonly ParameterDefinition parameter;
    private readonly Expression[][] rows;
    private readonly object? constant;

    /// <param name="law">The law's name.</param>
    /// <param name="parameter">The parameter.</param>
    /// <param name="rows">
    /// Its formulas: one row unless it is a table, and one formula in that unless it is a vector or a list.
    /// </param>
    /// <exception cref="InputException">A constant among them is out of range.</exception>
    public LawArgument(string law, ParameterDefinition parameter, Expression[][] rows)
    {
        (this.law, this.parameter, this.rows) = (law, parameter, rows);
        foreach (var row in rows)
        {
            foreach (var formula in row)
            {
                VariesInSpace |= formula.VariesInSpace;
                VariesInTime |= formula.VariesInTime;
                if (formula.IsConstant)
                {
                    Number(formula, default, 0);
                }
            }
        }

        // Each instance gets arrays of its own, since nothing stops a law from changing them in Prepare.
        constant = VariesInSpace || VariesInTime || parameter.Kind is ParameterKind.List or ParameterKind.Table
            ? null
            : ValueAt(default, 0);
    }

    public bool VariesInSpace { get; }

    public bool VariesInTime { get; }

    public object At(Vector3D position, double time) => constant ?? ValueAt(position, time);

    public void Set(Law target, object value) => parameter.Setter.Invoke(target, value);

    private object ValueAt(Vector3D position, double time) => parameter.Kind switch
    {
        ParameterKind.Number => Number(rows[0][0], position, time),
        ParameterKind.Vector =>
            Numbers(rows[0], position, time) is var v ? new Vector3D(v[0], v[1], v.Length > 2 ? v[2] : 0) : default,
        ParameterKind.List => Numbers(rows[0], position, time),
        ParameterKind.Table => Table(position, time),
        _ => new RangedFormula(this, rows[0][0].ToFormula(parameter.Declared.Variables, position, time)),
    };

    private double[][] Table(Vector3D position, double time) => Array.ConvertAll(rows, row => Numbers(row, position, time));

    private double[] Numbers(Expression[] row, Vector3D position, double time)
    {
        var numbers = new double[row.Length];
        for (var i = 0; i < row.Length; i++)
        {
            numbers[i] = Number(row[i], position, time);
        }

        return numbers;
    }

    private double Number(Expression formula, Vector3D position, double time)
    {
        var value = formula.At(position, time);
        return parameter.Allows(value)
            ? value
            : throw new InputException(
                formula.Location,
                $"The parameter '{parameter.Key}' of the law '{law}' is "
                + $"{value:G10}{BoundLaw.Tell(formula.VariesInSpace, position, formula.VariesInTime, time)}.",
                $"It must be {parameter.Range}.");
    }

    private sealed class RangedFormula(LawArgument argument, Formula formula) : Formula
    {
        public override Dual Evaluate(params ReadOnlySpan<Dual> variables)
        {
            var result = formula.Evaluate(variables);
            return argument.parameter.Allows(result.Value) ? result : throw OutOfRange(result.Value);
        }

        private ParameterException OutOfRange(double value) => new(
            $"The formula {Spelling.Quote(argument.rows[0][0].Text)} gives {value:G6}, "
            + $"but '{argument.parameter.Key}' must be {argument.parameter.Range}. "
            + "Limit it with max or min, as in max(r, 0).");
    }
}
