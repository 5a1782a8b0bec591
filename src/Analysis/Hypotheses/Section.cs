using Hemivar.Contracts;

namespace Hemivar.Analysis.Hypotheses;

/// <summary>A law cut down to a function of one number, with all its other arguments held fixed.</summary>
/// <param name="Symbol">What the function's value is called.</param>
/// <param name="Function">The value and its derivatives at an argument.</param>
/// <param name="Where">The law's arguments there, in words.</param>
/// <param name="Reach">The largest size of the argument.</param>
internal sealed record Section(string Symbol, Func<double, Dual> Function, Func<double, string> Where, double Reach)
{
    /// <summary>Whether negative arguments have no meaning.</summary>
    public bool IsOneSided { get; init; }

    /// <summary>Whether the function has no value at zero, as the gradient of a cone has none.</summary>
    public bool SkipsZero { get; init; }

    /// <summary>Arguments near which something is known to happen.</summary>
    public IReadOnlyList<double> Landmarks { get; init; } = [];

    /// <summary>
    /// The size of the terms that make up the value at an argument, where these may cancel and leave only rounding.
    /// </summary>
    public Func<double, double>? TermSize { get; init; }

    public int Decades { get; init; } = 12;

    public int SamplesPerDecade { get; init; } = 48;

    /// <summary>The function's value, or NaN where it throws or is not defined.</summary>
    public Dual At(double x)
    {
        try
        {
            return (IsOneSided && x < 0) || (SkipsZero && x == 0) ? double.NaN : Function(x);
        }
        catch (Exception)
        {
            return double.NaN;
        }
    }

    /// <summary>What is wrong at an argument where the value or the slope is no number.</summary>
    public string Defect(double x)
    {
        try
        {
            var value = Function(x).Value;
            return double.IsFinite(value) ? $"the slope of {Symbol} is NaN at {Where(x)}" : $"{Symbol} is {value} at {Where(x)}";
        }
        catch (Exception thrown)
        {
            return $"at {Where(x)} it throws {thrown.GetType().Name}: {thrown.Message}";
        }
    }

    /// <summary>The value and the arguments, in words.</summary>
    public string Tell(double x) => $"{Symbol} = {At(x).Value:G6} at {Where(x)}";
}
