using System.Globalization;
using System.IO.Enumeration;

namespace Hemivar.Reports.Results;

/// <summary>The names of the files that a solve writes.</summary>
public static class ResultNames
{
    public const string Body = "result.vtu";
    public const string Contact = "contact.vtu";
    public const string Series = "result.pvd";
    public const string Summary = "summary.json";
    public const string Report = "report.html";
    public const string ContactTable = "contact.csv";
    public const string StepTable = "steps.csv";
    public const string FailedBody = "not-converged.vtu";
    public const string FailedContact = "not-converged-contact.vtu";

    /// <summary>The final mesh of an adaptation.</summary>
    public const string AdaptedMesh = "adapted.msh";

    /// <summary>The series of the finished steps, until the last is among them.</summary>
    public const string PartialSeries = "incomplete.pvd";

    /// <summary>The summaries of the finished steps, until the run is over.</summary>
    public const string PartialSummary = "incomplete.json";

    /// <summary>What --resume goes on from.</summary>
    public const string Checkpoint = "checkpoint.bin";

    /// <summary>The text that the checkpoint begins with.</summary>
    public const string CheckpointHeading = "Hemivar checkpoint";

    private static readonly string[] Fixed =
    [
        Summary, Body, Contact, Series, Report, ContactTable, StepTable, FailedBody, FailedContact, PartialSeries, PartialSummary,
        Checkpoint, AdaptedMesh,
    ];

    private static readonly string[] Numbered = ["result-step-", "contact-step-", "result-solution-", "contact-solution-"];

    /// <summary>The name of <see cref="Body"/> or <see cref="Contact"/> for a load step.</summary>
    public static string OfStep(string name, int step) => name.Replace(".", $"-step-{step:D4}.");

    /// <summary>The name of <see cref="Body"/> or <see cref="Contact"/> for one of several distinct solutions.</summary>
    public static string OfSolution(string name, int number) => name.Replace(".", $"-solution-{number}.");

    /// <summary>Whether some solve might write a file of this name.</summary>
    public static bool Includes(string name) => Fixed.Contains(name) || Numbered.Any(prefix =>
        FileSystemName.MatchesSimpleExpression($"{prefix}*.vtu", name, ignoreCase: false)
        && int.TryParse(name.AsSpan()[prefix.Length..^".vtu".Length], NumberStyles.None, CultureInfo.InvariantCulture, out _));
}
