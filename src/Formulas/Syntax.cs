namespace Hemivar.Formulas;

/// <summary>A formula as written, before its names mean anything.</summary>
public abstract record Syntax
{
    /// <summary>The names that it uses, apart from those of functions.</summary>
    public IEnumerable<string> Names()
    {
        var pending = new Stack<Syntax>([this]);
        while (pending.TryPop(out var next))
        {
            if (next is NameSyntax name)
            {
                yield return name.Name;
            }

            Array.ForEach((next as CallSyntax)?.Arguments ?? (next as OperatorSyntax)?.Operands ?? [], pending.Push);
        }
    }
}

public sealed record NumberSyntax(double Value) : Syntax;

public sealed record NameSyntax(string Name) : Syntax;

public sealed record CallSyntax(string Function, Syntax[] Arguments) : Syntax;

public sealed record OperatorSyntax(Operation Operation, params Syntax[] Operands) : Syntax;
