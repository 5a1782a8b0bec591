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
        var admin = new Option<bool>("--admin") { Description = "Let this token see, cancel and delete everyone's jobs." };
        var which = new Argument<string>("ID|USER")
        {
            Description = "A token's number in the list, or a member's name for all of theirs.",
        };

        Command On(Command command, Action<Invocation, string> run) =>
            command.OnRun(invocation => ServeCommand.Explaining(() => run(invocation, invocation.Get(data)!)));

        return new Command("token", "Manage the personal tokens. The host need not be stopped.")
        {
            On(
                new("add", "Make a token, and print it this once.") { user, admin },
                (invocation, folder) => Add(invocation.Terminal, folder, invocation.Get(user), invocation.Get(admin))),
            On(new("list", "List the tokens, without their secrets."), (invocation, folder) => List(invocation.Terminal, folder)),
            On(
                new("revoke", "Make tokens useless at once. The member's jobs stay.") { which },
                (invocation, folder) => Revoke(invocation.Terminal, folder, invocation.Get(which))),
        };
    }

    private static void Add(Terminal terminal, string folder, string user, bool admin)
    {
        using var store = TokenStore.Open(folder, create: true);
        var (info, token) = store.Add(user, admin);
        terminal.Note(
            $"Token {info.Id}, for {user}{(admin ? " as an administrator" : "")}. Only its hash is kept, "
            + "so it cannot be shown again.");
        terminal.Line(token);
        var document = ToJson(info);
        document["token"] = token;
        terminal.Document(document);
    }

    private static void List(Terminal terminal, string folder)
    {
        using var store = TokenStore.Open(folder, create: false);
        Show(terminal, store.List());
    }

    private static void Revoke(Terminal terminal, string folder, string which)
    {
        using var store = TokenStore.Open(folder, create: false);
        var revoked = store.Revoke(which);
        if (revoked.Count == 0)
        {
            var users = store.List().Where(token => token.Revoked is null).Select(token => token.User);
            throw new InputException(
                $"No valid token has the number or the user '{which}'.",
                $"{Spelling.Suggest(which, users)}See 'hemivar serve token list'.");
        }

        Show(terminal, revoked);
    }

    private static void Show(Terminal terminal, IReadOnlyList<TokenInfo> tokens)
    {
        terminal.Table(tokens
            .Select(token =>
                new[]
                {
                    $"{token.Id}",
                    token.User,
                    token.Admin ? "administrator" : "member",
                    $"{token.Created:u}",
                    $"{token.Revoked:u}",
                })
            .Prepend(["id", "user", "role", "created", "revoked"]));
        terminal.Document(Json.Array(tokens, ToJson));
    }

    private static JsonObject ToJson(TokenInfo token) =>
        new()
        {
            ["id"] = token.Id,
            ["user"] = token.User,
            ["admin"] = token.Admin,
            ["created"] = token.Created,
            ["revoked"] = token.Revoked,
        };
}
