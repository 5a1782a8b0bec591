namespace Hemivar.Meshes;

/// <summary>Numbers the sets of groups that elements belong to. Label 0 is the empty set.</summary>
internal sealed class GroupLabels
{
    private readonly Dictionary<int, int> joined = [];
    private int count = 1;

    /// <summary>A label for each cell, equal for cells that are in the same groups.</summary>
    public static int[] OfCells(Mesh mesh)
    {
        var (labels, ofCell) = (new GroupLabels(), new int[mesh.CellCount]);
        foreach (var group in mesh.Groups)
        {
            labels.BeginGroup();
            Array.ForEach(group.Cells, cell => ofCell[cell] = labels.With(ofCell[cell]));
        }

        return ofCell;
    }

    public void BeginGroup() => joined.Clear();

    /// <summary>The label of a set with the current group added.</summary>
    public int With(int label) => joined.TryAdd(label, count) ? count++ : joined[label];
}
