using System.Diagnostics;
using System.Reflection;
using System.Runtime.Loader;

namespace Hemivar.Plugins.Loading;

/// <summary>Describes what a plugin threw, without a stack trace.</summary>
public static class Thrown
{
    /// <summary>As in "IndexOutOfRangeException at Wear.cs:12 ("Index was outside the bounds of the array.")".</summary>
    public static string Tell(Exception thrown)
    {
        while (thrown is TargetInvocationException or TypeInitializationException && thrown.InnerException is { } inner)
        {
            thrown = inner;
        }

        return $"{thrown.GetType().Name}{(Line(thrown) is { } line ? $" at {line}" : "")} "
            + $"(\"{thrown.Message.ReplaceLineEndings(" ").Trim()}\")";
    }

    /// <summary>The innermost line of a plugin's source through which an exception passed, if its symbols tell.</summary>
    public static string? Line(Exception thrown) => new StackTrace(thrown, fNeedFileInfo: true).GetFrames()
        .Where(frame => frame.GetFileLineNumber() > 0 && frame.GetMethod() is { } method
            && AssemblyLoadContext.GetLoadContext(method.Module.Assembly) is PluginLoadContext)
        .Select(frame => $"{Path.GetFileName(frame.GetFileName())}:{frame.GetFileLineNumber()}")
        .FirstOrDefault();
}
