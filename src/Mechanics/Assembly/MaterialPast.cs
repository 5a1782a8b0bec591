using Hemivar.Contracts;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Mechanics.Assembly;

/// <summary>
/// What a material with memory knows at one point as a step begins. Its numbers are the six of the strain that the law last saw,
/// followed by the law's own states.
/// </summary>
/// <param name="Values">Those numbers; none for a material without memory.</param>
/// <param name="StepLength">dt.</param>
internal readonly record struct MaterialPast(ArraySegment<double> Values, double StepLength)
{
    public Tensor Strain => Values.Count == 0 ? default : Tensor.From(Values);

    /// <summary>The numbers before the first step.</summary>
    public static double[] Initial(Material law)
    {
        if (law is not MaterialWithMemory)
        {
            return [];
        }

        var layout = StateLayout.Bind(law);
        var values = new double[Tensor.Components + layout.Size];
        layout.Start(values.AsSpan(Tensor.Components));
        return values;
    }

    /// <summary>The numbers of one state, among those of a point.</summary>
    public static ReadOnlySpan<double> StateIn(ReadOnlySpan<double> values, StateSlot slot) =>
        values.Slice(Tensor.Components + slot.Offset, slot.Size);

    /// <summary>The value of a scalar state, or the norm of a tensor.</summary>
    public static double SizeOf(ReadOnlySpan<double> state) =>
        state is [var scalar] ? scalar : Math.Sqrt(Tensor.From(state).Dot(Tensor.From(state)));

    /// <exception cref="LawFaultException">A number of the state is NaN, or outside the range that the law declares.</exception>
    public static void RequireInRange(LawField law, StateSlot slot, ReadOnlySpan<double> state, Vector3D position)
    {
        foreach (var value in state)
        {
            if (!double.IsFinite(value) || slot.Range.DistanceTo(value) > StateLayout.RangeSlack * Math.Abs(value))
            {
                throw new LawFaultException(
                    law,
                    $"The law '{law.Name}' gave its state '{slot.Name}' the value {value:G6} at {position}, "
                    + "which is outside its range.")
                {
                    IsOutOfRange = true,
                };
            }
        }
    }

    /// <summary>The law's stress at the end of the step.</summary>
    /// <param name="law">The law.</param>
    /// <param name="strain">The strain at the end of the step.</param>
    /// <param name="nextStates">Receives the law's own states at the end of the step, unless it is empty.</param>
    public SymmetricTensor Stress(Material law, in SymmetricTensor strain, Span<double> nextStates = default) => Values.Count == 0
        ? law.Stress(strain)
        : ((MaterialWithMemory)law).Stress(
            strain, new() { Length = StepLength, OldStrain = Strain.Along(default) },
            new(Values.AsSpan(Tensor.Components), nextStates));
}
