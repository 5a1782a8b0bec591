namespace Hemivar.Meshes.Gmsh;

/// <summary>Gathers the physical groups of a file, one dimension at a time.</summary>
internal sealed class GroupComposer(MshCursor cursor, MshContent content)
{
    /// <summary>Entities with many elements and many tags could make the groups far larger than the file.</summary>
    public void CheckSize()
    {
        var memberships = 0L;
        for (var dimension = 0; dimension < 4 && cursor.Format.Version >= MshVersion.V40; dimension++)
        {
            var elements = content.Elements[dimension];
            for (var run = 0; run < elements.Runs.Count; run++)
            {
                memberships +=
                    (elements.EndOf(run) - elements.Runs[run].First
                        + 1L) * content.Entities.PhysicalTagsOf(dimension, elements.Runs[run].Owner).Length;
            }
        }

        if (memberships > MeshLimits.GroupsPerElement * (content.ElementCount + 10_000L))
        {
            throw cursor.ErrorAt(
                null,
                $"An element belongs to more than {MeshLimits.GroupsPerElement} physical groups on average, which is the limit.",
                "Define fewer groups.");
        }
    }

    /// <summary>The groups by ascending tag, with those that have only a name.</summary>
    /// <param name="dimension">The groups' dimension.</param>
    /// <param name="distinct">The elements of that dimension.</param>
    /// <param name="holdsCells">Whether these are the mesh's cells.</param>
    public List<PhysicalGroup> Compose(int dimension, DistinctCells distinct, bool holdsCells)
    {
        var members = MembersByTag(dimension, distinct.IndexOf);
        var names = new Dictionary<int, string>();
        foreach (var name in content.Names)
        {
            if (name.Name.Length > 0 && (name.Dimension is null ? members.ContainsKey(name.Tag) : name.Dimension == dimension))
            {
                names[name.Tag] = name.Name;
                members.TryAdd(name.Tag, []);
            }
        }

        var tags = new List<int>(members.Keys);
        tags.Sort();
        return tags.ConvertAll(tag =>
        {
            var group = new PhysicalGroup(dimension, tag, names.GetValueOrDefault(tag));
            var indices = Ascending(members[tag]);
            return holdsCells ? group with { Cells = indices } : group with { Elements = distinct.Cells.Subset(indices) };
        });
    }

    private Dictionary<int, List<int>> MembersByTag(int dimension, int[] indexOf)
    {
        var members = new Dictionary<int, List<int>>();
        var elements = content.Elements[dimension];
        for (var run = 0; run < elements.Runs.Count; run++)
        {
            var (first, owner) = elements.Runs[run];
            ReadOnlySpan<int> tags = cursor.Format.Version >= MshVersion.V40 ? content.Entities.PhysicalTagsOf(dimension, owner)
                : owner == 0 ? default
                : new ReadOnlySpan<int>(in owner);
            foreach (var tag in tags)
            {
                if (!members.TryGetValue(tag, out var list))
                {
                    members[tag] = list = [];
                }

                list.AddRange(indexOf.AsSpan(first..elements.EndOf(run)));
            }
        }

        return members;
    }

    private static int[] Ascending(List<int> indices)
    {
        for (var place = 1; place < indices.Count; place++)
        {
            if (indices[place - 1] >= indices[place])
            {
                return [.. indices.Distinct().Order()];
            }
        }

        return [.. indices];
    }
}
