namespace Hemivar.Mechanics.Problems;

/// <summary>
/// Gives dt, the length of the step that ends at a time. A step that has been halved ends where the whole one would have, so the
/// time alone does not tell: the solver says here which step it is trying. The solves of one problem therefore run one at a time.
/// </summary>
public sealed class StepClock
{
    private LoadSteps? steps;
    private (double End, double Length) attempt = (double.NaN, double.NaN);

    /// <summary>The value of dt. A problem without steps goes from t = 0 to 1 at once.</summary>
    public double LengthAt(double time) => time == attempt.End ? attempt.Length : steps?.LengthAt(time) ?? 1;

    /// <summary>Takes up the steps of the problem that is about to be solved or checked.</summary>
    public void Follow(LoadSteps? planned)
    {
        if (planned != steps)
        {
            (steps, attempt) = (planned, (double.NaN, double.NaN));
        }
    }

    internal void Begin(double end, double length) => attempt = (end, length);
}
