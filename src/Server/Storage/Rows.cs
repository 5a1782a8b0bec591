using System.Data;
using System.Text.Json;
using Microsoft.Data.Sqlite;

namespace Hemivar.Server.Storage;

/// <summary>Reads the columns that may be null, or hold JSON.</summary>
internal static class Rows
{
    public static string? OptionalText(this SqliteDataReader row, string column) => row[column] as string;

    public static DateTimeOffset? OptionalTime(this SqliteDataReader row, string column) =>
        row.IsDBNull(column) ? null : row.GetDateTimeOffset(row.GetOrdinal(column));

    public static T FromJson<T>(this SqliteDataReader row, string column) =>
        JsonSerializer.Deserialize<T>(row.GetString(column), ApiJson.Options)!;
}
