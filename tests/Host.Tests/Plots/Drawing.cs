using System.Globalization;
using System.Numerics;
using System.Xml.Linq;
using Hemivar.Reports.Plots;

namespace Hemivar.Host.Tests.Plots;

/// <summary>Reads a plot back from its SVG, in pixels, as a reader sees it.</summary>
internal sealed class Drawing(string svg)
{
    private readonly XElement root = XElement.Parse(svg);
    private float? bottom;

    public string Title => (string)root.Attribute("aria-label");

    public List<string> Texts => [.. Elements("text").Select(text => text.Value)];

    /// <summary>The corners of the frame around the data; the legend lies outside it.</summary>
    public Vector2[] Frame => Paths(PlotStyle.Frame).Where(path => Data(path).EndsWith('z')).SelectMany(Pieces).Single();

    public IEnumerable<XElement> Elements(string name) => root.Descendants().Where(element => element.Name.LocalName == name);

    /// <summary>The centres of the markers of a colour, or of any.</summary>
    public List<Vector2> Markers(string colour = null) =>
        [.. Paths(colour).Where(IsMarkers).SelectMany(Pieces).Select(piece => piece[0]).Where(IsInFrame)];

    public List<Vector2[]> Lines(string colour) => [.. Paths(colour).Where(path => !IsMarkers(path)).SelectMany(Pieces).Where(piece => IsInFrame(piece[0]))];

    /// <summary>How far a point is from the nearest line of a colour.</summary>
    public Func<Vector2, double> DistanceTo(string colour)
    {
        var segments = Lines(colour).SelectMany(line => line.Zip(line.Skip(1))).ToList();
        return point => segments.Min(segment =>
        {
            var along = segment.Second - segment.First;
            var share = along == Vector2.Zero ? 0 : Math.Clamp(Vector2.Dot(point - segment.First, along) / along.LengthSquared(), 0, 1);
            return Vector2.Distance(point, segment.First + share * along);
        });
    }

    private static string Data(XElement path) => (string)path.Attribute("d");

    private static bool IsMarkers(XElement path) => path.Attribute("stroke-linecap") is not null;

    private static IEnumerable<Vector2[]> Pieces(XElement path) => Data(path).Split('M', StringSplitOptions.RemoveEmptyEntries)
        .Select(piece => piece.Split('h', 'm', 'z')[0].Split(' ').Select(number => float.Parse(number, CultureInfo.InvariantCulture)).Chunk(2).Select(pair => new Vector2(pair)).ToArray());

    private bool IsInFrame(Vector2 point) => point.Y <= (bottom ??= Frame.Max(corner => corner.Y));

    private IEnumerable<XElement> Paths(string colour) => Elements("path").Where(path => colour is null || (string)path.Attribute("stroke") == colour);
}
