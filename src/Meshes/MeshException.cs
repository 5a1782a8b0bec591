namespace Hemivar.Meshes;

/// <summary>A mesh that cannot be read or used, with the cause and what to do about it.</summary>
public sealed class MeshException(string cause, string remedy, string? file = null, int? line = null)
    : Exception($"{Place(file, line)}{cause} {remedy}")
{
    public string Cause { get; } = cause;

    public string Remedy { get; } = remedy;

    public string? File { get; } = file;

    /// <summary>The line, counted from 1, where the fault has one.</summary>
    public int? Line { get; } = line;

    private static string Place(string? file, int? line) => file is null ? "" : line is null ? $"{file}: " : $"{file}:{line}: ";
}
