namespace Hemivar.Host.Tests.Plugins;

/// <summary>Holds a file of the manual to what the product gives today.</summary>
internal static class GeneratedFile
{
    private const string Switch = "HEMIVAR_UPDATE_DOCS";

    /// <summary>Asserts that the file has this text, after writing it if the switch is set.</summary>
    public static void AssertCurrent(string text, params string[] parts)
    {
        var path = Repository.PathOf(parts);
        if (Environment.GetEnvironmentVariable(Switch) == "1")
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path));
            File.WriteAllText(path, text);
        }

        Assert.True(
            File.Exists(path) && File.ReadAllText(path) == text,
            $"{string.Join('/', parts)} is out of date. Run: {Switch}=1 dotnet test tests/Host.Tests --filter ManualTests");
    }
}
