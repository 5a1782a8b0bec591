using Hemivar.Mechanics.Problems;
using Hemivar.Messages;

namespace Hemivar.Formulas;

/// <summary>The parameters that formulas may name. A parameter is itself a formula, and may use any variable.</summary>
/// <param name="names">The parameters' names.</param>
/// <param name="valueOf">The formula of one of them. It may throw an <see cref="InputException"/>.</param>
public sealed class FormulaScope(IReadOnlyCollection<string> names, Func<string, Expression> valueOf)
{
    /// <summary>The most numbers, variables and operations in a formula, with the parameters that it uses written out.</summary>
    public const int MostTerms = 10_000;

    /// <summary>The most operations that each wait for the one before. It keeps evaluation within a thread's stack.</summary>
    public const int MostChained = 256;

    /// <summary>The remedy for anything that needs steps in a case with none.</summary>
    public const string AddSteps = "Add them, as in 'steps: {count: 20, end: 5}'.";

    private const string NoStatesInParameters = " A contact's state can be named only in that contact's own formulas.";

    private static readonly string[] Functions =
        ["if", "sin", "cos", "tan", "exp", "log", "sqrt", "abs", "sign", "min", "max", "tanh", "atan2"];

    /// <summary>No parameters.</summary>
    public static FormulaScope Empty { get; } = new([], name => throw new KeyNotFoundException(name));

    /// <summary>Gives dt, unless a parameter has that name. Null where there are no steps.</summary>
    public StepClock? Clock { get; init; }

    /// <summary>
    /// Where dt, dr or ds was read as a parameter that differs from it in letter case, such as a temperature change dT.
    /// </summary>
    public Mistakes Lookalikes { get; private init; } = new();

    /// <summary>The states of the contact group whose formulas are read. A parameter of the same name hides one.</summary>
    private string[] States { get; init; } = [];

    /// <summary>Whether a formula can hold this name.</summary>
    public static bool CanSpell(string name) =>
        name.Length > 0 && FormulaGrammar.StartsName(name[0]) && name.All(FormulaGrammar.ContinuesName);

    /// <summary>Whether formulas give this name a meaning of their own, so that no parameter may take it.</summary>
    public static bool IsReserved(string name) =>
        VariableNames.SlotOf(name) >= 0 || name == "pi" || FormulaGrammar.IsKeyword(name);

    /// <summary>
    /// The parameter that a name means. Letter case matters only in a name of one letter, or between two parameters.
    /// </summary>
    public static string? Find(string name, IReadOnlyCollection<string> names) => names.Contains(name)
        ? name
        : name.Length > 1 && names.Where(known => known.Equals(name, StringComparison.OrdinalIgnoreCase)).ToList() is [var only]
            ? only
            : null;

    public bool HasParameter(string name) => names.Contains(name);

    /// <summary>The same parameters, with the states of a contact group in their order.</summary>
    public FormulaScope WithStates(string[] states) =>
        new(names, valueOf) { Clock = Clock, States = states, Lookalikes = Lookalikes };

    /// <summary>Reads a formula that may use some variables besides the parameters.</summary>
    /// <exception cref="InputException">
    /// It is no formula, uses a name that it may not, or is a constant that is not finite.
    /// </exception>
    public Expression Parse(string text, Variables allowed, Location? location = null)
    {
        var visited = 0;
        var expression = new Expression(Bind(FormulaReader.Read(text, location), 0), text.Trim(), location);
        if (expression.IsConstant)
        {
            _ = expression.Value;
        }

        return expression;

        Term Bind(Syntax syntax, int depth)
        {
            var bound = depth > MostChained ? null : syntax switch
            {
                NumberSyntax number => Term.Constant(number.Value),
                NameSyntax name => Resolve(name.Name, allowed, location),
                CallSyntax call =>
                    Call(call.Function, Array.ConvertAll(call.Arguments, argument => Bind(argument, depth + 1)), location),
                _ => Term.Apply(
                    ((OperatorSyntax)syntax).Operation,
                    Array.ConvertAll(((OperatorSyntax)syntax).Operands, operand => Bind(operand, depth + 1))),
            };
            return ++visited <= MostTerms && bound is { Size: <= MostTerms, Height: <= MostChained }
                ? bound
                : throw new InputException(
                    location,
                    $"With its parameters written out, the formula passes the limit of {MostTerms} terms, "
                    + $"or of {MostChained} operations in a chain.",
                    "Simplify it, or split a long sum with brackets.");
        }
    }

