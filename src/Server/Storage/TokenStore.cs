using System.Buffers.Text;
using System.Data;
using System.Security.Cryptography;
using System.Text;
using Microsoft.Data.Sqlite;

namespace Hemivar.Server.Storage;

/// <summary>What is known of a personal token. The token itself is kept nowhere.</summary>
public sealed record TokenInfo(long Id, string User, bool Admin, DateTimeOffset Created, DateTimeOffset? Revoked);

/// <summary>The personal tokens of a data folder. A change takes effect at once, also while the host runs.</summary>
public sealed class TokenStore : IDisposable
{
    private readonly Database database;

    internal TokenStore(Database database) => this.database = database;

    /// <param name="dataFolder">The host's data folder.</param>
    /// <param name="create">Whether to start a new database where there is none.</param>
    public static TokenStore Open(string dataFolder, bool create)
    {
        var folder = new DataFolder(dataFolder);
        return create || File.Exists(folder.DatabaseFile)
            ? new TokenStore(folder.OpenDatabase())
            : throw new HostSetupException($"{folder.Root} holds no database that this account can read.", "Give --data the folder that the host serves.");
    }

    public (TokenInfo Info, string Token) Add(string user, bool admin)
    {
        if (user.Length is 0 or > 64 || !char.IsLetter(user[0]) || !user.All(letter => char.IsLetterOrDigit(letter) || "._-@".Contains(letter)))
        {
            throw new HostSetupException($"'{user}' cannot be a user's name.", "Start with a letter, and use up to 64 letters, digits and . _ - @");
        }

        var token = "hv_" + Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));
        var info = database.Query("INSERT INTO tokens (user, admin, hash, created) VALUES ($1, $2, $3, $4) RETURNING *", Read, user, admin, Hash(token), DateTimeOffset.UtcNow);
        return (info.Single(), token);
    }

    public IReadOnlyList<TokenInfo> List() => database.Query("SELECT * FROM tokens ORDER BY id", Read);

    /// <summary>Revokes the token with this number, or all of the user with this name, and returns them.</summary>
    public IReadOnlyList<TokenInfo> Revoke(string numberOrUser) =>
        database.Query("UPDATE tokens SET revoked = $2 WHERE revoked IS NULL AND (CAST(id AS TEXT) = $1 OR user = $1) RETURNING *", Read, numberOrUser, DateTimeOffset.UtcNow);

    public void Dispose() => database.Dispose();

    internal TokenInfo? Verify(string token) => database.Query("SELECT * FROM tokens WHERE hash = $1 AND revoked IS NULL", Read, Hash(token)).SingleOrDefault();

    // A token is 256 random bits, so it needs neither a salt nor a slow hash.
    private static string Hash(string token) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(token)));

    private static TokenInfo Read(SqliteDataReader row) =>
        new(row.GetInt64("id"), row.GetString("user"), row.GetBoolean("admin"), row.OptionalTime("created")!.Value, row.OptionalTime("revoked"));
}
