using System.Text.RegularExpressions;
using Hemivar.Contracts;
using Hemivar.Meshes;
using Hemivar.Meshes.Pairing;

namespace Hemivar.Cases.Authoring;

/// <summary>
/// Fills case-template.yaml for a mesh. A line with @support, @load, @contact, @pair, @seam or @region is repeated for each such
/// part of the mesh, together with the lines indented below it. A paragraph that is left with none is commented out.
/// </summary>
public sealed partial class CaseTemplate
{
    private readonly Mesh mesh;
    private readonly BoundingBox bounds;
    private readonly List<FacingSurfaces> pairs;
    private readonly List<(PhysicalGroup Group, BoundaryRole Role)> roles;

    public CaseTemplate(Mesh mesh)
    {
        (this.mesh, bounds) = (mesh, BoundingBox.Around(mesh.Nodes));
        pairs = FacingSurfaces.In(mesh).FindAll(pair => pair.CanBeNamed);
        roles = BoundaryRoles.Guess(mesh, pairs);
    }

    public string Fill(string meshPath)
    {
        using var reader = new StreamReader(typeof(CaseTemplate).Assembly.GetManifestResourceStream("case-template.yaml")!);
        var up = Vector3D.Axis(mesh.Dimension - 1);
        var middle = mesh.CellCount / 2;
        var values = new Dictionary<string, List<string>>
        {
            ["groups"] =
            [
                mesh.Groups.Count == 0
                    ? "#   none, so places are picked with 'where'"
                    : string.Join('\n', mesh.Groups.Select(Describe)),
            ],
            ["mesh"] = [Scalar(meshPath)],
            ["model"] = mesh.Dimension == 2 ? ["model"] : [],
            ["region"] = [.. mesh.Groups.Where(group => group.Cells.Length > 0).Select(Selector).Distinct()],
            ["support"] = Places(BoundaryRole.Support),
            ["load"] = Places(BoundaryRole.Load),
            ["contact"] = Places(BoundaryRole.Contact),
            ["pair"] = [.. pairs.Select(pair => $"{Selector(pair.Group!)}\n    against: {NameOf(pair.Against!)}")],
            ["seam"] = [.. BoundaryRoles.Seams(mesh).Select(Selector).Distinct()],
            ["up"] = [Vector(up)],
            ["down"] = [Vector(-up)],
            ["floor"] = [Vector(bounds.Low)],
            ["inside"] = [Vector(mesh.Map(middle, mesh.ShapeOf(middle).Centroid).Position)],
        };

        string Expand(string entry)
        {
            var copies = Placeholder().Match(entry) is { Success: true } first ? values[first.Groups[1].Value].Count : 1;
            return string.Concat(Enumerable.Range(0, copies).Select(copy => Placeholder().Replace(entry, match =>
                values[match.Groups[1].Value] is [var only] ? only : values[match.Groups[1].Value][copy])));
        }

        string FillParagraph(string paragraph)
        {
            var missing = Placeholder().Matches(paragraph).Select(match => match.Groups[1].Value)
                .FirstOrDefault(name => (name is "support" or "load" || (name is "contact" && pairs.Count == 0))
                    && values[name].Count == 0);
            if (missing is not null)
            {
                values[missing].Add("group: NAME");
            }

            var filled = Entry().Replace(paragraph.TrimEnd() + "\n", match => Expand(match.Value));
            return missing is null ? filled : string.Concat(filled.TrimEnd().Split('\n').Select(line => $"# {line}\n"));
        }

        return string.Join('\n', reader.ReadToEnd().ReplaceLineEndings("\n").Split("\n\n").Select(FillParagraph));
    }

    // A mesh without boundary groups gets the flat sides of its bounding box, where it has them.
    private List<string> Places(BoundaryRole role)
    {
        if (roles.Count > 0)
        {
            return [.. roles.Where(known => known.Role == role).Select(known => Selector(known.Group))];
        }

        if (role == BoundaryRole.Contact && pairs.Count > 0)
        {
            return [];
        }

        var (axis, sign) = BoundaryRoles.SideFor(role, mesh.Dimension);
        var end = (sign > 0 ? bounds.High : bounds.Low)[axis];
        var margin = Math.Pow(10, Math.Floor(Math.Log10(1e-6 * bounds.Extent[axis])));
        var isFlat = mesh.Topology.OuterFacets.Any(facet =>
            mesh.NodesOf(facet).All(node => Math.Abs(mesh.Nodes[node][axis] - end) < margin / 2));
        return isFlat ? [$"where: \"{"xyz"[axis]} {(sign > 0 ? '>' : '<')} {end - sign * margin:G15}\""] : [];
    }

    private string Vector(Vector3D vector) =>
        $"[{string.Join(", ", Enumerable.Range(0, mesh.Dimension).Select(axis => $"{vector[axis] + 0.0:G9}"))}]";

    private static string Selector(PhysicalGroup group) => $"group: {NameOf(group)}";

    private static string NameOf(PhysicalGroup group) => group.Name is null ? group.Label : Scalar(group.Name);

    private static string Describe(PhysicalGroup group) =>
        $"#   Physical {PhysicalGroup.KindOf(group.Dimension)} "
        + $"{group.Tag}{(group.Name is null ? "" : $", {Scalar(group.Name)}")}: {group.ElementCount:N0} elements";

    private static string Scalar(string text) =>
        PlainText().IsMatch(text)
            ? text
            : $"\"{NeedsEscape().Replace(text, match => match.Value is "\"" or "\\" ? "\\" + match.Value : $"\\u{(int)match.Value[0]:X4}")}\"";

    [GeneratedRegex("@([a-z]+)")]
    private static partial Regex Placeholder();

    // A line, and those below it that are indented by four spaces or more.
    [GeneratedRegex(@".*\n(    .*\n)*")]
    private static partial Regex Entry();

    [GeneratedRegex(@"^(?!(null|true|false)\z)(\.\./)*[\p{L}_/][\w./-]*\z", RegexOptions.IgnoreCase)]
    private static partial Regex PlainText();

    [GeneratedRegex(@"[""\\\p{Cc}\p{Zl}\p{Zp}\uFEFF\uFFFE\uFFFF]")]
    private static partial Regex NeedsEscape();
}
