using System.CommandLine;
using System.Text.Json.Nodes;
using Hemivar.Contracts;
using Hemivar.Host.Options;
using Hemivar.Meshes;
using Hemivar.Messages;
using Hemivar.Reports.Results;

namespace Hemivar.Host.Meshing;

/// <summary>hemivar mesh: what a mesh file holds.</summary>
internal static class MeshCommand
{
    private const int MostBodiesShown = 10;

    public static Command Create()
    {
        var input = new MeshArgument();
        var output = new Option<string>("--out")
        {
            Description = "Write the cells and the groups to this file, for ParaView.",
            HelpName = "FILE.vtu",
        };
        return input.AddTo(
            new Command("mesh", "Describe a mesh: its cells, groups, quality, bodies and facing surfaces.") { output })
            .OnRun(invocation =>
        {
            var target = invocation.Get(output);
            if (target is not null && !target.EndsWith(".vtu", StringComparison.OrdinalIgnoreCase))
            {
                throw new InputException(
                    new Location(output.Name), $"'{target}' does not end in .vtu.", "Name a file such as groups.vtu.");
            }

            var survey = new MeshSurvey(input.Load(invocation));
            Warn(survey, invocation.Terminal);
            if (target is not null)
            {
                WholeFile.Write(target, GroupsGrid.Of(survey).Write);
            }

            Print(survey, input.PathIn(invocation), invocation.Terminal);
            var facing = new FacingList(survey.Mesh);
            facing.Print(invocation.Terminal);
            invocation.Terminal.Document(Document(survey, facing, invocation.Terminal.Warnings));
            if (target is not null)
            {
                invocation.Terminal.Line($"\nWrote {target}.");
            }

            return ExitCode.Done;
        });
    }

    private static void Warn(MeshSurvey survey, Terminal terminal)
    {
        if (survey.CoincidentNodes > 0)
        {
            var found = survey.CoincidentNodes == 1
                ? "1 node lies on another"
                : $"{survey.CoincidentNodes:N0} nodes lie on other nodes";
            terminal.Warn(
                $"{found}, so parts touch there without being joined, "
                + "and pass no force until a contact sets one 'against' the other. "
                + "If they should be one body, use Coherence or BooleanFragments in Gmsh.");
        }

        var empty = survey.Mesh.Groups.Where(group => group.ElementCount == 0).Select(group => group.Label).ToList();
        if (empty.Count > 0)
        {
            terminal.Warn(
                $"Some groups have a name but no elements: {Spelling.List(empty)}. "
                + "Format 2.2 with Mesh.SaveAll loses all groups: turn SaveAll off, or save as 4.1.");
        }

        var detached = survey.Mesh.Groups.Where(group => group.DetachedCount > 0).Select(group => group.Label).ToList();
        if (detached.Count > 0)
        {
            terminal.Warn(
                $"Some groups have elements that do not lie on the cells, so a case cannot use them: {Spelling.List(detached)}.");
        }
    }

    private static void Print(MeshSurvey survey, string path, Terminal terminal)
    {
        var mesh = survey.Mesh;
        var measure = mesh.Dimension == 2 ? "area" : "volume";
        string Point(Vector3D point) => mesh.Dimension == 2 ? $"({point.X:G6}, {point.Y:G6})" : point.ToString();
        string Span(BoundingBox box) => $"{Point(box.Low)} to {Point(box.High)}";

        terminal.Line($"{path}: a {mesh.Dimension}D mesh");
        terminal.Table(
            [
                ["nodes", $"{mesh.Nodes.Length:N0}"],
                [
                    "cells",
                    string.Join(
                        ", ",
                        mesh.Cells.DistinctTypes()
                            .Select(type => $"{mesh.Cells.CountOf(type):N0} {ReferenceCell.Of(type).Name}")),
                ],
                [measure, $"{survey.Measure:G6}"],
                ["extent", Span(survey.Bounds)],
                ["cell size", $"{survey.SmallestCellDiameter:G3} to {mesh.LargestCellDiameter:G3}"],
                [
                    "quality",
                    $"mean {survey.Quality.Average():F2}, "
                    + $"worst {survey.Quality.Min():G2} near {Point(survey.WorstCellCentre)} (1 is ideal, 0 is flat)",
                ],
                ["bodies", $"{survey.Bodies.Length:N0}"],
            ],
            "  ");
        terminal.Line();
        if (mesh.Groups.Count == 0)
        {
            terminal.Line("It has no physical groups. Add some in Gmsh, or pick places with 'where' in the case file.");
        }
        else
        {
            terminal.Table(
                [
                    ["group", "tag", "kind", "elements"],
                    .. mesh.Groups.Select(group =>
                        new[]
                        {
                            group.Name ?? "-",
                            $"{group.Tag}",
                            PhysicalGroup.KindOf(group.Dimension),
                            $"{group.ElementCount:N0}",
                        }),
                ],
                "  ");
        }

        if (survey.Bodies.Length > 1)
        {
            terminal.Line("\nThe bodies share no node, so each needs its own support or contact.");
            var rows = survey.Bodies.Take(MostBodiesShown)
                .Select((body, index) => new[] { $"{index + 1}", $"{body.Cells:N0}", $"{body.Measure:G6}", Span(body.Bounds) });
            terminal.Table(
                [
                    ["body", "cells", measure, "extent"],
                    .. rows,
                    .. survey.Bodies.Length > MostBodiesShown ? [["..."]] : Array.Empty<string[]>(),
                ],
                "  ");
        }
    }

    private static JsonObject Document(MeshSurvey survey, FacingList facing, IReadOnlyList<string> warnings)
    {
        var mesh = survey.Mesh;
        JsonObject Bounds(BoundingBox box) =>
            new() { ["min"] = Json.Vector(box.Low, mesh.Dimension), ["max"] = Json.Vector(box.High, mesh.Dimension) };
        var cells = new JsonObject();
        mesh.Cells.DistinctTypes().ForEach(type => cells[ReferenceCell.Of(type).Name] = mesh.Cells.CountOf(type));
        return new JsonObject
        {
            ["format"] = 1,
            ["dimension"] = mesh.Dimension,
            ["nodes"] = mesh.Nodes.Length,
            ["cells"] = cells,
            ["measure"] = survey.Measure,
            ["groups"] = Json.Array(
                mesh.Groups,
                group => new JsonObject
                {
                    ["dimension"] = group.Dimension,
                    ["tag"] = group.Tag,
                    ["name"] = group.Name,
                    ["elements"] = group.ElementCount,
                }),
            ["bounds"] = Bounds(survey.Bounds),
            ["cell_diameter"] = new JsonObject { ["min"] = survey.SmallestCellDiameter, ["max"] = mesh.LargestCellDiameter },
            ["quality"] = new JsonObject
            {
                ["min"] = survey.Quality.Min(),
                ["mean"] = survey.Quality.Average(),
                ["worst_at"] = Json.Vector(survey.WorstCellCentre, mesh.Dimension),
            },
            ["bodies"] = Json.Array(
                survey.Bodies,
                body => new JsonObject { ["cells"] = body.Cells, ["measure"] = body.Measure, ["bounds"] = Bounds(body.Bounds) }),
            ["facing"] = facing.ToJson(),
            ["coincident_nodes"] = survey.CoincidentNodes,
            ["warnings"] = Json.Array(warnings),
        };
    }
}
