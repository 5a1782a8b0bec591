namespace Hemivar.Host.Formulas;

/// <summary>A formula as written, before its names mean anything.</summary>
internal abstract record Syntax;

internal sealed record NumberSyntax(double Value) : Syntax;

internal sealed record NameSyntax(string Name) : Syntax;

internal sealed record CallSyntax(string Function, Syntax[] Arguments) : Syntax;

internal sealed record OperatorSyntax(Operation Operation, params Syntax[] Operands) : Syntax;
