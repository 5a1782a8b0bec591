namespace Hemivar.Tests;

/// <summary>Finds the programs that some tests need besides the .NET SDK.</summary>
internal static class OutsideProgram
{
    /// <summary>The program's full path. Skips the test, with the reason, when it is not on the PATH.</summary>
    public static string Require(string name)
    {
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .SelectMany(folder => new[] { Path.Combine(folder, name), Path.Combine(folder, name + ".exe") })
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, $"{name} is not on the PATH.");
        return path;
    }
}
