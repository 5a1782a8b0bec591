using Hemivar.Cases.Regions;
using Hemivar.Cases.Values;
using Hemivar.Cases.Yaml;
using Hemivar.Meshes;
using Hemivar.Meshes.Pairing;

namespace Hemivar.Cases.Sections;

/// <summary>
/// Cuts a mesh along the contacts that have <c>cut: true</c>, before anything else of the case is placed on it.
/// </summary>
internal static class CutReader
{
    public static bool IsCut(CaseMap item, ValueReader reader) => reader.Choice(item["cut"], "'cut'", "true", "false") == "true";

    /// <summary>
    /// The mesh with all cuts made. One that has them already, or whose cuts have mistakes, is returned as it is.
    /// </summary>
    public static Mesh Apply(CaseMap root, Mesh mesh, ValueReader reader)
    {
        var section = root["contact"];
        var items = (section as CaseList)?.Items.OfType<CaseMap>() ?? (section is CaseMap only ? [only] : []);
        var cutItems = items.Where(item => IsCut(item, reader)).ToList();
        if (cutItems.Count == 0 || mesh.Groups.Any(MeshCut.IsFace))
        {
            return mesh;
        }

        var regions = new RegionReader(mesh, reader);
        var cuts = cutItems.Select(item => regions.InnerFacets(item, "a cut")).OfType<Facet[]>().ToList();
        return cuts.Count == cutItems.Count ? MeshCut.Along(mesh, cuts) : mesh;
    }
}
