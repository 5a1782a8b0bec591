using System.Buffers.Text;
using System.Data;
using System.Security.Cryptography;
using System.Text;
using Microsoft.Data.Sqlite;

namespace Hemivar.Server.Storage;

/// <summary>What is known of a personal token. The token itself is kept nowhere.</summary>
public sealed record TokenInfo(long Id, string User, bool Admin, DateTimeOffset Created, DateTimeOffset? Revoked);

/// <summary>The personal tokens of a data folder. A change takes effect at once, also while the host runs.</summary>
public sealed class TokenStore
{
    private const int MostNameLength = 64;

    private readonly Database database;

    internal TokenStore(Database database) => this.database = database;

    /// <exception cref="HostSetupException">The name cannot be a user's.</exception>
    public static void CheckName(string user)
    {
        var hasOnlyAllowed = user.All(letter => char.IsLetterOrDigit(letter) || "._-@".Contains(letter));
        if (user.Length is 0 or > MostNameLength || !char.IsLetter(user[0]) || !hasOnlyAllowed)
        {
            throw new HostSetupException(
                $"'{user}' cannot be a user's name.",
                $"Start with a letter, and use up to {MostNameLength} letters, digits and . _ - @");
        }
    }

    public (TokenInfo Info, string Token) Add(string user, bool admin)
    {
        CheckName(user);
        var token = "hv_" + Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));
        var added = database.Query(
            "INSERT INTO tokens (user, admin, hash, created) VALUES ($1, $2, $3, $4) RETURNING *",
            Read, user, admin, Hash(token), DateTimeOffset.UtcNow);
        return (added.Single(), token);
    }

    public IReadOnlyList<TokenInfo> List() => database.Query("SELECT * FROM tokens ORDER BY id", Read);

    /// <summary>Revokes the token with this number, or all of the user with this name, and returns them.</summary>
    internal List<TokenInfo> Revoke(string numberOrUser) => database.Query(
        "UPDATE tokens SET revoked = $2 WHERE revoked IS NULL AND (CAST(id AS TEXT) = $1 OR user = $1) RETURNING *",
        Read, numberOrUser, DateTimeOffset.UtcNow);

    internal TokenInfo? Verify(string token) =>
        database.Query("SELECT * FROM tokens WHERE hash = $1 AND revoked IS NULL", Read, Hash(token)).SingleOrDefault();

    // A token is 256 random bits, so it needs neither a salt nor a slow hash.
    private static string Hash(string token) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(token)));

    private static TokenInfo Read(SqliteDataReader row) => new(
        row.GetInt64("id"), row.GetString("user"), row.GetBoolean("admin"),
        row.OptionalTime("created")!.Value, row.OptionalTime("revoked"));
}
