using Hemivar.Cases.Files;
using Hemivar.Cases.Values;
using Hemivar.Cases.Yaml;
using Hemivar.Formulas;
using Hemivar.Messages;
using Hemivar.Plugins.Loading;

namespace Hemivar.Client;

/// <summary>
/// Which lab host to use, and how to get in: from the options, else the environment, else lab.yaml in the user's own folder.
/// </summary>
/// <param name="Server">Its address, ending in a slash.</param>
/// <param name="Token">The personal token.</param>
/// <param name="TrustedCertificate">A PEM file to trust instead of the system's authorities.</param>
public sealed record LabAccess(Uri Server, string Token, string? TrustedCertificate)
{
    private const string ServerVariable = "HEMIVAR_SERVER";
    private const string TokenVariable = "HEMIVAR_TOKEN";

    public static LabAccess Read(Surroundings surroundings, string? givenServer, string? givenTrust)
    {
        var path = Path.Combine(PluginFolder.HomeOf(surroundings) ?? "~/.hemivar", "lab.yaml");
        var saved = ReadFile(path);
        var savedServer = saved.GetValueOrDefault("server") is { } written ? Address(written.Text, written.Location) : null;
        var server = givenServer is not null ? Address(givenServer, new("--server"))
            : surroundings.EnvironmentVariable(ServerVariable) is { } inherited ? Address(inherited, new(ServerVariable))
            : savedServer
                ?? throw new InputException(
                    "No lab host is named.", $"Give --server URL, set {ServerVariable}, or write 'server: URL' in {path}.");

        // A saved token goes only to the host that it was saved for, never to a mistyped address.
        var applies = savedServer is null || savedServer == server;
        var token =
            (surroundings.EnvironmentVariable(TokenVariable) ?? (applies ? saved.GetValueOrDefault("token")?.Text : null))?.Trim()
            ?? throw new InputException(
                $"There is no token for {server}{(applies ? "" : $": the one in {path} is for {savedServer}")}.",
                $"Ask the host's administrator for one. Then set {TokenVariable}, or write 'server: {server}' and 'token: "
                + $"hv_...' in {path}.");
        if (token.Length == 0 || !token.All(letter => letter is > ' ' and <= '~'))
        {
            throw new InputException(
                "The token is empty, or holds a space or another character that no token has.",
                "Copy it again; it starts with hv_.");
        }

        if (server is { Scheme: "http", IsLoopback: false })
        {
            surroundings.Terminal.Warn($"{server} is not encrypted, so others on the network can read your token and your case.");
        }

        var savedTrust = applies ? saved.GetValueOrDefault("trust") : null;
        var trusted = givenTrust ?? (savedTrust is null ? null : FilePaths.Beside(path, savedTrust.Text, savedTrust.Location));
        if (trusted is not null)
        {
            FilePaths.RequireFile(trusted, "certificate", null);
        }

        return new(server, token, trusted);
    }

    private static Uri Address(string text, Location location) =>
        Uri.TryCreate(text.Trim().Split('#')[0].TrimEnd('/') + "/", UriKind.Absolute, out var url)
            && url is { Scheme: "http" or "https", Query: "", UserInfo: "" }
            ? url
            : throw new InputException(
                location,
                $"'{text}' is not a host's address.",
                "Write it as a browser shows it, such as https://lab.example.org:8750");

    private static Dictionary<string, CaseScalar> ReadFile(string path)
    {
        if (!File.Exists(path) || YamlReader.Read(CaseText.Read(path), path) is not { IsNull: false } document)
        {
            return [];
        }

        // The text is not quoted here, since it may be the token.
        if (document is not CaseMap map || map.Entries.Any(entry => entry.Value is not CaseScalar))
        {
            throw new InputException(
                document.Location,
                "This file must hold keys with one value each.",
                "Write 'server: URL' on one line and 'token: hv_...' on the next.");
        }

        var mistakes = new Mistakes();
        new ValueReader(FormulaScope.Empty, mistakes).CheckKeys(map, ["server", "token", "trust"], "lab.yaml");
        mistakes.ThrowIfAny();
        return map.Entries.ToDictionary(entry => entry.Key, entry => (CaseScalar)entry.Value);
    }
}
