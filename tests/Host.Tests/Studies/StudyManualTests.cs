using System.Globalization;
using System.Text.RegularExpressions;

namespace Hemivar.Host.Tests.Studies;

/// <summary>Each section of the page on studies that gives a command on an example must show the tables that it prints.</summary>
public sealed class StudyManualTests
{
    private const string Command = "    hemivar study examples/";

    private static readonly string[] Sections =
        Array.FindAll(File.ReadAllText(Repository.PathOf("docs", "studies.md")).Split("\n## "), text => text.Contains(Command));

    public static TheoryData<string> Headings => [.. Sections.Select(section => section.Split('\n')[0])];

    [Theory]
    [MemberData(nameof(Headings))]
    public void The_tables_are_those_that_the_command_prints(string heading)
    {
        using var scratch = new ScratchFolder();
        var lines = Sections.Single(section => section.StartsWith(heading + "\n", StringComparison.Ordinal)).Split('\n');
        var words = lines.Single(line => line.StartsWith(Command, StringComparison.Ordinal)).Replace("\"", "").Trim().Split(' ');
        var output = InProcess.Run(["study", Repository.PathOf(words[2]), .. words[3..], "--out", scratch.Root, "--no-report"])
            .Succeeds().Output;
        var printed = output.Split('\n').Select(line => Cells(line, " {2,}")).ToList();

        var rows = lines.Where(line => line.StartsWith('|') && !Regex.IsMatch(line, @"^[-| ]*$|!\[")).ToList();
        Assert.NotEmpty(rows);
        var next = 0;
        foreach (var row in rows)
        {
            var shown = Cells(row, @"\|");
            next = 1 + printed.FindIndex(next, line => line.Length == shown.Length && line.Zip(shown).All(AreAlike));
            Assert.True(next > 0, $"The study does not print {row}, but\n{output}");
        }
    }

    private static string[] Cells(string line, string separator) =>
        [.. Regex.Split(line, separator).Select(cell => cell.Trim()).Where(cell => cell.Length > 0)];

    // Another processor may round the last of three digits the other way.
    private static bool AreAlike((string Printed, string Shown) cell) =>
        cell.Printed == cell.Shown
        || (double.TryParse(cell.Printed, CultureInfo.InvariantCulture, out var one)
            && double.TryParse(cell.Shown, CultureInfo.InvariantCulture, out var other)
            && Math.Abs(one - other) <= 0.011 * Math.Abs(one));
}
