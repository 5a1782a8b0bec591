using Microsoft.Data.Sqlite;

namespace Hemivar.Server.Storage;

/// <summary>The SQLite file, brought up to the current schema. A statement is on disk when its call returns.</summary>
internal sealed class Database : IDisposable
{
    private readonly SqliteConnection connection;
    private readonly Lock gate = new();

    public Database(string path, IReadOnlyList<string> migrations)
    {
        connection = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = path, Pooling = false }.ToString());
        try
        {
            connection.Open();

            // A rollback journal, unlike a write-ahead log, also works on the network file system that Slurm's nodes share.
            Execute("PRAGMA journal_mode = TRUNCATE; PRAGMA synchronous = FULL");
            Migrate(path, migrations);
        }
        catch (SqliteException error)
        {
            connection.Dispose();
            throw new HostSetupException($"Cannot open the database {path}: {error.Message}", "Check its permissions, or restore it from a backup.", error);
        }
    }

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

    public void Dispose() => connection.Dispose();

    private T Run<T>(string sql, object?[] values, Func<SqliteCommand, T> run)
    {
        lock (gate)
        {
            using var command = connection.CreateCommand();
            command.CommandText = sql;
            for (var i = 0; i < values.Length; i++)
            {
                command.Parameters.AddWithValue($"${i + 1}", values[i] is Enum word ? ApiJson.Word(word) : values[i] ?? DBNull.Value);
            }

            return run(command);
        }
    }

    private void Migrate(string path, IReadOnlyList<string> migrations)
    {
        // One transaction, so a failed or interrupted upgrade leaves the old version whole.
        using var transaction = connection.BeginTransaction();
        var version = (int)Number("PRAGMA user_version");
        if (version > migrations.Count)
        {
            connection.Dispose();
            throw new HostSetupException($"{path} has schema version {version}, but this Hemivar knows only versions up to {migrations.Count}.", "Install the newer Hemivar that wrote it.");
        }

        for (; version < migrations.Count; version++)
        {
            Execute($"{migrations[version]}; PRAGMA user_version = {version + 1}");
        }

        transaction.Commit();
    }
}
