using Hemivar.Cases.Regions;
using Hemivar.Cases.Values;
using Hemivar.Cases.Yaml;
using Hemivar.Formulas;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Cases.Sections;

/// <summary>Reads the items of 'loads'.</summary>
internal sealed class LoadReader(FieldReader fields, RegionReader regions)
{
    private readonly ValueReader reader = fields.Values;

    /// <summary>The loads of one item. After a mistake some are missing.</summary>
    public List<Load> Read(CaseMap item)
    {
        reader.CheckKeys(item, CaseKeys.Load, "A load");
        var density = fields.Vector(item["body-force"], "'body-force'");
        var traction = fields.Vector(item["traction"], "'traction'");
        var pressure = fields.Scalar(item["pressure"], "'pressure'");
        var total = fields.Components(item["force"], "'force'", Variables.Time);
        List<Load> loads = [];
        if (MixUp(item) is var (cause, remedy))
        {
            reader.Mistakes.Add(item.Location, cause, remedy);
        }
        else if (item["body-force"] is not null)
        {
            if (regions.Cells(item, "a body force") is { } cells && density is not null)
            {
                loads.Add(new BodyForce(cells, density));
            }
        }
        else if (item["force"] is not null)
        {
            if (regions.Elements(item, "a force") is { } elements && total is [var x, var y, var z])
            {
                loads.Add(new TotalForce(elements, new(x.ToField(), y.ToField(), z.ToField())));
            }
        }
        else if (Facets(item) is { } facets)
        {
            loads.AddRange(traction is null ? [] : [new SurfaceTraction(facets, traction)]);
            loads.AddRange(pressure is null ? [] : [new SurfacePressure(facets, pressure)]);
        }

        var name = regions.NameOf(item) is { Length: > 0 } place ? place : "body";
        return loads.ConvertAll(load => load with { Name = name });
    }

    private static (string Cause, string Remedy)? MixUp(CaseMap item)
    {
        var inVolume = item["body-force"] is not null;
        var onSurface = (item["traction"] ?? item["pressure"]) is not null;
        var isTotal = item["force"] is not null;
        return (inVolume, onSurface, isTotal) switch
        {
            (false, false, false) => ("The load has no value.", "Add 'force', 'traction', 'pressure' or 'body-force'."),
            (true, true, _) =>
                ("A body force acts on cells and a surface load on facets, so one item cannot have both.",
                    "Make them two items."),
            (true, _, true) or (_, true, true) =>
                ("'force' is a total and the other loads are densities, so one item cannot have both.", "Make them two items."),
            _ => null,
        };
    }

    private Meshes.Facet[]? Facets(CaseMap item) => item["pressure"] is null
        ? regions.Facets(item, "a traction", needsNormal: false)
        : regions.Facets(item, "a pressure", needsNormal: true);
}
