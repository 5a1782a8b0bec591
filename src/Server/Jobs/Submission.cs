namespace Hemivar.Server.Jobs;

/// <summary>What a user asks for, checked against the files that came with it.</summary>
internal sealed record Submission(
    JobKind Kind, string Name, string Case, IReadOnlyDictionary<string, IReadOnlyList<string>> Options)
{
    private const int MostNameLength = 200;

    public static Submission From(ILookup<string, string> fields, IReadOnlyList<string> files)
    {
        var word = Single(fields, "kind") ?? "solve";
        var kind = ApiJson.FromWord<JobKind>(word)
            ?? throw Refuse($"'{word}' is not a kind of job. The kinds are {ApiJson.Words<JobKind>()}.");
        var caseFile = CaseAmong(files, Single(fields, "case"));
        var given = Single(fields, "name")?.Trim();
        var name = string.IsNullOrEmpty(given) ? Path.GetFileNameWithoutExtension(caseFile) : given;
        if (name.Length > MostNameLength || name.Any(char.IsControl))
        {
            throw Refuse($"A job's name must be one line of at most {MostNameLength} characters.");
        }

        var options = fields.Where(field => field.Key is not ("kind" or "case" or "name"))
            .ToDictionary(field => field.Key, field => Checked(kind, field.Key, [.. field], files));
        return new Submission(kind, name, caseFile, options);
    }

    private static string CaseAmong(IReadOnlyList<string> files, string? named) => Cases(files, named) switch
    {
        [var only] => only,
        [] when named is not null => throw Refuse($"The case '{named}' is not among the uploaded case files."),
        [] => throw Refuse("No case file was uploaded. Send a .yaml file, and its mesh, as 'files'."),
        var several =>
            throw Refuse($"Several files could be the case: {string.Join(", ", several)}. Name one in the field 'case'."),
    };

    private static List<string> Cases(IReadOnlyList<string> files, string? named) =>
        [.. files.Where(file => UploadName.IsCase(file) && (named is null || file == named))];

    private static IReadOnlyList<string> Checked(
        JobKind kind, string name, IReadOnlyList<string> values, IReadOnlyList<string> files)
    {
        var known = JobOption.All.Where(option => option.Kinds.Contains(kind)).Select(option => option.Name);
        var option = JobOption.Find(kind, name)
            ?? throw Refuse($"A {ApiJson.Word(kind)} job has no option '{name}'. Its options are {string.Join(", ", known)}.");
        if (values.Count > 1 && !option.Repeats)
        {
            throw Repeated(name);
        }

        foreach (var value in values)
        {
            if (option.FaultOf(value, files) is { } fault)
            {
                throw Refuse($"The option '{name}' {fault}, but is '{value}'.");
            }
        }

        return values;
    }

    private static string? Single(ILookup<string, string> fields, string name) =>
        fields[name].Count() > 1 ? throw Repeated(name) : fields[name].FirstOrDefault();

    private static RefusalException Repeated(string name) => Refuse($"The field '{name}' is given more than once. Keep one.");

    private static RefusalException Refuse(string message) => RefusalException.BadRequest("bad-submission", message);
}
