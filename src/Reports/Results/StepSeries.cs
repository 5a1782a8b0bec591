using System.Text.Json.Nodes;
using Hemivar.Mechanics.Solutions;
using Hemivar.Meshes;

namespace Hemivar.Reports.Results;

/// <summary>Writes each load step as it converges, and at the end the PVD file that lists them.</summary>
public sealed class StepSeries(ResultFolder folder)
{
    private readonly List<PvdEntry> entries = [];

    /// <summary>The "steps" of the summary.</summary>
    public JsonArray Summaries { get; } = [];

    public void Add(Solution step)
    {
        var (body, contact) =
            (ResultNames.OfStep(ResultNames.Body, step.Step), ResultNames.OfStep(ResultNames.Contact, step.Step));
        SolutionFiles.Write(folder, step, body, contact);
        entries.Add(new(step.Time, 0, "body", body));
        if (step.Contacts.Count > 0)
        {
            entries.Add(new(step.Time, 1, "contact", contact));
        }

        Summaries.Add((JsonNode)Summary.OfStep(step));
    }

    public void Finish(bool isComplete)
    {
        if (entries.Count > 0)
        {
            folder.Write(isComplete ? ResultNames.Series : ResultNames.PartialSeries, stream => PvdWriter.Write(stream, entries));
        }
    }
}
