namespace Hemivar.Server.Storage;

/// <summary>
/// The database's schema: script n takes it from version n to n + 1, and SQLite's user_version holds the version.
/// A released script never changes. To change the schema, append a script.
/// </summary>
internal static class Migrations
{
    public static IReadOnlyList<string> Scripts { get; } =
    [
        """
        CREATE TABLE tokens (
            id       INTEGER PRIMARY KEY AUTOINCREMENT,
            user     TEXT NOT NULL,
            admin    INTEGER NOT NULL,
            hash     TEXT NOT NULL UNIQUE,      -- SHA-256 of the token
            created  TEXT NOT NULL,
            revoked  TEXT
        ) STRICT;

        CREATE TABLE jobs (
            sequence         INTEGER PRIMARY KEY AUTOINCREMENT,
            id               TEXT NOT NULL UNIQUE,
            owner            TEXT NOT NULL,
            state            TEXT NOT NULL,     -- a JobState, or 'hidden' while its files arrive or are deleted
            kind             TEXT,
            name             TEXT,
            case_file        TEXT,
            options          TEXT,              -- JSON
            submitted        TEXT,
            started          TEXT,
            finished         TEXT,
            attempts         INTEGER NOT NULL DEFAULT 0,
            handle           TEXT,              -- finds the process or the Slurm job again after a restart
            cancel_requested INTEGER NOT NULL DEFAULT 0,
            exit_code        INTEGER,
            reason           TEXT,
            message          TEXT,
            bytes            INTEGER NOT NULL,
            plugins          TEXT NOT NULL DEFAULT '[]'
        ) STRICT;

        CREATE INDEX jobs_by_owner ON jobs (owner, sequence);
        CREATE INDEX jobs_by_state ON jobs (state, owner, sequence);
        """,
        """
        CREATE TABLE offers (
            id         INTEGER PRIMARY KEY AUTOINCREMENT,
            owner      TEXT NOT NULL,
            name       TEXT NOT NULL COLLATE NOCASE,    -- the plugin's: that of its file, without .cs
            revision   INTEGER NOT NULL,                -- counts the owner's offers of this name
            hash       TEXT NOT NULL,                   -- SHA-256 of the source
            state      TEXT NOT NULL,                   -- an OfferState
            for_lab    INTEGER NOT NULL DEFAULT 0,
            offered    TEXT NOT NULL,
            note       TEXT,
            decided    TEXT,
            decided_by TEXT,
            answer     TEXT,
            source     BLOB NOT NULL
        ) STRICT;

        ALTER TABLE jobs ADD COLUMN offers TEXT NOT NULL DEFAULT '[]';      -- those that served the owner at the submission
        ALTER TABLE jobs ADD COLUMN doubts TEXT NOT NULL DEFAULT '[]';
        ALTER TABLE jobs ADD COLUMN result_files INTEGER NOT NULL DEFAULT 0;
        ALTER TABLE jobs ADD COLUMN result_bytes INTEGER NOT NULL DEFAULT 0;
        """,
    ];
}
