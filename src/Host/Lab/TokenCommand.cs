using System.CommandLine;
using System.Text.Json.Nodes;
using Hemivar.Host.Options;
using Hemivar.Messages;
using Hemivar.Server.Storage;

namespace Hemivar.Host.Lab;

/// <summary><c>hemivar serve token add|list|revoke</c>.</summary>
internal static class TokenCommand
{
    public static Command Create(Option<string> data)
    {
        var user = new Argument<string>("USER")
        {
            Description = "The member's name. A member may have several tokens, which all see the same jobs.",
        };
        var admin = new Option<bool>("--admin")
        {
            Description = "Let this token manage everyone's jobs, and approve offered laws.",
        };
        var which = new Argument<string>("ID|USER")
        {
            Description = "A token's number in the list, or a member's name for all of theirs.",
        };
        var keepJobs = new Option<bool>("--keep-jobs")
        {
            Description = "Let the member's jobs go on, as when a new token follows.",
        };
        var add = new Command("add", "Make a token, and print it this once.") { user, admin };
        var list = new Command("list", "List the tokens, without their secrets.");
        var revoke = new Command("revoke", "Make tokens useless at once. A member left with none has their jobs cancelled.")
        {
            which,
            keepJobs,
        };
        return new Command("token", "Manage the personal tokens. The host need not be stopped.")
        {
            add.OnData(data, (run, folder) => Add(run.Terminal, folder, run.Get(user), run.Get(admin))),
            list.OnData(data, (run, folder) => List(run.Terminal, folder)),
            revoke.OnData(data, (run, folder) => Revoke(run.Terminal, folder, run.Get(which), run.Get(keepJobs))),
        };
    }

    private static void Add(Terminal terminal, string folder, string user, bool admin)
    {
        TokenStore.CheckName(user);
        var isNew = !Administration.HasDatabase(folder);
        var (info, token) = Administration.Of(folder, host => host.Tokens.Add(user, admin), create: true);
        if (isNew)
        {
            terminal.Warn(NewDatabaseWarning(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder))));
        }

        var role = admin ? " as an administrator" : "";
        terminal.Note($"Token {info.Id}, for {user}{role}. Only its hash is kept, so it cannot be shown again.");
        terminal.Line(token);
        var document = ToJson(info);
        document["token"] = token;
        document["new_database"] = isNew;
        terminal.Document(document);
    }

    /// <summary>That is right for a lab's first token, and otherwise a typing mistake.</summary>
    private static string NewDatabaseWarning(string folder)
    {
        var neighbours = Directory.EnumerateDirectories(Path.GetDirectoryName(folder) ?? folder, "*", new EnumerationOptions())
            .Where(other => other != folder && Administration.HasDatabase(other))
            .Select(other => Path.GetFileName(other));
        return $"{folder} held no database, so a new one was created. The token works only on a host that serves that folder. "
            + $"{Spelling.Suggest(Path.GetFileName(folder), neighbours)}If your lab has a host already, give --data its folder.";
    }

    private static void List(Terminal terminal, string folder) =>
        Show(terminal, Administration.Of(folder, host => host.Tokens.List()));

    private static void Revoke(Terminal terminal, string folder, string which, bool keepJobs)
    {
        var (revoked, cancelled) = Administration.Of(folder, host => host.Revoke(which, keepJobs));
        if (revoked.Count == 0)
        {
            var valid = Administration.Of(folder, host => host.Tokens.List()).Where(token => token.Revoked is null);
            throw new InputException(
                $"No valid token has the number or the user '{which}'.",
                $"{Spelling.Suggest(which, valid.Select(token => token.User))}See 'hemivar serve token list'.");
        }

        Show(terminal, revoked);
        if (cancelled > 0)
        {
            terminal.Note($"{revoked[0].User} has no token left. The host cancels their {Spelling.Counted(cancelled, "job")}.");
        }
    }

    private static void Show(Terminal terminal, IReadOnlyList<TokenInfo> tokens)
    {
        terminal.Table([["id", "user", "role", "created", "revoked"], .. tokens.Select(ToRow)]);
        terminal.Document(Json.Array(tokens, ToJson));
    }

    private static string[] ToRow(TokenInfo token) =>
        [$"{token.Id}", token.User, token.Admin ? "administrator" : "member", $"{token.Created:u}", $"{token.Revoked:u}"];

    private static JsonObject ToJson(TokenInfo token) => new()
    {
        ["id"] = token.Id,
        ["user"] = token.User,
        ["admin"] = token.Admin,
        ["created"] = token.Created,
        ["revoked"] = token.Revoked,
    };
}
