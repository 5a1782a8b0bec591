using System.Data;
using System.Text.Json;
using Hemivar.Server.Jobs;
using Microsoft.Data.Sqlite;

namespace Hemivar.Server.Storage;

/// <summary>
/// The jobs table. A job's row is written before its folder and removed after it, and is hidden while the folder is incomplete.
/// So wherever the host is killed, its next start knows which folders to clear away.
/// </summary>
internal sealed class JobStore(Database database, DataFolder data)
{
    public JobFolder FolderOf(string id) => data.Of(id);

    /// <summary>Holds a place in the queue, and disk space, for an upload.</summary>
    public void Reserve(string id, string owner, long bytes) =>
        database.Execute("INSERT INTO jobs (id, owner, state, bytes) VALUES ($1, $2, 'hidden', $3)", id, owner, bytes);

    public void Accept(string id, Submission submission) => database.Execute(
        "UPDATE jobs SET state = 'queued', kind = $2, name = $3, case_file = $4, options = $5, bytes = $6, submitted = $7 WHERE id = $1",
        id, submission.Kind, submission.Name, submission.Case, JsonSerializer.Serialize(submission.Options, ApiJson.Options), FolderOf(id).Bytes(), DateTimeOffset.UtcNow);

    public void Start(string id) => database.Execute("UPDATE jobs SET state = 'running' WHERE id = $1", id);

    public void RecordAttempt(string id, string handle) =>
        database.Execute("UPDATE jobs SET handle = $2, attempts = attempts + 1, started = $3 WHERE id = $1", id, handle, DateTimeOffset.UtcNow);

    public void RecordBytes(string id, long bytes) => database.Execute("UPDATE jobs SET bytes = $2 WHERE id = $1 AND bytes <> $2", id, bytes);

    public void RequestCancel(string id) => database.Execute("UPDATE jobs SET cancel_requested = 1 WHERE id = $1 AND state = 'running'", id);

    public void Finish(string id, Outcome outcome, IReadOnlyList<JobPlugin> plugins) => database.Execute(
        "UPDATE jobs SET state = $2, exit_code = $3, reason = $4, message = $5, plugins = $6, bytes = $7, finished = $8, handle = NULL WHERE id = $1",
        id, outcome.State, outcome.ExitCode, outcome.Reason, outcome.Message, JsonSerializer.Serialize(plugins, ApiJson.Options), FolderOf(id).Bytes(), DateTimeOffset.UtcNow);

    public void Delete(string id)
    {
        database.Execute("UPDATE jobs SET state = 'hidden' WHERE id = $1", id);
        FolderOf(id).Delete();
        database.Execute("DELETE FROM jobs WHERE id = $1", id);
    }

    /// <summary>Uploads and deletions that were cut short.</summary>
    public List<string> Leftovers() => database.Query("SELECT id FROM jobs WHERE state = 'hidden'", row => row.GetString(0));

    public Job? Find(string id) => database.Query("SELECT * FROM jobs WHERE id = $1 AND state <> 'hidden'", Read, id).SingleOrDefault();

    /// <summary>The jobs of one user or (for null) of all, the newest first. They are read as far as they are asked for.</summary>
    public IEnumerable<Job> Newest(string? owner)
    {
        const int PageSize = 200;
        for (var before = long.MaxValue; ;)
        {
            var page = database.Query(
                "SELECT * FROM jobs WHERE state <> 'hidden' AND ($1 IS NULL OR owner = $1) AND sequence < $2 ORDER BY sequence DESC LIMIT $3",
                row => (Sequence: row.GetInt64("sequence"), Job: Read(row)), owner, before, PageSize);
            foreach (var (sequence, job) in page)
            {
                before = sequence;
                yield return job;
            }

            if (page.Count < PageSize)
            {
                yield break;
            }
        }
    }

    public List<Job> Running() => database.Query("SELECT * FROM jobs WHERE state = 'running' ORDER BY sequence", Read);

    /// <summary>Each user's oldest waiting job, the oldest first.</summary>
    public List<Job> FirstInLine() =>
        database.Query("SELECT * FROM jobs WHERE sequence IN (SELECT MIN(sequence) FROM jobs WHERE state = 'queued' GROUP BY owner) ORDER BY sequence", Read);

    /// <summary>The jobs that wait or are being uploaded, of one user or (for null) of all.</summary>
    public int Waiting(string? owner) =>
        (int)database.Number("SELECT COUNT(*) FROM jobs WHERE (state = 'queued' OR (state = 'hidden' AND submitted IS NULL)) AND ($1 IS NULL OR owner = $1)", owner);

    public long BytesOf(string owner) => database.Number("SELECT COALESCE(SUM(bytes), 0) FROM jobs WHERE owner = $1", owner);

    private static Job Read(SqliteDataReader row) => new()
    {
        Id = row.GetString("id"),
        Owner = row.GetString("owner"),
        State = Enum.Parse<JobState>(row.GetString("state"), ignoreCase: true),
        Kind = Enum.Parse<JobKind>(row.GetString("kind"), ignoreCase: true),
        Name = row.GetString("name"),
        Case = row.GetString("case_file"),
        Options = JsonSerializer.Deserialize<Dictionary<string, IReadOnlyList<string>>>(row.GetString("options"), ApiJson.Options)!,
        Submitted = row.OptionalTime("submitted")!.Value,
        Started = row.OptionalTime("started"),
        Finished = row.OptionalTime("finished"),
        Attempts = row.GetInt32("attempts"),
        Handle = row.OptionalText("handle"),
        CancelRequested = row.GetBoolean("cancel_requested"),
        ExitCode = row.IsDBNull("exit_code") ? null : row.GetInt32("exit_code"),
        Reason = row.OptionalText("reason"),
        Message = row.OptionalText("message"),
        Bytes = row.GetInt64("bytes"),
        Plugins = JsonSerializer.Deserialize<List<JobPlugin>>(row.GetString("plugins"), ApiJson.Options)!,
    };
}
