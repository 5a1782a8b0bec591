using System.Text.Json.Nodes;
using Hemivar.Analysis.Studies;
using Hemivar.Messages;
using Hemivar.Reports.Results;

namespace Hemivar.Runs.Studies;

/// <summary>The content of study.json. Scripts rely on its keys: add to them, but never rename or remove one.</summary>
public static class StudyJson
{
    private const int Format = 1;

    public static JsonObject Of(StudyFindings findings, IEnumerable<string> files)
    {
        var (result, loaded) = (findings.Result, findings.Setup.Case);
        return new()
        {
            ["format"] = Format,
            ["generator"] = $"Hemivar {Product.Version}",
            ["case"] = Path.GetFileName(loaded.File.Path),
            ["meshes"] = Json.Array(findings.Setup.MeshNames),
            ["settings"] = Json.Array(loaded.Request.Settings),
            ["doubts"] = DoubtText.ToJson(result.Doubts, loaded.Mesh.Dimension),
            ["reference"] = Reference(findings),
            ["orders"] = Orders(findings),
            ["runs"] = Objects(Rows(result)),
            ["steps"] = result.InSteps is { } inSteps ? Steps(findings, inSteps) : null,
            ["adapt"] = findings.Adaptive?.ToJson(),
            ["failures"] = Json.Array(
                findings.Failures,
                failure =>
                    new JsonObject { ["solve"] = failure.Where, ["reason"] = failure.Reason, ["exit_code"] = failure.Code }),
            ["uniqueness"] = findings.Uniqueness is { } uniqueness
                ? UniquenessJson.AddTo(new() { ["level"] = findings.CheckedLevel }, uniqueness)
                : null,
            ["solves"] = findings.Solves.Count,
            ["reused"] = findings.Reused,
            ["seconds"] = new JsonObject { ["total"] = Math.Round(findings.Seconds, 4) },
            ["plugins"] = Json.Array(loaded.Catalog.Used, plugin => plugin.ToJson()),
            ["files"] = Json.Array(files),
            ["warnings"] = Json.Array(findings.Warnings),
        };
    }

    /// <summary>The keys and values of each run: an item of "runs", and a row of study.csv.</summary>
    public static IEnumerable<(string Key, object? Value)[]> Rows(StudyResult result) =>
        from level in result.Levels
        from run in level.Runs
        select new (string, object?)[]
        {
            ("level", level.Index), ("h", level.H), ("epsilon", run.Epsilon), ("dofs", level.Dofs),
            ("error_v", run.Error.V), ("error_l2", run.Error.L2), ("max_violation", run.MaxViolation),
            ("h_part_v", level.MeshPart.V), ("h_part_l2", level.MeshPart.L2), ("epsilon_part_v", run.EpsilonPart.V),
            ("epsilon_part_l2", run.EpsilonPart.L2),
            ("path", run.Path.Name), ("converged", run.Failure is null), ("iterations", run.Iterations), ("failure", run.Failure),
            ("doubts", DoubtText.Kinds(run.Doubts)),
            ("error_h1", run.Error.H1), ("h_part_h1", level.MeshPart.H1),
            ("relative_error_v", result.Relative(run.Error, Norm.V)),
            ("relative_error_h1", result.Relative(run.Error, Norm.H1)),
            ("relative_error_l2", result.Relative(run.Error, Norm.L2)),
        };

    /// <summary>The same for each run of a study in k: an item of "steps.runs", and a row of study-steps.csv.</summary>
    public static IEnumerable<(string Key, object? Value)[]> Rows(StepStudy study) =>
        from level in study.Levels
        from run in level.Runs
        select new (string, object?)[]
        {
            ("level", level.Index), ("h", level.H), ("k", run.K), ("steps", run.Steps),
            ("error_v", run.Error), ("relative_error_v", run.Error / study.Norm),
            ("k_part_v", run.StepPart), ("h_part_v", level.MeshPart), ("change_v", run.Change),
            ("converged", run.Outcome.Failure is null), ("halved", run.Outcome.HasHalvedStep),
            ("iterations", run.Outcome.Iterations), ("failure", run.Outcome.Failure),
            ("doubts", DoubtText.Kinds(run.Outcome.Doubts)),
        };

    private static JsonObject Steps(StudyFindings findings, StepStudy study) => new()
    {
        ["description"] = findings.StepSentence,
        ["times"] = Json.Array(study.Times),
        ["norm_v"] = study.Norm,
        ["orders"] = Json.Array(study.Levels, level => InK(study, level)),
        ["runs"] = Objects(Rows(study)),
    };

    private static JsonObject InK(StepStudy study, StepLevel level) =>
        new() { ["level"] = level.Index, ["v"] = study.OrderOn(level) };

    private static JsonArray Objects(IEnumerable<(string Key, object? Value)[]> rows) =>
        Json.Array(rows, row => new JsonObject(row.Select(entry => KeyValuePair.Create(entry.Key, entry.Value switch
        {
            int whole => whole,
            double number => number,
            bool flag => flag,
            var text => (JsonNode?)(string?)text,
        }))));

    private static JsonObject Reference(StudyFindings findings)
    {
        var reference = findings.Result.Reference;
        var mesh = reference.Rung is { } rung ? findings.Result.Plan.Meshes[rung] : null;
        return new()
        {
            ["kind"] = reference.Kind.ToString().ToLowerInvariant(),
            ["description"] = findings.ReferenceSentence,
            ["level"] = reference.Rung,
            ["h"] = mesh?.LargestCellDiameter,
            ["dofs"] = mesh?.Nodes.Length * mesh?.Dimension,
            ["norm_v"] = reference.Norms.V,
            ["norm_l2"] = reference.Norms.L2,
            ["norm_h1"] = reference.Norms.H1,
        };
    }

    private static JsonObject Orders(StudyFindings findings)
    {
        var result = findings.Result;
        return new()
        {
            ["h"] = With([], result.MeshOrder),
            ["epsilon"] = findings.EpsilonLevel is { } finest ? InEpsilon(finest) : null,
            ["k"] = result.InSteps?.OrderLevel is { } fitted ? InK(result.InSteps, fitted) : null,
            ["h_and_k"] = result.InSteps is { } study ? new JsonObject { ["v"] = study.DiagonalOrder } : null,
            ["paths"] = Json.Array(
                result.Plan.Paths.Index(), path => With(new() { ["path"] = path.Item.Name }, result.OrderAlong(path.Index))),
            ["levels"] = Json.Array(result.Levels, InEpsilon),
        };

        JsonObject InEpsilon(StudyLevel level) =>
            With(new() { ["level"] = level.Index, ["violation"] = result.ViolationOrder(level) }, result.EpsilonOrder(level));

        static JsonObject With(JsonObject target, Orders orders)
        {
            (target["v"], target["l2"], target["h1"]) = (orders.V, orders.L2, orders.H1);
            return target;
        }
    }
}
