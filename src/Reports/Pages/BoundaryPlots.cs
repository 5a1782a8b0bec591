using Hemivar.Contracts;
using Hemivar.Meshes;
using Hemivar.Messages;
using Hemivar.Reports.Plots;
using Hemivar.Reports.Results;
using Hemivar.Solver.Solutions;

namespace Hemivar.Reports.Pages;

/// <summary>Tractions and motion along a contact group of a plane body.</summary>
public static class BoundaryPlots
{
    /// <param name="steps">The group's results at each place of the slider; without one, just the solution's.</param>
    /// <param name="mesh">The mesh.</param>
    public static List<Figure> Of(List<ContactResult> steps, Mesh mesh)
    {
        var (name, axis) = (steps[^1].Group.Name, new PlotAxis(Stations(steps[^1].Surface, mesh).Axis));
        var frames = steps.ConvertAll(step => Stations(step.Surface, mesh).Stations);
        var zoomed = ZoomOnLoaded(frames) ? " The rest of the group is open." : "";
        var hasFriction = frames.Exists(frame => frame.Exists(station => station.Values.FrictionTraction.Length > 0));
        return
        [
            FigureOf(
                "pressure",
                new(hasFriction ? "Pressure and friction" : "Pressure", axis, new($"traction on {name}")),
                (stations, _) => Tractions(stations, hasFriction),
                "Positive pressure pushes on the body"
                + $"{(hasFriction ? ", and positive friction acts along the axis" : "")}.{zoomed}"),
            FigureOf(
                "penetration",
                new("Penetration and slip", axis, new($"motion of {name}")),
                (stations, _) =>
                [
                    Line(stations, "penetration", PlotStyle.Blue, station => station.Values.Penetration),
                    Line(stations, "slip", PlotStyle.Orange, station => station.Values.Slip.Dot(station.Tangent)),
                ],
                "Negative penetration is a gap. Positive slip is along the axis."),
            .. steps[^1].States.Select((state, index) => FigureOf(
                $"state-{state.Name}",
                new($"The state {state.Name}", axis, new($"{state.Name} on {name}")),
                (stations, step) => [Line(stations, "", PlotStyle.Blue, station => step.States[index].OnSurface[station.Vertex])],
                "")),
        ];

        Figure FigureOf(string stem, Plot axes, Func<List<Station>, ContactResult, List<Series>> series, string caption) =>
            new($"{stem}-{name}", axes with { Series = series(frames[^1], steps[^1]) }, caption)
            {
                WithFrames = frames.Count > 1 ? axes with { Frames = [.. frames.Zip(steps, series)] } : null,
            };
    }

    private static List<Series> Tractions(List<Station> stations, bool hasFriction)
    {
        List<Series> tractions = [Line(stations, "pressure", PlotStyle.Blue, station => station.Values.Pressure)];
        if (hasFriction)
        {
            tractions.Add(Line(stations, "friction stress", PlotStyle.Orange, Friction));
            if (stations.FindAll(station => station.Values.Status == ContactStatus.Stick) is [_, ..] stuck)
            {
                tractions.Add(Line(stuck, "stick", PlotStyle.Green, Friction) with { Style = SeriesStyle.Markers });
            }
        }

        return tractions;

        static double Friction(Station station) => station.Values.FrictionTraction.Dot(station.Tangent);
    }

    private static Series Line(List<Station> stations, string name, string colour, Func<Station, double> value) =>
        new(name, stations.ConvertAll(station => new PlotPoint(station.Place, value(station))), SeriesStyle.Line)
        {
            Colour = colour,
        };

