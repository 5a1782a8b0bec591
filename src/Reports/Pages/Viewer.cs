using System.Globalization;
using System.Runtime.InteropServices;
using Hemivar.Contracts;
using Hemivar.Meshes;
using Hemivar.Messages;
using Hemivar.Reports.Text;

namespace Hemivar.Reports.Pages;

/// <summary>
/// Writes the data from which viewer.js draws a picture: a shape, and a state of it for each step. Lengths are relative to the
/// shape's size and centre, so that few digits serve in any units.
/// </summary>
internal sealed class Viewer
{
    private readonly Vector3D centre;
    private readonly double size;
    private readonly Scenery scenery;

    /// <summary>The points of the full surface, and those that are drawn or marked.</summary>
    private readonly int[] all, points;
    private readonly string shape, note;

    /// <param name="scene">Any step of the picture.</param>
    /// <param name="mostTriangles">A finer surface is coarsened, but for the points where the first field is extreme.</param>
    public Viewer(Scene scene, int mostTriangles = Surface.MostTriangles)
    {
        scenery = scene.Scenery();
        var surface = scenery.Surface;
        all = Used(surface, []);
        var shown = Coarsening.Of(surface, Extremes(scene.Fields[0]), mostTriangles);
        points = Used(shown, scenery.Marks.MarkedNodes);
        note = ReferenceEquals(shown, surface)
            ? ""
            : $" Drawn through {Numbers.Count(points.Length)} of {Numbers.Count(all.Length)} nodes.";
        var numbers = new int[surface.Points.Length];
        for (var i = 0; i < points.Length; i++)
        {
            numbers[points[i]] = i;
        }

        var (box, marks) = (BoundingBox.Around(surface.Points, all), scenery.Marks);
        (centre, size) = (0.5 * (box.Low + box.High), box.Extent.Length);
        shape = Element(
            "shape",
            ("points", Floats(points.Length, i => (surface.Points[points[i]] - centre) / size)),
            ("triangles", Indices(shown.Triangles)),
            ("outline", Indices(shown.Outline)),
            ("lines", Indices(shown.MeshLines)),
            ("contact", Integers(marks.Surfaces.Length > 0 ? Array.ConvertAll(points, i => (int)marks.Surfaces[i]) : [], 1)),
            ("apart", marks.Apart is { } apart ? Packed(points.Length, i => apart(points[i]) / size) : ""),
            ("supports", Indices(marks.Supports.ConvertAll(mark => mark.Node).ToArray())),
            ("holds", Packed(marks.Supports.Count, i => marks.Supports[i].Outward)),
            ("loads", Indices(marks.Loads.ConvertAll(mark => mark.Node).ToArray())),
            ("outwards", Packed(marks.Loads.Count, i => marks.Loads[i].Outward)),
            ("note", note));

        string Indices(int[] nodes) => Integers(Array.ConvertAll(nodes, node => numbers[node]), points.Length > 1 << 16 ? 4 : 2);
    }

    /// <summary>The picture of a solution, after the earlier steps of a film, if it has any.</summary>
    public static string ToHtml(Scene scene, Viewer? ofFilm, IEnumerable<string> earlierStates)
    {
        var viewer = new Viewer(scene);
        var (scenery, isSolid) = (viewer.scenery, viewer.scenery.Eye is not null);
        var eye = scenery.Eye is { } direction ? Floats(2, i => i == 0 ? direction : scenery.Up) : "";
        return $"<div class=\"viewer\" data-eye=\"{eye}\"{(scenery.HasGaps ? " data-gaps" : "")}>"
            + (ofFilm?.shape + string.Concat(earlierStates))
            + (ofFilm?.shape == viewer.shape ? "" : viewer.shape)
            + viewer.StateOf(scene, isFine: true)
            + "<div class=\"controls\"><label>Colour <select>"
            + string.Concat(scene.Fields.Select(field => $"<option>{Escape.Html(field.Name)}</option>"))
            + $"</select></label>{HtmlPage.Asset("viewer.html")}"
            + $"{(isSolid ? "Drag to rotate, Shift-drag to move" : "Drag to move")}, Ctrl and the wheel to zoom."
            + "<span></span></p></div>";
    }

