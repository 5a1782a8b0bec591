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
    private const string NotEnded = "(state IN ('queued', 'running') OR (state = 'hidden' AND submitted IS NULL))";

    private long deletions;

    /// <summary>How many jobs this process has deleted.</summary>
    public long Deletions => Interlocked.Read(ref deletions);

    public JobFolder FolderOf(string id) => data.Of(id);

    /// <summary>Holds a place in the queue, and disk space, for an upload.</summary>
    public void Reserve(string id, string owner, long bytes) =>
        database.Execute("INSERT INTO jobs (id, owner, state, bytes) VALUES ($1, $2, 'hidden', $3)", id, owner, bytes);

    public void Accept(string id, Submission submission, IEnumerable<long> offers) => database.Execute(
        """
        UPDATE jobs SET state = 'queued', kind = $2, name = $3, case_file = $4, options = $5, offers = $6,
            bytes = $7, submitted = $8
        WHERE id = $1
        """,
        id, submission.Kind, submission.Name, submission.Case, ToJson(submission.Options), ToJson(offers),
        FolderOf(id).Bytes(), DateTimeOffset.UtcNow);

    public void Start(string id) => database.Execute("UPDATE jobs SET state = 'running' WHERE id = $1", id);

    /// <summary>Returns a job to its place in the queue.</summary>
    public void Requeue(string id) =>
        database.Execute("UPDATE jobs SET state = 'queued', handle = NULL, bytes = $2 WHERE id = $1", id, FolderOf(id).Bytes());

    public void RecordAttempt(string id, string handle) => database.Execute(
        "UPDATE jobs SET handle = $2, attempts = attempts + 1, started = $3 WHERE id = $1", id, handle, DateTimeOffset.UtcNow);

    public void RecordBytes(string id, long bytes) =>
        database.Execute("UPDATE jobs SET bytes = $2 WHERE id = $1 AND bytes <> $2", id, bytes);

    public void RequestCancel(string id) =>
        database.Execute("UPDATE jobs SET cancel_requested = 1 WHERE id = $1 AND state = 'running'", id);

    /// <summary>
    /// Asks the host, which may be another process or start later, to cancel a member's jobs. Returns their number.
    /// </summary>
    public int RequestCancelOf(string owner, string message) =>
        database.Execute($"UPDATE jobs SET cancel_requested = 1, message = $2 WHERE owner = $1 AND {NotEnded}", owner, message);

    public List<string> CancelRequests() => Ids("state IN ('queued', 'running') AND cancel_requested");

    public void Finish(Job job, Outcome outcome, IReadOnlyList<JobPlugin> plugins)
    {
        var results = new JobResults(job, FolderOf(job.Id));

        // A request to cancel may have come with its cause.
        database.Execute(
            """
            UPDATE jobs SET state = $2, exit_code = $3, reason = $4, message = COALESCE(IIF($2 = 'cancelled', message, NULL), $5),
                plugins = $6, doubts = $7, result_files = $8, result_bytes = $9, bytes = $10, finished = $11, handle = NULL
            WHERE id = $1
            """,
            job.Id, outcome.State, outcome.ExitCode, outcome.Reason, outcome.Message, ToJson(plugins), ToJson(results.Doubts),
            results.Size.Files, results.Size.Bytes, FolderOf(job.Id).Bytes(), DateTimeOffset.UtcNow);
    }

    public void Delete(string id)
    {
        var wasAccepted = Find(id) is not null;
        try
        {
            database.Execute("UPDATE jobs SET state = 'hidden' WHERE id = $1", id);
        }
        catch (SqliteException error) when (Database.MayBeFull(error))
        {
            // Even the reserve is used up. Removing the files makes the room for removing the row.
        }

        FolderOf(id).Delete();
        database.Execute("DELETE FROM jobs WHERE id = $1", id);
        Interlocked.Add(ref deletions, wasAccepted ? 1 : 0);
    }

    /// <summary>Deletes the ended jobs that a filter chooses, the oldest first. A dry run only counts them.</summary>
    public Deletion DeleteEnded(JobFilter filter, bool dryRun = false, int most = int.MaxValue)
    {
        var jobs = database.Query(
            """
            SELECT id, bytes FROM jobs
            WHERE state IN ('done', 'failed', 'cancelled') AND ($1 IS NULL OR owner = $1) AND ($2 IS NULL OR state = $2)
                AND ($3 IS NULL OR unixepoch('subsec') - unixepoch(finished, 'subsec') >= $3)
            ORDER BY sequence LIMIT $4
            """,
            row => (Id: row.GetString("id"), Bytes: row.GetInt64("bytes")),
            filter.Owner, filter.State, filter.OlderThanSeconds, most);
        foreach (var job in dryRun ? [] : jobs)
        {
            Delete(job.Id);
        }

        return new(jobs.Count, jobs.Sum(job => job.Bytes));
    }

    /// <summary>Uploads and deletions that were cut short.</summary>
    public List<string> Leftovers() => Ids("state = 'hidden'");

    public Job? Find(string id) =>
        database.Query("SELECT * FROM jobs WHERE id = $1 AND state <> 'hidden'", Read, id).SingleOrDefault();

    /// <summary>
    /// The jobs of one user or (for null) of all, the newest first. They are read as far as they are asked for.
    /// </summary>
    public IEnumerable<Job> Newest(string? owner)
    {
        const int PageSize = 200;
        for (var before = long.MaxValue; ;)
        {
            var page = database.Query(
                """
                SELECT * FROM jobs WHERE state <> 'hidden' AND ($1 IS NULL OR owner = $1) AND sequence < $2
                ORDER BY sequence DESC LIMIT $3
                """,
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

    /// <summary>Each user's oldest waiting job, the oldest first, with some jobs passed over.</summary>
    public List<Job> FirstInLine(IEnumerable<string> passedOver) => database.Query(
        """
        SELECT * FROM jobs WHERE sequence IN (
            SELECT MIN(sequence) FROM jobs WHERE state = 'queued' AND id NOT IN (SELECT value FROM json_each($1)) GROUP BY owner)
        ORDER BY sequence
        """,
        Read, ToJson(passedOver));

    /// <summary>The jobs that wait or are being uploaded, of one user or (for null) of all.</summary>
    public int Waiting(string? owner) => (int)database.Number(
        $"SELECT COUNT(*) FROM jobs WHERE {NotEnded} AND state <> 'running' AND ($1 IS NULL OR owner = $1)", owner);

    /// <summary>The disk space of one user's jobs or (for null) of all.</summary>
    public long BytesOf(string? owner) => owner is null
        ? database.Number("SELECT COALESCE(SUM(bytes), 0) FROM jobs")
        : database.Number("SELECT COALESCE(SUM(bytes), 0) FROM jobs WHERE owner = $1", owner);

    /// <summary>What each member has on the host, the one with the most disk space first.</summary>
    public List<Usage> UsageByMember() => database.Query(
        """
        SELECT user, has_access, COUNT(id), TOTAL(state = 'queued'), TOTAL(state = 'running'), TOTAL(bytes) AS taken,
            TOTAL(unixepoch(finished, 'subsec') - unixepoch(started, 'subsec'))
        FROM (SELECT user, MAX(revoked IS NULL) AS has_access FROM tokens GROUP BY user)
        LEFT JOIN jobs ON owner = user AND state <> 'hidden'
        GROUP BY user ORDER BY taken DESC, user
        """,
        row => new Usage(
            row.GetString(0), row.GetBoolean(1), row.GetInt32(2), row.GetInt32(3), row.GetInt32(4), row.GetInt64(5),
            Math.Round(row.GetDouble(6), 1)));

    private static string ToJson<T>(T value) => JsonSerializer.Serialize(value, ApiJson.Options);

    private static Job Read(SqliteDataReader row) => new()
    {
        Id = row.GetString("id"),
        Owner = row.GetString("owner"),
        State = Enum.Parse<JobState>(row.GetString("state"), ignoreCase: true),
        Kind = Enum.Parse<JobKind>(row.GetString("kind"), ignoreCase: true),
        Name = row.GetString("name"),
        Case = row.GetString("case_file"),
        Options = row.FromJson<Dictionary<string, IReadOnlyList<string>>>("options"),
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
        Plugins = row.FromJson<List<JobPlugin>>("plugins"),
        Doubts = row.FromJson<List<JobDoubt>>("doubts"),
        Offers = row.FromJson<List<long>>("offers"),
        Results = new(row.GetInt32("result_files"), row.GetInt64("result_bytes")),
    };

    private List<string> Ids(string condition) =>
        database.Query($"SELECT id FROM jobs WHERE {condition}", row => row.GetString(0));
}
