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
    /// Null has the host estimate it.
    /// </summary>
    public virtual double? FallingSlope => null;
}