    /// <summary>What changes from step to step. The colour scales span the full surface.</summary>
    /// <param name="scene">The step.</param>
    /// <param name="isFine">Whether a field has 65,536 levels, or only the 256 that its colours have.</param>
    public string StateOf(Scene scene, bool isFine)
    {
        var (ranges, levels) = (new List<string>(), new int[scene.Fields.Count * points.Length]);
        var (top, next) = (isFine ? ushort.MaxValue : byte.MaxValue, 0);
        foreach (var field in scene.Fields)
        {
            var extremes = Extremes(field);
            var (least, greatest) = (Finite(field.At(extremes[0])), Finite(field.At(extremes[1])));
            ranges.Add($"{Text(least)} {Text(greatest)}");
            foreach (var point in points)
            {
                levels[next++] = (int)Math.Round(top * Math.Clamp(Finite((field.At(point) - least) / (greatest - least)), 0, 1));
            }
        }

        var (arrows, obstacle) = (scenery.Marks.ArrowsAt(scene.Solution.Time), scenery.Obstacles?.In(scene.Solution) ?? new());
        return Element(
            "state",
            ("displacements", Packed(points.Length, i => scene.Displacement(points[i]) / size)),
            ("ranges", string.Join(',', ranges)),
            ("levels", Integers(levels, isFine ? 2 : 1)),
            ("arrows", Packed(arrows.Length, i => arrows[i])),
            ("obstacle", Floats(obstacle.Points.Count, i => (obstacle.Points[i] - centre) / size)),
            ("inwards", Packed(obstacle.Normals.Count, i => obstacle.Normals[i])),
            ("travels", Packed(obstacle.Travels.Count, i => obstacle.Travels[i] / size)),
            ("pieces", Integers([.. obstacle.Pieces], 2)));
    }

    private static string Element(string kind, params ReadOnlySpan<(string Name, string Value)> data)
    {
        var element = $"<template class=\"{kind}\"";
        foreach (var (name, value) in data)
        {
            element += $" data-{name}=\"{value}\"";
        }

        return element + "></template>";
    }

    private static double Finite(double value) => double.IsFinite(value) ? value : 0;

    private static string Text(double value) => value.ToString(CultureInfo.InvariantCulture);

    private static int[] Used(Surface surface, int[] more)
    {
        var isUsed = new bool[surface.Points.Length];
        foreach (var points in new[] { surface.Triangles, surface.Outline, more })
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

    private static float[] Components(int count, Func<int, Vector3D> vector)
    {
        var values = new float[3 * count];
        for (var i = 0; i < values.Length; i += 3)
        {
            var (x, y, z) = vector(i / 3);
            (values[i], values[i + 1], values[i + 2]) = (Single(x), Single(y), Single(z));
        }

        return values;

        static float Single(double value) => (float)Finite((float)value);
    }

    private static string Floats(int count, Func<int, Vector3D> vector) =>
        Convert.ToBase64String(MemoryMarshal.AsBytes(Components(count, vector).AsSpan()));

    /// <summary>Vectors as a unit, a space, and their components in that unit as 16-bit integers.</summary>
    private static string Packed(int count, Func<int, Vector3D> vector)
    {
        var (values, unit) = (Components(count, vector), double.Epsilon);
        foreach (var value in values)
        {
            unit = Math.Max(unit, Math.Abs((double)value) / short.MaxValue);
        }

        var multiples = new int[values.Length];
        for (var i = 0; i < values.Length; i++)
        {
            multiples[i] = (int)Math.Round(values[i] / unit);
        }

        return $"{Text(unit)} {Integers(multiples, 2)}";
    }

    /// <summary>Whole numbers of so many bytes each, the lowest byte first.</summary>
    private static string Integers(int[] values, int width)
    {
        var bytes = new byte[width * values.Length];
        for (var i = 0; i < bytes.Length; i++)
        {
            bytes[i] = (byte)(values[i / width] >> (8 * (i % width)));
        }

        return Convert.ToBase64String(bytes);
    }

    /// <summary>The points at which a field is least and greatest.</summary>
    private int[] Extremes(SceneField field)
    {
        var (least, greatest, leastPoint, greatestPoint) = (double.MaxValue, double.MinValue, all[0], all[0]);
        foreach (var point in all)
        {
            var value = field.At(point);
            (least, leastPoint) = value < least ? (value, point) : (least, leastPoint);
            (greatest, greatestPoint) = value > greatest ? (value, point) : (greatest, greatestPoint);
        }

        return [leastPoint, greatestPoint];
    }
}
