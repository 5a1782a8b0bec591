using System.ComponentModel.Composition;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;
using Hemivar.Contracts;

namespace Hemivar.Plugins.Loading;

/// <summary>One plugin's own world. It shares Contracts, MEF and .NET itself with the host, and nothing else.</summary>
public sealed class PluginLoadContext(string path) : AssemblyLoadContext(Path.GetFileName(path))
{
    private const string Mef = "System.ComponentModel.Composition";

    public static AssemblyName Contracts { get; } = typeof(Law).Assembly.GetName();

    private AssemblyDependencyResolver Resolver => field ??= new(path);

    public static bool IsShared(string? name) => name == Contracts.Name || name == Mef;

    /// <summary>Whether the host or .NET supplies an assembly, so that a plugin need not.</summary>
    public static bool IsProvided(AssemblyName name) => IsShared(name.Name)
        || (name.Name!.Split('.')[0] is "System" or "Microsoft" or "netstandard" or "mscorlib"
            && !(name.Version?.Major > Environment.Version.Major)
            && File.Exists(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), name.Name + ".dll")));

    /// <summary>The plugin's own copy of a library: the one that its manifest names, or else the one beside it.</summary>
    public string? Locate(AssemblyName name) => Resolver.ResolveAssemblyToPath(name)
        ?? (Path.Combine(Path.GetDirectoryName(path)!, name.Name + ".dll") is var beside && File.Exists(beside) ? beside : null);

    // Returning null for a library that the plugin lacks would silently give it the host's version.
    protected override Assembly? Load(AssemblyName assemblyName) =>
        assemblyName.Name == Contracts.Name ? typeof(Law).Assembly
        : assemblyName.Name == Mef ? typeof(ExportAttribute).Assembly
        : IsProvided(assemblyName) ? null
        : Locate(assemblyName) is { } file ? LoadFromAssemblyPath(file)
        : assemblyName.CultureName is { Length: > 0 } ? null
        : throw new FileNotFoundException($"The plugin {path} needs {assemblyName.Name}.dll beside it.");

    protected override IntPtr LoadUnmanagedDll(string unmanagedDllName)
    {
        string[] names =
        [
            unmanagedDllName, unmanagedDllName + ".dll", $"lib{unmanagedDllName}.so", $"lib{unmanagedDllName}.dylib",
            unmanagedDllName + ".so",
        ];
        var file = Resolver.ResolveUnmanagedDllToPath(unmanagedDllName)
            ?? names.Select(name => Path.Combine(Path.GetDirectoryName(path)!, name)).FirstOrDefault(File.Exists);
        return file is null ? IntPtr.Zero : LoadUnmanagedDllFromPath(file);
    }
}
