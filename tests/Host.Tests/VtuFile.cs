using System.Runtime.InteropServices;
using System.Xml.Linq;
using Hemivar.Contracts;

namespace Hemivar.Host.Tests;

/// <summary>Reads the Float64 arrays of a result file.</summary>
internal sealed class VtuFile(string path)
{
    private readonly XDocument document = XDocument.Load(path);

    public double[] Numbers(string name) => Read<double>(name);

    public Vector3D[] Vectors(string name) => Read<Vector3D>(name);

    private T[] Read<T>(string name)
        where T : struct
    {
        var array = document.Descendants("DataArray").Single(array => (string)array.Attribute("Name") == name);
        Assert.Equal("Float64", (string)array.Attribute("type"));
        return MemoryMarshal.Cast<byte, T>(Convert.FromBase64String(array.Value).AsSpan(sizeof(ulong))).ToArray();
    }
}
