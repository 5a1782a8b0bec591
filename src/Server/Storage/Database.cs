using Microsoft.Data.Sqlite;

namespace Hemivar.Server.Storage;

/// <summary>The SQLite file, brought up to the current schema. A statement is on disk when its call returns.</summary>
internal sealed class Database : IDisposable
{
    // SQLite's result codes. Over a quota it gives the first, and with no inode left the last.
    private const int InputOutputError = 10;
    private const int Full = 13;
    private const int CannotOpen = 14;

    private readonly SqliteConnection connection;
    private readonly Reserve? reserve;
    private readonly Lock gate = new();
    private bool isInTransaction;

    /// <param name="path">The file, which is made if it is not there.</param>
    /// <param name="migrations">The schema's scripts; null leaves the schema at whatever version it has.</param>
    /// <param name="reserve">Disk space to give up when a change does not fit.</param>
    public Database(string path, IReadOnlyList<string>? migrations, Reserve? reserve = null)
    {
        this.reserve = reserve;
        connection = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = path, Pooling = false }.ToString());
        try
        {
            connection.Open();

            // A rollback journal, unlike a write-ahead log, also works on the network file system that Slurm's nodes share.
            // One that persists keeps its blocks, so most changes need no new space.
            Execute("PRAGMA journal_mode = PERSIST; PRAGMA synchronous = FULL");
            if (migrations is not null)
            {
                Together(() => Migrate(path, migrations));
            }
        }
        catch (Exception error)
        {
            connection.Dispose();
            if (error is not SqliteException failure)
            {
                throw;
            }

            var remedy = MayBeFull(failure)
                ? "Check its permissions, and that its disk has room."
                : "Check its permissions, or restore it from a backup.";
            throw new HostSetupException($"Cannot open the database {path}: {error.Message}", remedy, error);
        }
    }

    public static bool MayBeFull(SqliteException error) => error.SqliteErrorCode is InputOutputError or Full or CannotOpen;

    /// <summary>Runs statements whose parameters are $1, $2, ... and returns the number of rows changed.</summary>
    public int Execute(string sql, params object?[] values) => Run(sql, values, command => command.ExecuteNonQuery());

    public long Number(string sql, params object?[] values) => Query(sql, row => row.GetInt64(0), values).Single();

    public List<T> Query<T>(string sql, Func<SqliteDataReader, T> read, params object?[] values) => Run(sql, values, command =>
    {
        using var reader = command.ExecuteReader();
        List<T> rows = [];
        while (reader.Read())
        {
            rows.Add(read(reader));
        }

        return rows;
    });

    /// <summary>Runs several statements as one transaction: all take effect or none. They may be run again.</summary>
    public T Together<T>(Func<T> statements) => WithReserve(() =>
    {
        using var transaction = connection.BeginTransaction();
        isInTransaction = true;
        try
        {
            var result = statements();
            transaction.Commit();
            return result;
        }
        finally
        {
            isInTransaction = false;
        }
    });

    /// <summary>Writes the database as it is at one moment to a new file, while others go on using it.</summary>
    public void CopyTo(string path) => Execute("VACUUM INTO $1", path);

    public void Dispose() => connection.Dispose();

    private T Run<T>(string sql, object?[] values, Func<SqliteCommand, T> run) => WithReserve(() =>
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        for (var i = 0; i < values.Length; i++)
        {
            command.Parameters.AddWithValue($"${i + 1}", values[i] is Enum word ? ApiJson.Word(word) : values[i] ?? DBNull.Value);
        }

        return run(command);
    });

    /// <summary>
    /// A change that fails has been rolled back, with its whole transaction, so it can be made again with more room.
    /// </summary>
    private T WithReserve<T>(Func<T> change)
    {
        lock (gate)
        {
            while (true)
            {
                try
                {
                    return change();
                }
                catch (SqliteException error)
                {
                    if (isInTransaction || !MayBeFull(error) || reserve?.GiveUpPiece() != true)
                    {
                        throw;
                    }
                }
            }
        }
    }

    /// <summary>Runs in one transaction, so a failed or interrupted upgrade leaves the old version whole.</summary>
    private int Migrate(string path, IReadOnlyList<string> migrations)
    {
        var version = (int)Number("PRAGMA user_version");
        if (version > migrations.Count)
        {
            throw new HostSetupException(
                $"{path} has schema version {version}, but this Hemivar knows only versions up to {migrations.Count}.",
                "Install the newer Hemivar that wrote it.");
        }

        for (; version < migrations.Count; version++)
        {
            Execute($"{migrations[version]}; PRAGMA user_version = {version + 1}");
        }

        return version;
    }
}
