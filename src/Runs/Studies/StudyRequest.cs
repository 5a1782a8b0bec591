using Hemivar.Cases;

namespace Hemivar.Runs.Studies;

/// <summary>A study as the command line asks for it.</summary>
public sealed record StudyRequest(CaseRequest Case)
{
    /// <summary>Has a child process solve one mesh of its parent's study.</summary>
    public const string RungOption = "--rung";

    public int? Levels { get; init; }

    public IReadOnlyList<string> Epsilons { get; init; } = [];

    public IReadOnlyList<string> Meshes { get; init; } = [];

    public int? ReferenceLevels { get; init; }

    public int? StepLevels { get; init; }

    /// <summary>Splits a list of files at its commas, unless it is the name of one file.</summary>
    public static IEnumerable<string> SplitPaths(string list) => File.Exists(list) ? [list] : list.Split(',');

    /// <summary>The arguments that have a child process solve one rung into a folder, whatever its working folder.</summary>
    public string[] ToArguments(string folder, int rung) =>
    [
        "study",
        .. Case.ToArguments(),
        .. Levels is null ? [] : new[] { "--levels", $"{Levels}" },
        .. Epsilons.SelectMany(epsilon => new[] { "--epsilon", epsilon }),
        .. Meshes.SelectMany(mesh => new[] { "--meshes", Path.GetFullPath(mesh) }),
        .. ReferenceLevels is null ? [] : new[] { "--reference-levels", $"{ReferenceLevels}" },
        .. StepLevels is null ? [] : new[] { "--step-levels", $"{StepLevels}" },
        "--out", Path.GetFullPath(folder), RungOption, $"{rung}",
    ];
}
