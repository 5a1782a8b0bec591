using System.Globalization;

namespace Hemivar.Cases;

/// <summary>A case file with what the command line changes in it.</summary>
/// <param name="Path">The case file, as the user named it.</param>
public sealed record CaseRequest(string Path)
{
    /// <summary>Replaces the case's mesh. Relative to the working folder.</summary>
    public string? Mesh { get; init; }

    /// <summary>Replaces the case's number of refinements.</summary>
    public int? Refine { get; init; }

    /// <summary>Replaces the case's ε: a formula that may use h.</summary>
    public string? Epsilon { get; init; }

    /// <summary>Replaces the tolerance of the case's <c>adapt</c>, or turns it on.</summary>
    public string? Adapt { get; init; }

    /// <summary>Replace the values of parameters, each as NAME=VALUE.</summary>
    public IReadOnlyList<string> Settings { get; init; } = [];

    /// <summary>Whether a .geo file may be meshed by running Gmsh.</summary>
    public bool RunGmsh { get; init; }

    /// <summary>The arguments that ask a child process for the same, whatever its working folder.</summary>
    public string[] ToArguments() =>
    [
        System.IO.Path.GetFullPath(Path),
        .. Option("--mesh", Mesh is null ? null : System.IO.Path.GetFullPath(Mesh)),
        .. Option("--refine", Refine?.ToString(CultureInfo.InvariantCulture)),
        .. Option("--epsilon", Epsilon),
        .. Option("--adapt", Adapt),
        .. Settings.SelectMany(setting => Option("--set", setting)),
        .. RunGmsh ? ["--run-gmsh"] : Array.Empty<string>(),
    ];

    private static string[] Option(string name, string? value) => value is null ? [] : [name, value];
}
