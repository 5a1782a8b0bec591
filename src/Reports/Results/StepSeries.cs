using System.Text.Json.Nodes;
using Hemivar.Analysis.Doubts;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Solver.Solutions;

namespace Hemivar.Reports.Results;

/// <summary>Writes each step as it converges, so that the finished ones can be used however the run ends.</summary>
public sealed class StepSeries(ResultFolder folder, LoadSteps steps)
{
    private readonly List<PvdEntry> entries = [];
    private readonly StepJournal journal = new(folder.PathOf(ResultNames.PartialSummary));
    private int listed;

    /// <summary>The last step that this run has added.</summary>
    public Solution? Last { get; private set; }

    /// <summary>The JSON text of each item of the summary's "steps".</summary>
    public IEnumerable<string> Summaries => journal.Steps;

    /// <summary>How far the series has come, for <see cref="Resume"/>.</summary>
    public long Mark => journal.End;

    /// <summary>All steps that converged, once the series is finished.</summary>
    public StepTable Table { get; } = new();

    /// <summary>Adds a step, with the doubts that it raised.</summary>
    public void Add(Solution step, IEnumerable<Doubt> doubts)
    {
        folder.Clear();
        if (step.Step % steps.WriteEvery == 0)
        {
            WriteFields(step);
        }

        journal.Add(StepTable.EntryOf(step, doubts));
        Last = step;
    }

    /// <summary>Takes up the first steps of an earlier run, and removes its other files.</summary>
    /// <param name="finished">The number of those steps.</param>
    /// <param name="mark">The <see cref="Mark"/> of the series after them.</param>
    public void Resume(int finished, long mark)
    {
        for (var step = 1; step <= finished; step++)
        {
            entries.AddRange(EntriesOf(step, withContact: true).Where(entry => File.Exists(folder.PathOf(entry.File))));
        }

        folder.ClearAllBut(entries.Select(entry => entry.File));
        journal.CutAt(mark);
        ListSteps();
    }

    /// <summary>Brings incomplete.pvd up to date.</summary>
    public void ListSteps()
    {
        if (listed < entries.Count)
        {
            folder.Write(ResultNames.PartialSeries, stream => PvdWriter.Write(stream, entries));
            listed = entries.Count;
        }
    }

    /// <summary>Ends the series with the fields of the last step that converged, whichever that is.</summary>
    public void Finish()
    {
        if (Last is { } last && last.Step % steps.WriteEvery != 0)
        {
            WriteFields(last);
        }

        if (Mark > 0)
        {
            folder.Write(ResultNames.StepTable, stream => Table.Write(stream, Summaries));
        }

        if (Last?.Step != steps.Count)
        {
            ListSteps();
            return;
        }

        folder.Write(ResultNames.Series, stream => PvdWriter.Write(stream, entries));
        folder.Remove(ResultNames.PartialSeries);
    }

    private void WriteFields(Solution step)
    {
        var (body, contact) =
            (ResultNames.OfStep(ResultNames.Body, step.Step), ResultNames.OfStep(ResultNames.Contact, step.Step));
        SolutionFiles.Write(folder, step, body, contact);
        entries.AddRange(EntriesOf(step.Step, step.Contacts.Count > 0));
    }

    private IEnumerable<PvdEntry> EntriesOf(int step, bool withContact)
    {
        yield return new(steps.TimeOf(step), 0, "body", ResultNames.OfStep(ResultNames.Body, step));
        if (withContact)
        {
            yield return new(steps.TimeOf(step), 1, "contact", ResultNames.OfStep(ResultNames.Contact, step));
        }
    }
}
