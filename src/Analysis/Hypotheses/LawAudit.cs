using Hemivar.Contracts;
using Hemivar.Mechanics.Laws;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Analysis.Hypotheses;

/// <summary>
/// All that is tried of a law without a case: its hypotheses at the probe, wherever else it is another law, and in cycles if it
/// has memory.
/// </summary>
public static class LawAudit
{
    /// <param name="field">The law.</param>
    /// <param name="probe">Where to try it first.</param>
    public static Verdict OfContactLaw(LawField field, LawProbe probe)
    {
        var group = new GroupLaws(new("", [], [field]));
        var law = group.At(0, probe.Point, group.Initial(probe.Point));
        var verdict = LawExamination.Run(law, field.Role, probe);

        // A law that changes itself differs everywhere, and nothing more can be learnt of it.
        if (!verdict.Findings.Any(finding => !finding.Holds && finding.Hypothesis == Hypothesis.Repeatable))
        {
            var pasts = OtherPoints.Differing(LawAt, probe, OtherPoints.AfterPasts(probe)).ToList();
            foreach (var (other, moved, where) in OtherPoints.Differing(LawAt, probe, OtherPoints.Elsewhere(probe)).Concat(pasts))
            {
                verdict = verdict.With(LawExamination.Run(other, field.Role, moved), where);
            }

            if (field.NeedsSteps || pasts.Count > 0 || LawParts.Of(law) is { Normal: not null, Friction: not null })
            {
                verdict = verdict.With(new ContactCycles(new(field), probe).Run());
            }
        }

        return verdict;

        // Null where a formula takes a parameter out of its range: no case could use the law there.
        ContactLaw? LawAt(ContactPoint point)
        {
            try
            {
                return group.At(0, point, group.Initial(point));
            }
            catch (Exception thrown) when (thrown is not OutOfMemoryException && (field.VariesInSpace || field.VariesInTime))
            {
                return null;
            }
        }
    }

    public static Verdict OfMaterial(LawField field)
    {
        var rig = new MaterialRig(field);
        var verdict = LawExamination.Run(rig.Law, field.Role, new());
        return rig.Law is MaterialWithMemory ? verdict.With(new MaterialCycles(rig).Run()) : verdict;
    }

    /// <summary>The loops of a contact law with memory; none if it fails in its cycles.</summary>
    public static IReadOnlyList<LawLoop> LoopsOf(LawField field) => new ContactCycles(new(field), new()).Run().Loops;

    /// <summary>Drives a law along a user's path, and gives all columns with the pictures of them.</summary>
    public static (LawPath? Driven, Verdict Verdict) Follow(LawField field, LawPath path)
    {
        try
        {
            if (field.Role == Role.Material)
            {
                var specimen = new MaterialRig(field);
                var strained = specimen.Drive(path);
                return (strained, new([], []) { Loops = [.. specimen.LoopsOf(strained)] });
            }

            var rig = new ContactRig(field);
            var driven = rig.Drive(path);
            return (driven, new([], []) { Loops = [.. ContactCycles.LoopsOf(rig, driven, driven)] });
        }
        catch (Exception fault) when (LawFaultException.IsReport(fault))
        {
            var broken = fault is LawFaultException { IsOutOfRange: true } ? Hypothesis.StatesInRange : Hypothesis.Finite;
            return (null, new([broken.RefutedBy($"along the path: {fault.Message}")], []));
        }
    }
}
