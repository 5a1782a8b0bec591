namespace Hemivar.Meshes.Gmsh;

/// <summary>
/// Reads $Entities and $PartitionedEntities, which in version 4 say what groups each block of elements belongs to.
/// </summary>
internal sealed class EntityReader(MshCursor cursor)
{
    private readonly Dictionary<int, int[]>[] physicalTags = [[], [], [], []];
    private readonly HashSet<int> partitions = [];
    private long partitionCount;

    public bool HasGroups { get; private set; }

    public bool HasVolumes => physicalTags[3].Count > 0;

    /// <summary>Whether the file is one of several, each with a part of a partitioned mesh.</summary>
    public bool IsPartial => partitions.Count < partitionCount;

    public int[] PhysicalTagsOf(int dimension, int entity) => physicalTags[dimension].GetValueOrDefault(entity, []);

    public void Read(bool isPartitioned)
    {
        cursor.BeginData();
        if (isPartitioned)
        {
            partitionCount = cursor.ReadSize("the number of partitions");
            ReadIntegers(2 * cursor.ReadCount("ghost entities", 2), "a ghost entity");
        }

        var counts = new int[4];
        for (var dimension = 0; dimension < 4; dimension++)
        {
            counts[dimension] = cursor.ReadCount("entities", 5, MeshLimits.Elements);
        }

        for (var dimension = 0; dimension < 4; dimension++)
        {
            for (var index = 0; index < counts[dimension]; index++)
            {
                ReadEntity(dimension, isPartitioned);
            }
        }
    }

    private void ReadEntity(int dimension, bool isPartitioned)
    {
        var start = cursor.BeginRecord();
        var tag = cursor.ReadInt("an entity's tag");
        var isInterface = false;
        if (isPartitioned)
        {
            // The boundary between two partitions inherits the tags of its parent, which mean other groups in its own dimension.
            isInterface = cursor.ReadInt("the parent's dimension") > dimension;
            cursor.ReadInt("the parent's tag");
            var owners = ReadIntegers(cursor.ReadCount("partitions", 1), "a partition");
            partitions.UnionWith(owners.Length == 1 ? owners : []);
        }

        cursor.Skip(dimension == 0 && cursor.Format.Version == MshVersion.V41 ? 3 : 6);
        var tags = ReadIntegers(cursor.ReadCount("physical tags", 1), "a physical tag");
        if (dimension > 0)
        {
            ReadIntegers(cursor.ReadCount("bounding entities", 1), "a bounding entity");
        }

        cursor.EndRecord(start);
        HasGroups |= tags.Length > 0;
        physicalTags[dimension][tag] = isInterface ? [] : tags;
    }

    // Signs only give orientations, and are dropped.
    private int[] ReadIntegers(int count, string what)
    {
        var values = new int[count];
        for (var index = 0; index < count; index++)
        {
            values[index] = Math.Abs(cursor.ReadInt(what));
        }

        return values;
    }
}
