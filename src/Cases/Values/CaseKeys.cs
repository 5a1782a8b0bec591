namespace Hemivar.Cases.Values;

/// <summary>The keys and words of a case file, in their standard form. A law's own keys come from its plugin.</summary>
public static class CaseKeys
{
    public static readonly string[] Top =
        [
            "mesh", "model", "order", "refine", "parameters", "materials", "supports", "loads", "contact", "epsilon", "steps",
            "probes", "exact", "scale", "thickness",
        ];

    public static readonly string[] Models = ["plane-strain", "plane-stress", "axisymmetric", "solid"];

    /// <summary>The keys that pick a part of the mesh.</summary>
    public static readonly string[] Region = ["group", "where"];

    /// <summary>The keys of a material besides those of its law.</summary>
    public static readonly string[] Material = [.. Region, "thermal-strain"];

    public static readonly string[] Components = ["ux", "uy", "uz"];

    public static readonly string[] Support = [.. Region, "name", .. Components];

    public static readonly string[] Load = [.. Region, "body-force", "traction", "pressure", "force"];

    public static readonly string[] Contact = [.. Region, "name", "against", "cut", "distance", "obstacle", "quadrature", "laws"];

    public static readonly string[] Quadratures = ["nodal", "gauss"];

    public static readonly string[] Steps = ["count", "end", "times", "write-every"];

    public static readonly string[] Shapes = ["plane", "sphere", "cylinder", "formula"];

    /// <summary>The keys of an obstacle of one of the <see cref="Shapes"/>.</summary>
    public static string[] Obstacle(string shape) => shape switch
    {
        "plane" => ["shape", "point", "normal"],
        "sphere" => ["shape", "center", "radius"],
        "cylinder" => ["shape", "center", "axis", "radius"],
        _ => ["shape", "level-set"],
    };
}
