using System.Globalization;

namespace Hemivar.Server.Jobs;

public enum OptionForm
{
    /// <summary>true or false.</summary>
    Switch,

    /// <summary>A whole number from 0 up.</summary>
    Count,

    /// <summary>Numbers or formulas, which the command itself checks.</summary>
    Text,

    /// <summary>The name of an uploaded mesh.</summary>
    Mesh,
}

/// <summary>
/// An option that a job may carry. It has the name and meaning of the command's own; nothing else reaches the command line.
/// </summary>
public sealed record JobOption(string Name, OptionForm Form, bool Repeats, IReadOnlyList<JobKind> Kinds, string Description)
{
    public const string Json = "json";
    public const string Threads = "threads";
    public const string Strict = "strict";

    private static readonly JobKind[] Any = Enum.GetValues<JobKind>();

    public static IReadOnlyList<JobOption> All { get; } =
    [
        new("mesh", OptionForm.Mesh, false, Any, "An uploaded mesh to use instead of the one that the case names."),
        new("refine", OptionForm.Count, false, Any, "Uniform refinements of the mesh."),
        new("epsilon", OptionForm.Text, false, Any, "The penalty parameter; for a study or a sweep, a list with commas."),
        new("adapt", OptionForm.Text, false, Any, "Adapt the mesh and ε until the estimated relative error is below this."),
        new("set", OptionForm.Text, true, Any, "NAME=VALUE for a parameter of the case; for a sweep, NAME=V1,V2,..."),
        new("starts", OptionForm.Count, false, [JobKind.Solve], "Solve from this many starting points."),
        new("seed", OptionForm.Count, false, [JobKind.Solve], "Chooses those starting points."),
        new("levels", OptionForm.Count, false, [JobKind.Study], "The number of nested meshes."),
        new("reference-levels", OptionForm.Count, false, [JobKind.Study], "Further refinements for the reference solution."),
        new("meshes", OptionForm.Mesh, true, [JobKind.Study], "Uploaded meshes, in any order, instead of nested ones."),
        new("step-levels", OptionForm.Count, false, [JobKind.Study], "The number of time steps k, k/2, ... to compare."),
        new("no-report", OptionForm.Switch, false, [JobKind.Solve, JobKind.Study, JobKind.Sweep], "Write no report.html."),
        new("linear-solver", OptionForm.Text, false, Any, "Either direct or multigrid, instead of the automatic choice."),
        new(Strict, OptionForm.Switch, false, Any, "End with exit code 5 if there is a doubt, after writing the results."),
        new(Threads, OptionForm.Count, false, Any, "Use fewer threads than the host allows."),
        new(Json, OptionForm.Switch, false, Any, "Whether the job's output is JSON, as it is by default, or text."),
    ];

    public static JobOption? Find(JobKind kind, string name) =>
        All.FirstOrDefault(option => option.Name == name && option.Kinds.Contains(kind));

    /// <summary>Why a value cannot be passed on, or null if it can.</summary>
    internal string? FaultOf(string value, IReadOnlyList<string> files) => Form switch
    {
        OptionForm.Switch when value is not ("true" or "false") => "must be true or false",
        OptionForm.Count when !int.TryParse(value, NumberStyles.None, CultureInfo.InvariantCulture, out _) =>
            "must be a whole number, 0 or more",
        OptionForm.Text when value.Length == 0 || value.Any(char.IsControl) => "must be one line of text",
        OptionForm.Mesh when !files.Contains(value) || !UploadName.IsMesh(value) => "must be the name of an uploaded mesh",
        _ => null,
    };
}
