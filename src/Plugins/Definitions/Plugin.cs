using System.Security.Cryptography;
using System.Text.Json.Nodes;
using Hemivar.Messages;

namespace Hemivar.Plugins.Definitions;

/// <summary>
/// A private library of a plugin, as it was when the plugin was loaded. That is what runs, whatever becomes of the file.
/// </summary>
public sealed record Dependency(string Path, byte[] Content)
{
    public bool IsNative { get; init; }

    public string Hash => field ??= Plugin.HashOf(Content);
}

/// <summary>A .cs file or a library in a plugin folder, whether or not it could be loaded.</summary>
/// <param name="path">The full path of the file.</param>
/// <param name="origin">The kind of folder in which it was found.</param>
public sealed class Plugin(string path, string origin)
{
    public string Path { get; } = path;

    public string Origin { get; } = origin;

    public string Name => System.IO.Path.GetFileNameWithoutExtension(Path);

    public string Version { get; set; } = "0.0.0";

    /// <summary>The file as it was loaded, so that the hash is that of the code that runs even if the file is replaced.</summary>
    public byte[] Content { get; set; } = [];

    /// <summary>The SHA-256 of the file, as sha256sum prints it.</summary>
    public string Hash => field ??= HashOf(Content);

    /// <summary>The private libraries that it uses.</summary>
    public List<Dependency> Dependencies { get; } = [];

    /// <summary>The laws that can be used.</summary>
    public List<LawDefinition> Laws { get; } = [];

    /// <summary>The names of the laws that it declares but cannot supply, as far as they can be told.</summary>
    public List<string> LostLaws { get; } = [];

    public List<Mistake> Faults { get; } = [];

    /// <summary>All its faults as one message, or null if it has none.</summary>
    public string? Warning => Faults.Count == 0 ? null : string.Join($"{Environment.NewLine}  ", Faults);

    public void AddFault(string cause, string remedy) => Faults.Add(new(new(Path), cause, remedy));

    /// <summary>What a result records of it.</summary>
    public JsonObject ToJson()
    {
        var record = new JsonObject { ["name"] = Name, ["version"] = Version, ["hash"] = Hash, ["origin"] = Origin };
        if (Dependencies.Count > 0)
        {
            record["dependencies"] = Json.Array(Dependencies, file => new JsonObject
            {
                ["name"] = System.IO.Path.GetFileNameWithoutExtension(file.Path),
                ["hash"] = file.Hash,
            });
        }

        return record;
    }

    internal static string HashOf(byte[] content) => Convert.ToHexStringLower(SHA256.HashData(content));
}
