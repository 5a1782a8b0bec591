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
    private readonly int[] variables;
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
        variables = VariableNames.SlotsOf(parameter.Declared.Variables);
        foreach (var row in rows)
        {
            foreach (var formula in row)
            {
                VariesInSpace |= formula.VariesInSpace;
                VariesInTime |= formula.VariesInTime;
                Uses |= formula.Term.Uses;
                if (formula.IsConstant)
                {
                    Number(formula, default);
                }
            }
        }

        // Each instance gets arrays of its own, since nothing stops a law from changing them in Prepare.
        constant = VariesInSpace || VariesInTime || parameter.Kind is ParameterKind.List or ParameterKind.Table
            ? null
            : ValueAt(default);
    }

    public bool VariesInSpace { get; }

    public bool VariesInTime { get; }

    /// <summary>The variables that its formulas use.</summary>
    public Variables Uses { get; }

    public object At(LawSite site) => constant ?? ValueAt(site);

    public void Set(Law target, object value) => parameter.Setter(target, value);

    private object ValueAt(LawSite site) => parameter.Kind switch
    {
        ParameterKind.Number => Number(rows[0][0], site),
        ParameterKind.Vector =>
            Numbers(rows[0], site) is var v ? new Vector3D(v[0], v[1], v.Length > 2 ? v[2] : 0) : default,
        ParameterKind.List => Numbers(rows[0], site),
        ParameterKind.Table => Table(site),
        _ => new RangedFormula(this, rows[0][0].ToFormula(variables, site)),
    };

    private double[][] Table(LawSite site) => Array.ConvertAll(rows, row => Numbers(row, site));

    private double[] Numbers(Expression[] row, LawSite site)
    {
        var numbers = new double[row.Length];
        for (var i = 0; i < row.Length; i++)
        {
            numbers[i] = Number(row[i], site);
        }

        return numbers;
    }

    private double Number(Expression formula, LawSite site)
    {
        var value = formula.At(site);
        return parameter.Allows(value)
            ? value
            : throw new InputException(
                formula.Location,
                $"The parameter '{parameter.Key}' of the law '{law}' is "
                + $"{value:G10}{BoundLaw.Tell(formula.VariesInSpace, site.Position, formula.VariesInTime, site.Time)}.",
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
