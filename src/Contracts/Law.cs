namespace Hemivar.Contracts;

/// <summary>
/// A pointwise, immutable, thread-safe law. Derive from <see cref="PenaltyOperator"/>, <see cref="NormalLaw"/>,
/// <see cref="FrictionLaw"/>, <see cref="VectorFrictionLaw"/>, <see cref="CoupledLaw"/> or <see cref="Material"/>, and add a
/// <see cref="LawAttribute"/>. Where parameters vary with position, time or a state, the host makes an instance for each value.
/// </summary>
public abstract class Law
{
    private protected Law()
    {
    }

    /// <summary>
    /// Runs once, after the parameters are set and before any other use. Throw <see cref="ParameterException"/> here if they do
    /// not fit together, and compute any constants that derive from them.
    /// </summary>
    public virtual void Prepare()
    {
    }
}
