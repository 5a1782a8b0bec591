namespace Hemivar.Meshes.Gmsh;

/// <summary>What a .msh file lists, before repeated elements and unused nodes are dropped.</summary>
internal sealed class MshContent(MshCursor cursor)
{
    public NodeReader Nodes { get; } = new(cursor);

    /// <summary>The elements of each dimension.</summary>
    public MshElements[] Elements { get; } = [new(), new(), new(), new()];

    public EntityReader Entities { get; } = new(cursor);

    public List<MshName> Names { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>The partitions that the elements of a file of version 2 belong to. They are numbered from 1.</summary>
    public HashSet<int> Partitions { get; } = [];

    /// <summary>
    /// Whether the file is one of several. Version 2 does not give the number of partitions, but no mesh is cut into one.
    /// </summary>
    public bool IsPartial => Entities.IsPartial || Partitions.Count == 1 || Partitions.Any(tag => tag > Partitions.Count);

    public int ElementCount =>
        Elements[0].Cells.Count + Elements[1].Cells.Count + Elements[2].Cells.Count + Elements[3].Cells.Count;
}

/// <summary>The elements of one dimension, in the order of the file.</summary>
internal sealed class MshElements
{
    public CellListBuilder Cells { get; } = new();

    /// <summary>Where each element stands in the file, for messages.</summary>
    public List<int> Positions { get; } = [];

    public List<ElementRun> Runs { get; } = [];

    /// <summary>Sets the owner of the elements that are added next.</summary>
    public void BeginRun(int owner)
    {
        if (Runs.Count == 0 || Runs[^1].Owner != owner)
        {
            Runs.Add(new ElementRun(Cells.Count, owner));
        }
    }

    /// <summary>The element after the last of a run.</summary>
    public int EndOf(int run) => run + 1 < Runs.Count ? Runs[run + 1].First : Cells.Count;
}

/// <summary>Successive elements with one owner: an entity in version 4, and before that a physical tag or 0.</summary>
internal readonly record struct ElementRun(int First, int Owner);
