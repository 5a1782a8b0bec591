using Hemivar.Host.Commands;

namespace Hemivar.Host.Checking;

/// <summary>Sentences on a terminal.</summary>
internal static class Prose
{
    private const int Width = 110;

    /// <summary>Prints a paragraph, broken between words.</summary>
    public static void Print(Terminal terminal, string paragraph, string indent = "")
    {
        var line = "";
        foreach (var word in paragraph.Split(' '))
        {
            if (line.Length > 0 && line.Length + word.Length > Width)
            {
                terminal.Line(indent + line);
                line = "";
            }

            line += line.Length == 0 ? word : " " + word;
        }

        terminal.Line(indent + line);
    }
}
