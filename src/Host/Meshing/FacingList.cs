using System.Text.Json.Nodes;
using Hemivar.Meshes;
using Hemivar.Meshes.Pairing;
using Hemivar.Messages;

namespace Hemivar.Host.Meshing;

/// <summary>The part of <c>hemivar mesh</c> that lists the surfaces which face each other.</summary>
internal sealed class FacingList(Mesh mesh)
{
    private const int MostShown = 20;

    private readonly List<FacingSurfaces> pairs = FacingSurfaces.In(mesh);

    public void Print(Terminal terminal)
    {
        if (pairs.Count == 0)
        {
            return;
        }

        terminal.Line(
            "\nThese surfaces face each other. A contact between them names one as 'group' and the other as 'against'.");
        terminal.Table(
            [
                ["group", "against", mesh.Dimension == 2 ? "length" : "area", "least distance", "at"],
                .. pairs.Take(MostShown).Select(Row),
                .. pairs.Count > MostShown ? [["..."]] : Array.Empty<string[]>(),
            ],
            "  ");
        if (pairs.Exists(pair => !pair.CanBeNamed))
        {
            terminal.Line($"Each of the two needs a Physical {PhysicalGroup.KindOf(mesh.Dimension - 1)} of its own.");
        }
    }

    public JsonArray ToJson() => Json.Array(pairs, pair => new JsonObject
    {
        ["group"] = pair.Group?.Label,
        ["against"] = pair.Against?.Label,
        ["area"] = pair.Area,
        ["distance"] = pair.Distance,
        ["at"] = Json.Vector(pair.Position, mesh.Dimension),
    });

    private string[] Row(FacingSurfaces pair) =>
    [
        pair.Group?.Label ?? "-",
        pair.Against?.Label ?? "-",
        $"{pair.Area:G4}",
        $"{pair.Distance:G3}",
        mesh.Dimension == 2 ? $"({pair.Position.X:G4}, {pair.Position.Y:G4})" : $"{pair.Position}",
    ];
}