    /// <summary>The vertices of each connected run of facets, in order with the body on the left.</summary>
    public static List<List<int>> Chains(ContactSurface surface)
    {
        var (starting, ends) = (new Dictionary<int, int>(), new HashSet<int>());
        for (var facet = 0; facet < surface.Facets.Length; facet++)
        {
            starting[surface.Nodes[surface.Facets[facet][0]]] = facet;
            ends.Add(surface.Nodes[surface.Facets[facet][1]]);
        }

        // Open runs are followed from their first facets; what is then left are loops.
        var (chains, visited) = (new List<List<int>>(), new bool[surface.Facets.Length]);
        for (var turn = 0; turn < 2 * visited.Length; turn++)
        {
            var facet = turn % visited.Length;
            if (visited[facet] || (turn < visited.Length && ends.Contains(surface.Nodes[surface.Facets[facet][0]])))
            {
                continue;
            }

            var chain = new List<int>();
            do
            {
                visited[facet] = true;
                var vertices = surface.Facets[facet];
                if (chain.Count == 0 || chain[^1] != vertices[0])
                {
                    chain.Add(vertices[0]);
                }

                chain.AddRange(vertices.AsSpan(2));
                chain.Add(vertices[1]);
            }
            while (starting.TryGetValue(surface.Nodes[chain[^1]], out facet) && !visited[facet]);
            chains.Add(chain);
        }

        return chains;
    }

    /// <summary>
    /// Lays the vertices out along x or y where that tells them apart, and otherwise by length along the boundary.
    /// </summary>
    public static (string Axis, List<Station> Stations) Stations(ContactSurface surface, Mesh mesh)
    {
        var chains = Chains(surface);
        var paths = chains.ConvertAll(chain => chain.ConvertAll(vertex => mesh.Nodes[surface.Nodes[vertex]]));
        var extent = BoundingBox.Around(mesh.Nodes, surface.Nodes).Extent;
        var axis = extent.X >= 0.999 * extent.Y ? 0 : 1;
        var alongAxis = AdvancesAlong(paths, axis);
        var (stations, length) = (new List<Station>(), 0.0);
        for (var index = 0; index < chains.Count; index++)
        {
            var path = paths[index];
            var sense = alongAxis && path[^1][axis] < path[0][axis] ? -1 : 1;
            for (var i = 0; i < path.Count; i++)
            {
                length += i > 0 ? (path[i] - path[i - 1]).Length : 0;

                // With the body on the left, the way ahead is the normal turned anticlockwise.
                var values = surface.Vertices[chains[index][i]];
                stations.Add(
                    new(
                        alongAxis ? path[i][axis] : length,
                        sense * new Vector3D(-values.Point.Normal.Y, values.Point.Normal.X, 0),
                        values,
                        chains[index][i]));
            }

            stations.Add(new(double.NaN, default, default));
        }

        var start = paths[0][0];
        return (alongAxis ? $"{"xy"[axis]}" : $"distance from ({Numbers.Short(start.X, 3)}, {Numbers.Short(start.Y, 3)})",
        stations);
    }

    /// <summary>
    /// Where only a small part of the group carries traction, as in Hertz contact, drops the stations far from it.
    /// </summary>
    private static bool ZoomOnLoaded(List<List<Station>> frames)
    {
        var loaded = frames.SelectMany(frame => frame).Where(station => station.Values.Status != ContactStatus.Open).ToList();
        var ((start, end), (first, last)) = (Span(frames[^1]), Span(loaded));
        return loaded.Count >= 3 && last > first && last - first < 0.3 * (end - start)
            && frames.Sum(frame => frame.RemoveAll(station => Math.Abs(station.Place - (first + last) / 2) > last - first)) > 0;

        static (double, double) Span(List<Station> some) =>
            Curves.Range(some.ConvertAll(station => new PlotPoint(0, station.Place)));
    }

    private static bool AdvancesAlong(List<List<Vector3D>> paths, int axis)
    {
        var reached = double.NegativeInfinity;
        foreach (var path in paths.OrderBy(path => Math.Min(path[0][axis], path[^1][axis])))
        {
            var (first, last) = (path[0][axis], path[^1][axis]);
            if (Math.Min(first, last) < reached)
            {
                return false;
            }

            for (var i = 1; i < path.Count; i++)
            {
                var step = path[i] - path[i - 1];
                if (step[axis] * Math.Sign(last - first) < 1e-3 * step.Length)
                {
                    return false;
                }
            }

            reached = Math.Max(first, last);
        }

        return true;
    }

    /// <summary>
    /// A vertex, with its place on the plot's axis and the unit tangent towards greater places. NaN ends a run.
    /// </summary>
    public sealed record Station(double Place, Vector3D Tangent, ContactPointResult Values, int Vertex = 0);
}
