using Hemivar.Server.Jobs;
using Microsoft.Data.Sqlite;

namespace Hemivar.Server.Storage;

/// <summary>What the administrator does to a data folder from the command line, whether or not a host is serving it.</summary>
public sealed class Administration
{
    private readonly Database database;
    private readonly JobStore jobs;

    private Administration(Database database, DataFolder data) =>
        (this.database, jobs, Tokens) = (database, new(database, data), new(database));

    public TokenStore Tokens { get; }

    public static bool HasDatabase(string dataFolder) => File.Exists(new DataFolder(dataFolder).DatabaseFile);

    /// <summary>Opens a data folder for one piece of work.</summary>
    /// <param name="dataFolder">The host's data folder.</param>
    /// <param name="work">What to do with it.</param>
    /// <param name="create">Whether to start a new database where there is none.</param>
    public static T Of<T>(string dataFolder, Func<Administration, T> work, bool create = false)
    {
        var data = create ? new DataFolder(dataFolder) : new DataFolder(dataFolder).Existing();
        using var database = data.OpenDatabase();
        try
        {
            return work(new(database, data));
        }
        catch (SqliteException error)
        {
            throw new HostSetupException(
                $"Cannot use the database {data.DatabaseFile}: {error.Message}",
                "Nothing was changed. Check its permissions, and that its disk has room.",
                error);
        }
    }

    public IReadOnlyList<Usage> UsageByMember() => jobs.UsageByMember();

    /// <summary>
    /// Revokes the token with a number, or all of a user. A member who is left with none has their jobs cancelled.
    /// </summary>
    public (IReadOnlyList<TokenInfo> Tokens, int CancelledJobs) Revoke(string which, bool keepJobs) => database.Together(() =>
    {
        const string Cause = "The job was cancelled when its owner's access was revoked.";
        var revoked = Tokens.Revoke(which);
        var remaining = Tokens.List().Where(token => token.Revoked is null).Select(token => token.User);
        var shutOut = keepJobs ? [] : revoked.Select(token => token.User).Except(remaining);
        return (revoked, shutOut.Sum(user => jobs.RequestCancelOf(user, Cause)));
    });
}
