using System.Globalization;
using Hemivar.Cases.Yaml;
using Hemivar.Meshes;
using Hemivar.Meshes.Pairing;
using Hemivar.Messages;

namespace Hemivar.Cases.Regions;

/// <summary>Finds the physical groups that a name or a tag in a case means.</summary>
public static class GroupFinder
{
    /// <summary>The groups of a dimension in the range that the text names. Groups that share a name count as one.</summary>
    /// <param name="mesh">The mesh.</param>
    /// <param name="written">A name or a tag.</param>
    /// <param name="lowest">The lowest dimension that suits.</param>
    /// <param name="highest">The highest dimension that suits.</param>
    /// <param name="user">What needs the group, for messages: "a support".</param>
    /// <exception cref="InputException">There is none, it is ambiguous, or it is empty.</exception>
    public static List<PhysicalGroup> Find(Mesh mesh, CaseScalar written, int lowest, int highest, string user)
    {
        var text = written.Text;
        int? tag = int.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : null;
        var all = mesh.Groups.Where(group => !MeshCut.IsFace(group)).ToList();
        var suitable = all.FindAll(group => group.Dimension >= lowest && group.Dimension <= highest);
        var named = suitable.FindAll(group => group.Name == text);
        var tagged = suitable.FindAll(group => group.Tag == tag && !named.Contains(group));
        if (tagged.Count > 0 && (named.Count > 0 ? written.IsPlain : tagged.Count > 1))
        {
            throw new InputException(
                written.Location,
                $"'{text}' could mean {string.Join(" or ", named.Concat(tagged).Select(Describe))}.",
                "Use the group's name, in quotes if it is a number, or give the groups different tags in Gmsh.");
        }

        var found = named.Count > 0 ? named : tagged;
        if (found.Count == 0)
        {
            var kinds = string.Join(
                " or ", Enumerable.Range(lowest, highest - lowest + 1).Reverse().Select(PhysicalGroup.KindOf));
            var choices = suitable.Count == 0
                ? $"The mesh has no Physical {kinds}: add one in Gmsh, or pick the place with 'where'."
                : $"The groups that suit are: {Spelling.List([.. suitable.Select(group => group.Label)])}.";
            throw mesh.Groups.FirstOrDefault(group => group.Name == text || group.Tag == tag) is { } other
                ? new InputException(
                    written.Location,
                    $"The group '{text}' has the wrong dimension: it is {Describe(other)}, but {user} needs a Physical {kinds}.",
                    choices)
                : new InputException(
                    written.Location,
                    $"The mesh has no group {Spelling.Quote(text)}.",
                    Suggest(text, suitable) + choices + Others(all, suitable));
        }

        return found.TrueForAll(group => group.ElementCount == 0)
            ? throw new InputException(
                written.Location,
                $"The group '{text}' is empty: the mesh file names it, but has no elements in it.",
                "Check its entities in Gmsh. Format 2.2 with Mesh.SaveAll loses all groups: turn SaveAll off, or save as 4.1.")
            : found;
    }

    private static string Suggest(string text, List<PhysicalGroup> suitable) =>
        Spelling.Suggest(text, suitable.Select(group => group.Name).OfType<string>());

    private static string Others(List<PhysicalGroup> all, List<PhysicalGroup> suitable) => all.Count == suitable.Count
        ? ""
        : " Of other dimensions it has: "
            + $"{Spelling.List([.. all.Where(group => !suitable.Contains(group)).Select(group => group.Label)])}.";

    private static string Describe(PhysicalGroup group) =>
        $"Physical {PhysicalGroup.KindOf(group.Dimension)} {group.Tag}{(group.Name is null ? "" : $" ('{group.Name}')")}";
}
