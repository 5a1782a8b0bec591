using System.Globalization;
using Sprache;

namespace Hemivar.Meshes.Gmsh;

/// <summary>The line of $MeshFormat.</summary>
internal sealed record MshHeader(int Major, int Minor, int FileType, int DataSize);

/// <summary>A line of $PhysicalNames. Version 2.0 gives no dimension.</summary>
internal sealed record MshName(int? Dimension, int Tag, string Name);

/// <summary>The grammar of the lines that are text in every .msh file.</summary>
internal static class MshGrammar
{
    private static readonly Parser<string> Rest = Parse.AnyChar.Many().Text();

    private static readonly Parser<string> Natural = Parse.Chars("0123456789").AtLeastOnce().Text()
        .Where(digits => int.TryParse(digits, CultureInfo.InvariantCulture, out _));

    // The sign of a physical tag only gives an orientation.
    private static readonly Parser<string> Tag = Parse.Char('-').Then(_ => Natural).Or(Natural).Token();

    private static readonly Parser<string> Name =
        Parse.Char('"').Then(_ => Rest).Where(text => text.Contains('"')).Select(text => text[..text.LastIndexOf('"')])
            .Or(Rest.Where(text => !text.Contains('"')));

    /// <summary>$Name, which opens or closes a section.</summary>
    public static Parser<string> Marker { get; } = Parse.Char('$')
        .Then(_ => Parse.LetterOrDigit.Or(Parse.Char('_')).AtLeastOnce().Text());

    /// <summary>major[.minor] file-type data-size</summary>
    public static Parser<MshHeader> Header { get; } =
        from major in Natural
        from minor in Parse.Char('.').Then(_ => Natural).Or(Parse.Return("0"))
        from fileType in Natural.Token()
        from dataSize in Natural.Token()
        select new MshHeader(Number(major), Number(minor[..1]), Number(fileType), Number(dataSize));

    /// <summary>[dimension] tag "name"</summary>
    public static Parser<MshName> PhysicalName { get; } =
        (from dimension in Natural.Token()
         from tag in Tag
         from name in Name
         select new MshName(
                Number(dimension), Number(tag), name))
        .Or(from tag in Tag from name in Name select new MshName(null, Number(tag), name));

    /// <summary>The line's value, or null if it does not fit the rule.</summary>
    public static T? Match<T>(this Parser<T> rule, string line)
        where T : class => rule.TryParse(line) is { WasSuccessful: true } result ? result.Value : null;

    private static int Number(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);
}
