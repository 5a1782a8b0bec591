namespace Hemivar.Meshes;

/// <summary>Finds the sides that no two cells share, by sorting all sides into short rows, one for each lowest corner.</summary>
internal static class OuterFacetSearch
{
    public static Facet[] Find(Mesh mesh)
    {
        var starts = new int[mesh.Nodes.Length + 2];
        for (var cell = 0; cell < mesh.CellCount; cell++)
        {
            foreach (var side in mesh.ShapeOf(cell).Sides)
            {
                starts[KeyOf(mesh.NodesOf(cell), side).Lowest + 2]++;
            }
        }

        for (var node = 2; node < starts.Length; node++)
        {
            starts[node] += starts[node - 1];
        }

        var keys = GC.AllocateUninitializedArray<long>(starts[^1]);
        var facets = GC.AllocateUninitializedArray<int>(starts[^1]);
        for (var cell = 0; cell < mesh.CellCount; cell++)
        {
            var sides = mesh.ShapeOf(cell).Sides;
            for (var side = 0; side < sides.Length; side++)
            {
                var (lowest, others) = KeyOf(mesh.NodesOf(cell), sides[side]);
                var place = starts[lowest + 1]++;
                (keys[place], facets[place]) = (others, 8 * cell + side);
            }
        }

        var outer = new List<int>();
        for (var node = 0; node < mesh.Nodes.Length; node++)
        {
            var row = starts[node]..starts[node + 1];
            AddUnpaired(keys.AsSpan(row), facets.AsSpan(row), outer);
        }

        outer.Sort();
        return [.. outer.ConvertAll(facet => new Facet(facet / 8, facet % 8))];
    }

    private static void AddUnpaired(Span<long> keys, Span<int> facets, List<int> outer)
    {
        keys.Sort(facets);
        for (var index = 0; index < keys.Length; index++)
        {
            if ((index == 0 || keys[index - 1] != keys[index]) && (index + 1 == keys.Length || keys[index + 1] != keys[index]))
            {
                outer.Add(facets[index]);
            }
        }
    }

    // Three corners tell a side from all others. The sign tells a quadrangle from a triangle on three of its corners.
    private static (int Lowest, long Others) KeyOf(ReadOnlySpan<int> nodes, CellSide side)
    {
        var cornerCount = ReferenceCell.Of(side.Type).CornerCount;
        int lowest = int.MaxValue, second = int.MaxValue, highest = 0;
        for (var corner = 0; corner < cornerCount; corner++)
        {
            var node = nodes[side.Nodes[corner]];
            second = Math.Min(second, Math.Max(lowest, node));
            lowest = Math.Min(lowest, node);
            highest = Math.Max(highest, node);
        }

        var others = (long)second << 32 | (uint)highest;
        return (lowest, cornerCount == 4 ? -others : others);
    }
}
