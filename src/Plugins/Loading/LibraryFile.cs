using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Runtime.InteropServices;
using Hemivar.Contracts;

namespace Hemivar.Plugins.Loading;

/// <summary>What a .dll file is, read from its metadata without running any of it.</summary>
public sealed class LibraryFile
{
    private LibraryFile()
    {
    }

    /// <summary>Whether it is a sound .NET assembly.</summary>
    public bool IsManaged { get; private init; }

    /// <summary>Whether it is machine code for Windows, Linux or macOS.</summary>
    public bool IsNative { get; private init; }

    public Version Version { get; private init; } = new();

    public List<AssemblyName> References { get; } = [];

    /// <summary>The native libraries that it imports functions from, by the names that it gives them.</summary>
    public List<string> NativeImports { get; } = [];

    /// <summary>Whether it calls machine code: by an import, or by loading a library itself.</summary>
    public bool CallsNative { get; private set; }

    /// <summary>The names in its <see cref="LawAttribute"/>s.</summary>
    public List<string> LawNames { get; } = [];

    /// <summary>The Contracts that it was built against, if any.</summary>
    public AssemblyName? Contracts => References.Find(reference => reference.Name == PluginLoadContext.Contracts.Name);

    /// <summary>The file's contents; one that cannot be read is neither managed nor native.</summary>
    public static LibraryFile Read(string path) => Of(ContentOf(path));

    /// <summary>The file's bytes; none if it cannot be read.</summary>
    public static byte[] ContentOf(string path)
    {
        try
        {
            return File.ReadAllBytes(path);
        }
        catch (Exception thrown) when (thrown is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    public static LibraryFile Of(byte[] content)
    {
        // The first bytes of Linux's libraries, and of macOS's for one processor and for several.
        if (content is [0x7F, (byte)'E', (byte)'L', (byte)'F', ..]
            or [0xCF, 0xFA, 0xED, 0xFE, ..]
            or [0xCA, 0xFE, 0xBA, 0xBE, ..])
        {
            return new() { IsNative = true };
        }

        try
        {
            using var image = new PEReader(new MemoryStream(content));
            return image.HasMetadata ? Of(image.GetMetadataReader()) : new() { IsNative = image.PEHeaders.PEHeader is not null };
        }
        catch (Exception thrown) when
            (thrown is BadImageFormatException or InvalidOperationException or OverflowException or ArgumentException
                or IOException)
        {
            return new();
        }
    }

    private static LibraryFile Of(MetadataReader metadata)
    {
        var library = new LibraryFile { IsManaged = true, Version = metadata.GetAssemblyDefinition().Version };
        foreach (var handle in metadata.AssemblyReferences)
        {
            var reference = metadata.GetAssemblyReference(handle);
            library.References.Add(new() { Name = metadata.GetString(reference.Name), Version = reference.Version });
        }

        for (var row = 1; row <= metadata.GetTableRowCount(TableIndex.ModuleRef); row++)
        {
            var module = metadata.GetModuleReference(MetadataTokens.ModuleReferenceHandle(row));
            library.NativeImports.Add(metadata.GetString(module.Name));
        }

        library.CallsNative = library.NativeImports.Count > 0;
        foreach (var handle in metadata.TypeReferences)
        {
            library.CallsNative |= metadata.StringComparer.Equals(metadata.GetTypeReference(handle).Name, nameof(NativeLibrary));
        }

        if (library.Contracts is null)
        {
            return library;
        }

        foreach (var handle in metadata.CustomAttributes)
        {
            var attribute = metadata.GetCustomAttribute(handle);
            if (attribute.Constructor.Kind == HandleKind.MemberReference
                && metadata.GetMemberReference(
                    (MemberReferenceHandle)attribute.Constructor).Parent is { Kind: HandleKind.TypeReference } type
                && metadata.StringComparer.Equals(
                    metadata.GetTypeReference((TypeReferenceHandle)type).Name, nameof(LawAttribute)))
            {
                // An attribute's value is a prolog of two bytes, and then its constructor's arguments.
                var value = metadata.GetBlobReader(attribute.Value);
                value.ReadUInt16();
                library.LawNames.Add(Messages.Spelling.Normalize(value.ReadSerializedString() ?? ""));
            }
        }

        return library;
    }
}
