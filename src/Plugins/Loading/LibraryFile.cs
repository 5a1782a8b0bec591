using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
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

    /// <summary>The names in its <see cref="LawAttribute"/>s.</summary>
    public List<string> LawNames { get; } = [];

    /// <summary>The Contracts that it was built against, if any.</summary>
    public AssemblyName? Contracts => References.Find(reference => reference.Name == PluginLoadContext.Contracts.Name);

    /// <summary>The file's contents; one that cannot be read is neither managed nor native.</summary>
    public static LibraryFile Read(string path)
    {
        try
        {
            return Of(File.ReadAllBytes(path));
        }
        catch (Exception thrown) when (thrown is IOException or UnauthorizedAccessException)
        {
            return new();
        }
    }

    public static LibraryFile Of(byte[] content)
    {
        if (content is
        [
            0x7F, (byte)'E', (byte)'L', (byte)'F', ..,
        ] or [0xCF, 0xFA, 0xED, 0xFE, ..] or [0xCA, 0xFE, 0xBA, 0xBE, ..])
        {
            return new() { IsNative = true };
        }

        try
        {
            using var image = new PEReader(new MemoryStream(content));
            return image.HasMetadata ? Of(image.GetMetadataReader()) : new() { IsNative = image.PEHeaders.PEHeader is not null };
        }
        catch (Exception thrown) when
            (thrown is BadImageFormatException or InvalidOperationException or OverflowException or ArgumentException or IOException)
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
