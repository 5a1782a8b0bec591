using Hemivar.Mechanics.Assembly;
using Hemivar.Mechanics.Problems;
using Hemivar.Solver.Solutions;

namespace Hemivar.Solver.Recovery;

/// <summary>Carries the materials' states from the integration points to the cells, as means weighted by volume.</summary>
internal static class StateRecovery
{
    public static List<MaterialState> Of(MaterialTable materials, double[][] history, int cellCount)
    {
        List<MaterialState> states = [];
        foreach (var (region, committed) in materials.Regions.Zip(history).Where(pair => pair.First.Slots.Count > 0))
        {
            var (cells, shares, volumes) = (new int[region.PointCount], new double[region.PointCount], new double[cellCount]);
            region.ForEachPoint((cell, number, point) =>
            {
                (cells[number], shares[number]) = (cell, point.Weight);
                volumes[cell] += point.Weight;
            });
            for (var number = 0; number < shares.Length; number++)
            {
                shares[number] /= volumes[cells[number]];
            }

            foreach (var slot in region.Slots)
            {
                var index = states.FindIndex(state => state.Name == slot.Name && state.Components == slot.Size);
                if (index < 0)
                {
                    index = states.Count;
                    states.Add(new(slot.Name, slot.Size, new double[slot.Size * cellCount], double.MaxValue, double.MinValue));
                }

                states[index] = With(states[index], region, committed, slot, cells, shares);
            }
        }

        return states;
    }

    private static MaterialState With(
        MaterialState state, RegionMaterial region, double[] committed, StateSlot slot, int[] cells, double[] shares)
    {
        var (least, greatest) = (state.Min, state.Max);
        for (var number = 0; number < shares.Length; number++)
        {
            var values = region.StateIn(committed, number, slot);
            for (var component = 0; component < values.Length; component++)
            {
                state.CellMeans[values.Length * cells[number] + component] += shares[number] * values[component];
            }

            var size = MaterialPast.SizeOf(values);
            (least, greatest) = (Math.Min(least, size), Math.Max(greatest, size));
        }

        return state with { Min = least, Max = greatest };
    }
}
