namespace Hemivar.Cluster;

/// <summary>Writes words into a script for <c>/bin/sh</c> so that they arrive unchanged.</summary>
public static class Shell
{
    public static string Quote(string word) => "'" + word.Replace("'", @"'\''", StringComparison.Ordinal) + "'";

    public static string Join(IEnumerable<string> words) => string.Join(' ', words.Select(Quote));
}
