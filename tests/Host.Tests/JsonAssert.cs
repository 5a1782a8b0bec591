using System.Text.Json.Nodes;

namespace Hemivar.Host.Tests;

internal static class JsonAssert
{
    /// <summary>Asserts that a JSON array has these numbers, each to within the tolerance.</summary>
    public static void Vector(double[] expected, JsonNode actual, double tolerance)
    {
        Assert.Equal(expected.Length, actual.AsArray().Count);
        Assert.All(expected, (component, axis) => Assert.Equal(component, (double)actual[axis], tolerance));
    }
}
