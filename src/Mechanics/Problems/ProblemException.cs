namespace Hemivar.Mechanics.Problems;

/// <summary>The problem as posed makes no sense: the user's mistakes, all that were found.</summary>
public sealed class ProblemException(IReadOnlyList<ProblemMistake> mistakes)
    : Exception(string.Join(Environment.NewLine, mistakes.Select(mistake => $"{mistake.Cause} {mistake.Remedy}")))
{
    public ProblemException(object? subject, string cause, string remedy)
        : this([new ProblemMistake(subject, cause, remedy)])
    {
    }

    public IReadOnlyList<ProblemMistake> Mistakes { get; } = mistakes;

    /// <summary>Whether the problem may well make sense, and only its solution is beyond the precision of the arithmetic.</summary>
    public bool IsBeyondPrecision { get; init; }
}

/// <summary>One mistake in a problem.</summary>
/// <param name="Subject">
/// The part at fault (a <see cref="Support"/>, <see cref="Probe"/>, <see cref="ContactGroup"/>, <see cref="Obstacle"/>,
/// <see cref="MaterialRegion"/> or <see cref="LawField"/>), or null for the problem as a whole.
/// </param>
/// <param name="Cause">What is wrong, as a sentence.</param>
/// <param name="Remedy">What to do about it, as a sentence.</param>
public sealed record ProblemMistake(object? Subject, string Cause, string Remedy);
