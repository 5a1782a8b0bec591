namespace Hemivar.Contracts;

/// <summary>A law on the contact boundary. The tractions of a group's laws add up.</summary>
public abstract class ContactLaw : Law
{
    private protected ContactLaw()
    {
    }

    /// <summary>
    /// The penetrations, or for friction the slip lengths, at which the graph jumps. The host fills each jump with a vertical
    /// segment, so the value exactly at one does not matter. Kinks need no declaring, nor does the jump of friction at zero slip.
    /// </summary>
    public virtual IReadOnlyList<double> Jumps => [];

    /// <summary>
    /// The constant α of relaxed monotonicity: the steepest falling slope of the graph, infinite if it jumps down.
    /// Null has the host estimate it. With steps, it must hold whatever has happened in the earlier ones.
    /// </summary>
    public virtual double? FallingSlope => null;

    /// <summary>
    /// Gives the states at the end of a step, if the law declares any with <see cref="StateAttribute"/>. The host solves for them
    /// together with the step: every other member of the law sees these very values in <see cref="ScalarState.Value"/>.
    /// </summary>
    /// <param name="step">What has happened at the point. It may be a mere trial.</param>
    /// <param name="history">Gives the old states, and takes the new ones.</param>
    public virtual void Advance(ContactStep step, History history)
    {
    }
}
