using Hemivar.Contracts;

namespace Hemivar.Mechanics.Problems;

/// <summary>A law threw, or returned NaN: the plugin's fault. The message names the law, the point and the arguments.</summary>
public sealed class LawFaultException(LawField law, string message, Exception? inner = null) : Exception(message, inner)
{
    public LawField Law { get; } = law;

    /// <summary>Whether the law has taken a state out of the range that it declares.</summary>
    public bool IsOutOfRange { get; init; }

    /// <summary>Whether something thrown during a call is the law's own doing, and not already a report of ours.</summary>
    internal static bool IsFromLaw(Exception thrown) =>
        thrown is not (ProblemException or LawFaultException or OutOfMemoryException);

    /// <summary>Whether it is our report that a law, or the rule of a state, has no value at some point.</summary>
    internal static bool IsReport(Exception thrown) =>
        thrown is LawFaultException or ProblemException { Mistakes: [{ Subject: LawField or StateRule }] };

    /// <summary>Reads something that a law declares about itself.</summary>
    internal static T Guard<T>(LawField law, Vector3D position, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception thrown) when (IsFromLaw(thrown))
        {
            throw For(law, position, "its parameters", thrown);
        }
    }

    /// <summary>
    /// The exception to raise for a failed call: the user's mistake if the law blames its parameters, else its own fault.
    /// </summary>
    /// <param name="law">The law that was called.</param>
    /// <param name="position">Where it was called.</param>
    /// <param name="arguments">What it was called with, as in "r = 0.1".</param>
    /// <param name="thrown">What it threw, or null if it returned NaN.</param>
    internal static Exception For(LawField law, Vector3D position, string arguments, Exception? thrown)
    {
        var where = $"at the point {position} with {arguments}";
        return thrown switch
        {
            ParameterException => new ProblemException(law, $"The law '{law.Name}' cannot be evaluated {where}.", thrown.Message),
            null => new LawFaultException(law, $"The law '{law.Name}' returned NaN {where}."),
            _ => new LawFaultException(
                law, $"The law '{law.Name}' threw {thrown.GetType().Name} {where}: {thrown.Message}", thrown),
        };
    }
}
