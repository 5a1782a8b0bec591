namespace Hemivar.Contracts;

/// <summary>A law's states at one point: the old ones to read, and the new ones to give. One that is not set keeps its value.</summary>
public readonly ref struct History
{
    private readonly ReadOnlySpan<double> old;
    private readonly Span<double> next;

    /// <summary>Joins the host's numbers for one point.</summary>
    /// <param name="old">The values at the start of the step.</param>
    /// <param name="next">Receives the values at its end. Empty if they are not wanted.</param>
    public History(ReadOnlySpan<double> old, Span<double> next)
    {
        this.old = old;
        this.next = next;
        if (!next.IsEmpty)
        {
            old.CopyTo(next);
        }
    }

    /// <summary>The value at the start of the step.</summary>
    public double Old(ScalarState state) => old[state.Offset];

    /// <summary>The value at the start of the step.</summary>
    public SymmetricTensor Old(TensorState state)
    {
        var parts = old.Slice(state.Offset, TensorState.Size);
        return new(parts[0], parts[1], parts[2], parts[3], parts[4], parts[5]);
    }

    /// <summary>Gives the value at the end of the step.</summary>
    public void Set(ScalarState state, Dual value)
    {
        if (!next.IsEmpty)
        {
            next[state.Offset] = value.Value;
        }
    }

    /// <summary>Gives the value at the end of the step.</summary>
    public void Set(TensorState state, SymmetricTensor value)
    {
        for (var component = 0; component < TensorState.Size && !next.IsEmpty; component++)
        {
            next[state.Offset + component] = value[component].Value;
        }
    }
}
