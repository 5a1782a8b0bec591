namespace Hemivar.Server.Tests.Harness;

/// <summary>The modes of the law in Data/Unruly.cs.</summary>
public enum Misdeed
{
    None,
    WaitsWhileHeld,
    NeverEnds,
    EatsMemory,
    Crashes,
    Throws,
    FillsDisk,
}

/// <summary>A unit square pressed onto a foundation. The foundation carries the whole load, so each job's answer is known.</summary>
internal static class Sample
{
    public const string Case = """
        mesh: square.msh
        model: plane-strain
        parameters: {load: 1}
        materials:
          - {law: linear-elastic, young: 1000, poisson: 0.3}
        supports:
          - {group: left, ux: 0}
        loads:
          - {group: top, pressure: load}
        contact:
          - group: bottom
            laws:
              - {law: signorini}
        """;

    public static string Mesh { get; } = File.ReadAllText(PathOf("square.msh"));

    /// <summary>The same square clamped at its left, where the solution is not uniform and the theorem applies.</summary>
    public static string Clamped => Case.Replace("{group: left, ux: 0}", "{group: left}").Replace("{law: signorini}", "{law: signorini, gap: 0.0005}");

    public static string PathOf(string name) => Repository.PathOf("tests", "Server.Tests", "Data", name);

    public static string That(Misdeed misdeed) => $"{Case}\n      - {{law: unruly, mode: {(int)misdeed}}}";

    /// <summary>The case with a misdeed that a formula chooses, so that it can begin at some step or for some load.</summary>
    public static string That(string mode) => $"{Case}\n      - {{law: unruly, mode: \"{mode}\"}}";

    /// <summary>A submission of a case with the square. Each field is "name=value".</summary>
    public static MultipartFormDataContent Form(string caseText = Case, params string[] fields) => Files([("case.yaml", caseText), ("square.msh", Mesh)], fields);

    /// <summary>As <see cref="Form"/>, without the report, which takes longer than the solve.</summary>
    public static MultipartFormDataContent Quick(string caseText = Case, params string[] fields) => Form(caseText, [.. fields, "no-report=true"]);

    public static MultipartFormDataContent Files((string Name, string Text)[] files, params string[] fields)
    {
        var form = new MultipartFormDataContent();
        foreach (var field in fields.Select(field => field.Split('=', 2)))
        {
            form.Add(new StringContent(field[1]), field[0]);
        }

        foreach (var (name, text) in files)
        {
            form.Add(new StringContent(text) { Headers = { ContentDisposition = new("form-data") { Name = "files", FileNameStar = name } } });
        }

        return form;
    }
}
