namespace Hemivar.Messages;

/// <summary>Where something was written: a place in a file, a whole file, or a command-line option.</summary>
/// <param name="Source">The file's path as the user gave it, or the option.</param>
/// <param name="Line">Counting from 1; zero for the source as a whole.</param>
/// <param name="Column">Counting from 1; zero for the line as a whole.</param>
public sealed record Location(string Source, int Line = 0, int Column = 0)
{
    public override string ToString() => Line == 0 ? Source : Column == 0 ? $"{Source}:{Line}" : $"{Source}:{Line}:{Column}";
}