    private static Term Call(string function, Term[] arguments, Location? location)
    {
        var (operation, count) = function.ToLowerInvariant() switch
        {
            "if" => (Operation.If, 3),
            "sin" => (Operation.Sin, 1),
            "cos" => (Operation.Cos, 1),
            "tan" => (Operation.Tan, 1),
            "exp" => (Operation.Exp, 1),
            "log" => (Operation.Log, 1),
            "sqrt" => (Operation.Sqrt, 1),
            "abs" => (Operation.Abs, 1),
            "sign" => (Operation.Sign, 1),
            "min" => (Operation.Min, 2),
            "max" => (Operation.Max, 2),
            "tanh" => (Operation.Tanh, 1),
            "atan2" => (Operation.Atan2, 2),
            "ln" => throw new InputException(location, "There is no function 'ln'.", "The natural logarithm is log."),
            _ => throw new InputException(
                location,
                $"There is no function '{function}'.",
                $"{Spelling.Choices(function, Functions, "functions")} A product needs its *."),
        };

        // A third argument of min or max is refused as well: max(r, 0,5) must not pass for max(r, 0.5).
        return arguments.Length == count
            ? Term.Apply(operation, arguments)
            : throw new InputException(
                location,
                $"'{function}' takes {Spelling.Counted(count, "argument")}, not {arguments.Length}.",
                arguments.Length > count
                    ? "Write a decimal point, not a decimal comma, or remove an argument."
                    : "Separate the arguments with commas.");
    }

    private Term Parameter(string parameter, string typed, Variables allowed, Location? location)
    {
        if (parameter != typed && StepVariables(allowed).Contains(typed))
        {
            Lookalikes.Add(
                location,
                $"'{typed}' is a variable of the step, but is read as the parameter '{parameter}'.",
                $"Rename the parameter if you mean the variable; otherwise write '{parameter}'.");
        }

        return valueOf(parameter).Term;
    }

    // With steps, dt, dr and ds may stand wherever t, r and s may.
    private List<string> StepVariables(Variables allowed) => Clock is null
        ? []
        : VariableNames.Of(allowed & (Variables.Time | Variables.Penetration | Variables.Slip))
            .ConvertAll(letter => $"d{letter}");

    private Term StepLength(Variables allowed, Location? location)
    {
        if (!allowed.HasFlag(Variables.Time))
        {
            throw new InputException(location, "The variable dt has no value here.", "It may stand only where t may.");
        }

        return Term.StepLength(Clock ?? throw new InputException(
            location, "dt is the length of a step, but the case has no steps.", AddSteps));
    }

    // dr may stand wherever r may, and ds wherever s may. So each counts as a use of that variable too, though it adds nothing.
    private Term Change(string name, Location? location)
    {
        var change = Term.Variable(name == "dr" ? VariableNames.PenetrationChange : VariableNames.SlipChange);
        return Clock is not null
            ? Term.Apply(Operation.If, Term.Constant(1), change, Term.Variable(VariableNames.SlotOf(name[1..])))
            : throw new InputException(location, $"{name} is a change within a step, but the case has no steps.", AddSteps);
    }

    private Term Resolve(string name, Variables allowed, Location? location)
    {
        List<string> Known() => [.. VariableNames.Of(allowed), .. StepVariables(allowed), .. States];

        var slot = VariableNames.SlotOf(name);
        var term = slot >= 0 ? Term.Variable(slot)
            : !HasParameter(name) && States.Contains(name) ? Term.Variable(VariableNames.FirstState + Array.IndexOf(States, name))
            : name != "pi" && Find(name, names) is { } parameter ? Parameter(parameter, name, allowed, location)
            : name == "dt" ? StepLength(allowed, location)
            : name is "dr" or "ds" ? Change(name, location)
            : name.Equals("pi", StringComparison.OrdinalIgnoreCase) ? Term.Constant(Math.PI)
            : throw new InputException(
                location,
                $"The name '{name}' is not defined.",
                Functions.Contains(name)
                    ? $"A function takes its arguments in brackets, as in {name}(x)."
                    : $"{Spelling.Choices(name, [.. names, .. Known(), "pi"], "names here")} "
                        + $"Define others under 'parameters'{(States.Length > 0 ? " or 'state'" : "")}."
                        + (allowed == Variables.All && Clock is not null ? NoStatesInParameters : ""));
        if ((term.Uses & ~(allowed | Variables.Past)) == Variables.None)
        {
            return term;
        }

        var barred = string.Join(", ", VariableNames.Of(term.Uses & ~allowed));
        throw new InputException(
            location,
            slot >= 0 || (name is "dr" or "ds" && Find(name, names) is null)
                ? $"The variable {name} has no value here."
                : $"The parameter '{name}' depends on {barred}, which has no value here.",
            allowed == Variables.None
                ? "This must be a constant."
                : $"This formula may use {string.Join(", ", Known())} and the parameters.");
    }
}
