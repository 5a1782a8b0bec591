using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Hemivar.Contracts;
using Hemivar.Messages;
using Hemivar.Plugins.Definitions;

namespace Hemivar.Plugins.Loading;

/// <summary>
/// Loads plugins that are one .cs file. Each is compiled once for each user, and the library or its errors are cached under
/// a hash of all that went into them. Entries are written whole and carry a checksum, so processes need no lock.
/// </summary>
/// <param name="home">The user's own folder, or null if they have none.</param>
/// <param name="terminal">Where to say that compiling is under way, or that the cache cannot be written.</param>
public sealed partial class SourcePlugins(string? home, Terminal terminal)
{
    private const string Extension = ".plugin1";

    private static readonly TimeSpan KeptFor = TimeSpan.FromDays(90);

    private readonly string? folder = home is null ? null : Path.Combine(home, "cache");

    /// <summary>The names of the laws in a source text, which need not compile.</summary>
    public static IEnumerable<string> LawNamesIn(string source) =>
        LawName().Matches(source).Select(match => Spelling.Normalize(match.Groups[1].Value));

    public void Load(Plugin plugin)
    {
        var build = $"{Path.GetFileName(plugin.Path)}\n{typeof(Law).Module.ModuleVersionId}\n"
            + $"{typeof(Plugin).Module.ModuleVersionId}\n{Environment.Version}\n";
        var key = Convert.ToHexStringLower(SHA256.HashData([.. Encoding.UTF8.GetBytes(build), .. plugin.Content]));
        var outcome = Recall(key) ?? Remember(key, Compile(plugin));
        if (outcome is [(byte)'M', (byte)'Z', ..])
        {
            var (library, context) = (LibraryFile.Of(outcome), new PluginLoadContext(plugin));
            plugin.LostLaws.AddRange(library.LawNames);
            context.KeepNativeLibrariesOf(library);
            LawReader.Read(context.LoadFromStream(new MemoryStream(outcome)), plugin);
            return;
        }

        using var text = new StreamReader(new MemoryStream(plugin.Content));
        plugin.LostLaws.AddRange(LawNamesIn(text.ReadToEnd()));
        plugin.AddFault("The plugin does not compile.", "Correct these errors, or remove the file:");
        plugin.Faults.AddRange(JsonNode.Parse(outcome)!.AsArray().Select(error =>
            new Mistake(new(plugin.Path, (int)error![0]!, (int)error[1]!), (string)error[2]!, (string)error[3]!)));
    }

    [GeneratedRegex("""^\s*\[\s*Law\s*\(\s*"([^"\n]*)""", RegexOptions.Multiline)]
    private static partial Regex LawName();

    // The library, or the errors as JSON.
    private byte[] Compile(Plugin plugin)
    {
        terminal.Progress($"compiling {Path.GetFileName(plugin.Path)}");
        var (library, errors) = SourceCompiler.Compile(plugin.Content, Path.GetFileName(plugin.Path));
        return library ?? Encoding.UTF8.GetBytes(Json.Text(
            Json.Array(errors, error => new JsonArray(error.Location!.Line, error.Location.Column, error.Cause, error.Remedy))));
    }

    private byte[]? Recall(string key)
    {
        try
        {
            var entry = folder is not null && Path.Combine(folder, key + Extension) is var path && File.Exists(path)
                ? File.ReadAllBytes(path)
                : [];
            return entry.Length > SHA256.HashSizeInBytes && entry[SHA256.HashSizeInBytes..] is var outcome
                && entry.AsSpan().StartsWith(SHA256.HashData(outcome))
                ? outcome
                : null;
        }
        catch (Exception thrown) when (thrown is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private byte[] Remember(string key, byte[] outcome)
    {
        try
        {
            // What lies in the cache is run, so it is closed to other users.
            var cache = folder is null ? throw new IOException("There is no home folder.")
                : OperatingSystem.IsWindows() ? Directory.CreateDirectory(folder)
                : Directory.CreateDirectory(folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
            WholeFile.Write(
                Path.Combine(folder, key + Extension), stream => stream.Write([.. SHA256.HashData(outcome), .. outcome]));
            foreach (var old in cache.GetFiles("*" + Extension).Where(file => DateTime.UtcNow - file.LastWriteTimeUtc > KeptFor))
            {
                old.Delete();
            }
        }
        catch (Exception thrown) when (thrown is IOException or UnauthorizedAccessException)
        {
            terminal.Warn(
                $"Compiled plugins cannot be kept in {folder ?? "a cache"}, so each run compiles them again. "
                + "Set HEMIVAR_HOME to a folder that you can write to.");
        }

        return outcome;
    }
}
