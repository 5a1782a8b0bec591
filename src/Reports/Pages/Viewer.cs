using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using Hemivar.Contracts;
using Hemivar.Meshes;
using Hemivar.Messages;
using Hemivar.Reports.Text;

namespace Hemivar.Reports.Pages;

/// <summary>A quantity that can colour a surface, given by its value at each point.</summary>
public sealed record ViewerField(string Name, Func<int, double> At);

/// <summary>A picture of a deformed surface, which viewer.js draws in the page from the data written here.</summary>
/// <param name="Surface">The surface, of any size.</param>
/// <param name="Displacement">The displacement of each of its points.</param>
/// <param name="Fields">What the reader may colour it by; the first is shown at the start.</param>
public sealed record Viewer(Surface Surface, Func<int, Vector3D> Displacement, IReadOnlyList<ViewerField> Fields)
{
    /// <summary>The direction from the surface to the eye at the start; null for a plane body, which does not rotate.</summary>
    public Vector3D? Eye { get; init; }

    /// <summary>The axis that points up on the screen.</summary>
    public Vector3D Up { get; init; } = new(0, 1, 0);

    /// <summary>The factor on the displacement at the start. Null chooses one that makes the deformation visible.</summary>
    public double? Magnification { get; init; }

    /// <summary>
    /// For each piece of a plane body's obstacles: its two ends, each followed by the normal into the obstacle.
    /// </summary>
    public IReadOnlyList<Vector3D> Obstacle { get; init; } = [];

    public string ToHtml()
    {
        // The colour scales span the full surface, and the points where the first field is extreme survive coarsening.
        var all = Used(Surface);
        var ranges = Fields.Select(field => Extremes(field, all)).ToList();
        var shown = Coarsening.Of(Surface, [ranges[0].Least, ranges[0].Greatest]);
        var points = ReferenceEquals(shown, Surface) ? all : Used(shown);
        var numbers = new int[Surface.Points.Length];
        for (var i = 0; i < points.Length; i++)
        {
            numbers[points[i]] = i;
        }

        // Lengths are relative to the body's size and centre, so that single precision serves in any units.
        var box = BoundingBox.Around(Surface.Points, points);
        var (centre, size) = (0.5 * (box.Low + box.High), box.Extent.Length);
        var html = new StringBuilder("<div class=\"viewer\"");
        Attribute("points", Floats(points.Length, i => (Surface.Points[points[i]] - centre) / size));
        Attribute("displacements", Floats(points.Length, i => Displacement(points[i]) / size));
        Attribute("triangles", Indices(shown.Triangles, numbers, points.Length));
        Attribute("outline", Indices(shown.Outline, numbers, points.Length));
        Attribute("lines", Indices(shown.MeshLines, numbers, points.Length));
        Attribute("obstacle", Floats(Obstacle.Count, i => i % 2 == 0 ? (Obstacle[i] - centre) / size : Obstacle[i]));
        Attribute("eye", Eye is { } eye ? Floats(2, i => i == 0 ? eye : Up) : "");
        Attribute("magnification", Magnification is { } factor ? Text(factor) : "");
        html.Append("><div class=\"controls\"><label>Colour <select>");
        for (var i = 0; i < Fields.Count; i++)
        {
            var (least, greatest) = (Finite(Fields[i].At(ranges[i].Least)), Finite(Fields[i].At(ranges[i].Greatest)));
            html.Append("<option");
            Attribute("least", Text(least));
            Attribute("greatest", Text(greatest));
            Attribute("levels", Levels(Fields[i], points, least, greatest));
            html.Append('>').Append(Escape.Html(Fields[i].Name)).Append("</option>");
        }

        var coarsened = ReferenceEquals(shown, Surface)
            ? ""
            : $" Drawn through {Numbers.Count(points.Length)} of {Numbers.Count(all.Length)} nodes.";
        return html.Append("</select></label>").Append(HtmlPage.Asset("viewer.html"))
            .Append(Eye is null ? "Drag to move" : "Drag to rotate, Shift-drag to move").Append(", Ctrl and the wheel to zoom.")
            .Append(coarsened)
            .Append("</p></div>").ToString();

        void Attribute(string name, string value) => html.Append(" data-").Append(name).Append("=\"").Append(value).Append('"');
    }

    private static double Finite(double value) => double.IsFinite(value) ? value : 0;

    private static string Text(double value) => value.ToString(CultureInfo.InvariantCulture);

    private static int[] Used(Surface surface)
    {
        var isUsed = new bool[surface.Points.Length];
        foreach (var points in new[] { surface.Triangles, surface.Outline })
        {
            foreach (var point in points)
            {
                isUsed[point] = true;
            }
        }

        var used = new List<int>();
        for (var point = 0; point < isUsed.Length; point++)
        {
            if (isUsed[point])
            {
                used.Add(point);
            }
        }

        return [.. used];
    }

    private static Extreme Extremes(ViewerField field, int[] points)
    {
        var (least, greatest, leastPoint, greatestPoint) = (double.MaxValue, double.MinValue, points[0], points[0]);
        foreach (var point in points)
        {
            var value = field.At(point);
            (least, leastPoint) = value < least ? (value, point) : (least, leastPoint);
            (greatest, greatestPoint) = value > greatest ? (value, point) : (greatest, greatestPoint);
        }

        return new(leastPoint, greatestPoint);
    }

    private static string Floats(int count, Func<int, Vector3D> vector)
    {
        var values = new float[3 * count];
        for (var i = 0; i < count; i++)
        {
            var (x, y, z) = vector(i);
            (values[3 * i], values[3 * i + 1], values[3 * i + 2]) =
                ((float)Finite((float)x), (float)Finite((float)y), (float)Finite((float)z));
        }

        return Convert.ToBase64String(MemoryMarshal.AsBytes(values.AsSpan()));
    }

    /// <summary>Indices in 16 bits, or in 32 for more points than those can number.</summary>
    private static string Indices(int[] points, int[] numbers, int pointCount)
    {
        var width = pointCount > 1 << 16 ? 4 : 2;
        var bytes = new byte[width * points.Length];
        for (var i = 0; i < bytes.Length; i++)
        {
            bytes[i] = (byte)(numbers[points[i / width]] >> (8 * (i % width)));
        }

        return Convert.ToBase64String(bytes);
    }

    /// <summary>The values in 16 bits, from 0 for the least to 65535 for the greatest.</summary>
    private static string Levels(ViewerField field, int[] points, double least, double greatest)
    {
        var levels = new ushort[points.Length];
        for (var i = 0; i < points.Length; i++)
        {
            levels[i] = (ushort)Math.Round(ushort.MaxValue * Finite((field.At(points[i]) - least) / (greatest - least)));
        }

        return Convert.ToBase64String(MemoryMarshal.AsBytes(levels.AsSpan()));
    }

    /// <summary>The points at which a field is least and greatest.</summary>
    private sealed record Extreme(int Least, int Greatest);
}
