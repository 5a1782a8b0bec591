using Hemivar.Cases.Yaml;
using Hemivar.Messages;

namespace Hemivar.Cases.Values;

/// <summary>The keys and words of a case file, in their standard form. A law's own keys come from its plugin.</summary>
public static class CaseKeys
{
    public static readonly string[] Top =
        [
            "mesh", "model", "order", "refine", "parameters", "materials", "supports", "loads", "contact", "epsilon", "steps",
            "probes", "exact", "scale", "thickness", "curved", "adapt",
        ];

    public static readonly string[] Models = ["plane-strain", "plane-stress", "axisymmetric", "solid"];

    /// <summary>The keys that pick a part of the mesh.</summary>
    public static readonly string[] Region = ["group", "where"];

    /// <summary>The keys of a material besides those of its law.</summary>
    public static readonly string[] Material = [.. Region, "thermal-strain"];

    public static readonly string[] Components = ["ux", "uy", "uz"];

    public static readonly string[] Forces = ["fx", "fy", "fz"];

    public static readonly string[] Support = [.. Region, "name", .. Components];

    public static readonly string[] Load = [.. Region, "body-force", "traction", "pressure", "force"];

    public static readonly string[] Contact =
        [.. Region, "name", "against", "cut", "distance", "obstacle", "sliding", "quadrature", "state", "laws"];

    public static readonly string[] Slidings = ["small", "large"];

    /// <summary>The keys of one state of a contact.</summary>
    public static readonly string[] State = ["rate", "next", "initial", "min", "max", "lagged"];

    public static readonly string[] Quadratures = ["nodal", "gauss"];

    public static readonly string[] Steps = ["count", "end", "times", "write-every"];

    public static readonly string[] Adapt = ["tolerance", "max-unknowns"];

    public static readonly string[] Shapes = ["plane", "sphere", "cylinder", "formula"];

    /// <summary>Whether a case names that model. A mistake in the name is reported where the model is read.</summary>
    public static bool IsAxisymmetric(CaseMap root) =>
        root["model"]?.ToString() is { } name && Spelling.Normalize(name) == "axisymmetric";

    /// <summary>The keys of an obstacle of one of the <see cref="Shapes"/>.</summary>
    public static string[] Obstacle(string shape) => ["shape", .. Geometry(shape), .. Components, .. Forces];

    private static string[] Geometry(string shape) => shape switch
    {
        "plane" => ["point", "normal"],
        "sphere" => ["center", "radius"],
        "cylinder" => ["center", "axis", "radius"],
        _ => ["level-set"],
    };
}
