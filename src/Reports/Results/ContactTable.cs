using System.Text;
using Hemivar.Contracts;
using Hemivar.Reports.Text;
using Hemivar.Solver.Solutions;

namespace Hemivar.Reports.Results;

/// <summary>contact.csv: a row for each point at which the laws hold. Scripts rely on its columns: add to them only.</summary>
public static class ContactTable
{
    internal const string FirstColumns = "group,contact_index,x,y,";

    public static void Write(Stream stream, Solution solution)
    {
        var axes = "xyz"[..solution.Problem.Mesh.Dimension];
        var states = solution.Contacts.SelectMany(contact => contact.States).Select(state => state.Name).Distinct().ToList();
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true);
        writer.Write(CsvTable.Row(
        [
            "group", "contact_index", .. Names(""), .. Names("normal_"), "weight", "pressure", .. Names("friction_traction_"),
            "penetration", .. Names("slip_"), "slip_length", "status", .. states.Select(name => $"state.{name}"),
        ]));
        for (var index = 0; index < solution.Contacts.Count; index++)
        {
            var contact = solution.Contacts[index];
            var places = states.ConvertAll(contact.States.Select(state => state.Name).ToList().IndexOf);
            foreach (var point in contact.Points)
            {
                writer.Write(CsvTable.Row(
                [
                    contact.Group.Name, index, .. Components(point.Point.Position), .. Components(point.Point.Normal),
                    solution.Problem.Thickness * point.Weight, point.Pressure, .. Components(point.FrictionTraction),
                    point.Penetration, .. Components(point.Slip), point.SlipLength, NameOf(point.Status),
                    .. places.ConvertAll(place => (object?)(place < 0 ? null : point.SeenStates[place])),
                ]));
            }
        }

        string[] Names(string prefix) => [.. axes.Select(axis => prefix + axis)];

        // Adding zero turns -0 into 0.
        object[] Components(Vector3D vector) =>
            axes.Length == 2 ? [vector.X + 0, vector.Y + 0] : [vector.X + 0, vector.Y + 0, vector.Z + 0];
    }

    private static string NameOf(ContactStatus status) => status switch
    {
        ContactStatus.Open => "open",
        ContactStatus.Stick => "stick",
        _ => "slip",
    };
}
