using Hemivar.Host.Tests.Cases;

namespace Hemivar.Host.Tests.Reports;

/// <summary>Cases on the meshes of <see cref="CaseFolder"/>, with whatever laws a test gives.</summary>
internal static class ReportCases
{
    /// <summary>A block clamped on the left, whose top is pulled up near the clamp and pushed down further out.</summary>
    public static string Block(string laws, string more = "", string contact = "") => CaseFolder.Start + $$"""
        refine: 3
        supports: [{group: left}]
        loads: [{group: top, traction: ["2 * t", "t * (9 - 9 * x)"]}]
        contact: [{group: bottom, laws: [{{laws}}]{{contact}}}]
        {{more}}
        """;

    /// <summary>A cube that is pressed on its floor, tilted and twisted through its top.</summary>
    public static string Cube(string laws) => $$"""
        mesh: cube.msh
        refine: 3
        materials: [{law: linear-elastic, young: 1000, poisson: 0.25}]
        supports: [{group: top, ux: "0.004 - 0.004 * y", uy: "0.004 * x", uz: "-0.004 - 0.004 * x"}]
        contact: [{group: bottom, laws: [{{laws}}]}]
        """;

    /// <summary>Solves the case, and returns the path of its report.</summary>
    public static string Report(this CaseFolder folder, string text, int exitCode = 0)
    {
        File.WriteAllText(folder.CasePath, text);
        InProcess.Run("solve", folder.CasePath, "--out", folder.Results).Exits(exitCode);
        return Path.Combine(folder.Results, "report.html");
    }
}
