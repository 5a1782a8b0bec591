using System.Data;
using Microsoft.Data.Sqlite;

namespace Hemivar.Server.Storage;

/// <summary>Reads the columns that may be null.</summary>
internal static class Rows
{
    public static string? OptionalText(this SqliteDataReader row, string column) => row[column] as string;

    public static DateTimeOffset? OptionalTime(this SqliteDataReader row, string column) =>
        row.IsDBNull(column) ? null : row.GetDateTimeOffset(row.GetOrdinal(column));
}
