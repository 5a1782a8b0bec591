using System.ComponentModel.Composition;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;
using Hemivar.Contracts;
using Hemivar.Plugins.Definitions;

namespace Hemivar.Plugins.Loading;

/// <summary>One plugin's own world. It shares Contracts, MEF and .NET itself with the host, and nothing else.</summary>
public sealed class PluginLoadContext(Plugin plugin) : AssemblyLoadContext(Path.GetFileName(plugin.Path))
{
    private const string Mef = "System.ComponentModel.Composition";

    public static AssemblyName Contracts { get; } = typeof(Law).Assembly.GetName();

    private AssemblyDependencyResolver Resolver => field ??= new(plugin.Path);

    private string Folder => Path.GetDirectoryName(plugin.Path)!;

    private string NativeCopies =>
        field ??= NativeLibraries.CopyToScratch(plugin.Dependencies.Where(library => library.IsNative));

    public static bool IsShared(string? name) => name == Contracts.Name || name == Mef;

    /// <summary>Whether the host or .NET supplies an assembly, so that a plugin need not.</summary>
    public static bool IsProvided(AssemblyName name) => IsShared(name.Name)
        || (name.Name!.Split('.')[0] is "System" or "Microsoft" or "netstandard" or "mscorlib"
            && !(name.Version?.Major > Environment.Version.Major)
            && File.Exists(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), name.Name + ".dll")));

    /// <summary>The plugin's own copy of a library: the one that its manifest names, or else the one beside it.</summary>
    public string? Locate(AssemblyName name) => Resolver.ResolveAssemblyToPath(name)
        ?? (Path.Combine(Folder, name.Name + ".dll") is var beside && File.Exists(beside) ? beside : null);

    /// <summary>Adds to the plugin's dependencies the native libraries that some of its managed code may call.</summary>
    public void KeepNativeLibrariesOf(LibraryFile caller)
    {
        if (caller.CallsNative)
        {
            var folders = caller.NativeImports.Select(Resolver.ResolveUnmanagedDllToPath).Select(Path.GetDirectoryName);
            var found = NativeLibraries.In(folders.OfType<string>().Prepend(Folder));
            var known = plugin.Dependencies.ConvertAll(library => library.Path);
            plugin.Dependencies.AddRange(found.ExceptBy(known, library => library.Path));
        }
    }

    // Returning null for a library that the plugin lacks would silently give it the host's version.
    protected override Assembly? Load(AssemblyName assemblyName)
    {
        if (IsShared(assemblyName.Name))
        {
            return assemblyName.Name == Mef ? typeof(ExportAttribute).Assembly : typeof(Law).Assembly;
        }

        if (IsProvided(assemblyName))
        {
            return null;
        }

        if (Kept($"{assemblyName.Name}.dll") is { } library)
        {
            return LoadFromStream(new MemoryStream(library.Content));
        }

        // Translations, and what a plugin loads by name, are not known beforehand.
        if (Locate(assemblyName) is { } file)
        {
            return LoadFromStream(new MemoryStream(File.ReadAllBytes(file)));
        }

        return assemblyName.CultureName is { Length: > 0 }
            ? null
            : throw new FileNotFoundException($"The plugin {plugin.Path} needs {assemblyName.Name}.dll beside it.");
    }

    protected override IntPtr LoadUnmanagedDll(string unmanagedDllName)
    {
        var (name, ending) = (unmanagedDllName, OperatingSystem.IsWindows() ? "dll" : OperatingSystem.IsMacOS() ? "dylib" : "so");
        string[] names = [name, $"{name}.{ending}", $"lib{name}.{ending}", $"lib{name}"];
        if (names.Select(Kept).FirstOrDefault(library => library is { IsNative: true }) is not { } kept)
        {
            var file = Resolver.ResolveUnmanagedDllToPath(name)
                ?? names.Select(one => Path.Combine(Folder, one)).FirstOrDefault(File.Exists);
            return file is null ? IntPtr.Zero : LoadUnmanagedDllFromPath(file);
        }

        try
        {
            return LoadUnmanagedDllFromPath(Path.Combine(NativeCopies, Path.GetFileName(kept.Path)));
        }
        catch (Exception thrown) when (thrown is DllNotFoundException or IOException or UnauthorizedAccessException)
        {
            // The temporary folder may be full or may forbid code, and a library may need others from beside its own folder.
            return LoadUnmanagedDllFromPath(kept.Path);
        }
    }

    private Dependency? Kept(string fileName) => plugin.Dependencies.Find(library => Path.GetFileName(library.Path) == fileName);
}
