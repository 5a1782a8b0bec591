namespace Hemivar.Numerics;

/// <summary>Small operations on arrays of indices.</summary>
public static class Indices
{
    /// <summary>Replaces each count by the sum of the counts up to it.</summary>
    public static void Accumulate(int[] counts)
    {
        for (int i = 1; i < counts.Length; i++)
        {
            counts[i] = checked(counts[i] + counts[i - 1]);
        }
    }

    public static int[] Filled(int count, int value)
    {
        int[] array = HugePages.Uninitialized<int>(count);
        array.AsSpan().Fill(value);
        return array;
    }

    public static int[] Inverse(int[] permutation)
    {
        int[] inverse = HugePages.Uninitialized<int>(permutation.Length);
        for (int i = 0; i < permutation.Length; i++)
        {
            inverse[permutation[i]] = i;
        }

        return inverse;
    }

    /// <summary>
    /// The items in ascending order of <c>keys[item]</c>, which is below <paramref name="keyCount"/>. Ties keep their order.
    /// </summary>
    public static int[] SortByKey(int[] items, int[] keys, int keyCount)
    {
        int[] starts = new int[keyCount + 1], sorted = HugePages.Uninitialized<int>(items.Length);
        foreach (int item in items)
        {
            starts[keys[item] + 1]++;
        }

        Accumulate(starts);
        foreach (int item in items)
        {
            sorted[starts[keys[item]]++] = item;
        }

        return sorted;
    }

    public static int[] Identity(int count)
    {
        int[] identity = HugePages.Uninitialized<int>(count);
        for (int i = 0; i < count; i++)
        {
            identity[i] = i;
        }

        return identity;
    }
}
