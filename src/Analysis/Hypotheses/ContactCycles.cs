using Hemivar.Mechanics.Problems;
using static Hemivar.Analysis.Hypotheses.ContactRig;

namespace Hemivar.Analysis.Hypotheses;

/// <summary>
/// Drives a contact law with memory through loading, unloading and reversal. Each cycle is run three times, ever wider, and at
/// many sizes, since nothing tells at which lengths the law has its features. A fresh law has stored no energy, so the work
/// ∮ T · dy done on it is not negative whenever it is back at its start.
/// </summary>
internal sealed class ContactCycles(ContactRig rig, LawProbe probe)
{
    private const int Rounds = 3;

    /// <summary>Sizes, half a decade apart, from the probe's length down.</summary>
    private const int Sizes = 15;

    /// <summary>
    /// The steps of a leg: in the search, in a picture, and to confirm a gain of energy that a coarse sum may feign.
    /// </summary>
    private const int CoarseSteps = 12, DrawnSteps = 60, FineSteps = 600;

    /// <summary>A gain below this share of the work that flows in and out may be rounding.</summary>
    private const double Noise = 1e-9;

    /// <summary>The size that is drawn if the loops are alike at all sizes.</summary>
    private const double PlainSize = 0.02;

    /// <summary>Shares of lost work within the first look alike. A picture shows the second part of the greatest.</summary>
    private const double AlikeShares = 0.1, FairPart = 0.3;

    // The corners (r, ux), in units of the size.
    private static readonly Cycle[] Cycles =
    [
        new("opening and pressing", [[-1, 0], [0, 0], [1, 0], [0, 0]]),
        new("sliding to and fro under pressure", [[1, 0], [1, 1], [1, 0], [1, -1], [1, 0], [0, 0]]),
        new("opening, sliding, closing and sliding back", [[-1, 0], [-1, 1], [0, 1], [0, 0]]),
        new("sliding, opening, sliding back and closing", [[0, 1], [-1, 1], [-1, 0], [0, 0]]),
        new("pressing, sliding, releasing and sliding back", [[1, 0], [1, 1], [0, 1], [0, 0]]),
        new("sliding, pressing, sliding back and releasing", [[0, 1], [1, 1], [1, 0], [0, 0]]),
    ];

    private readonly List<(Cycle Cycle, double Size, double LostShare)> runs = [];
    private string? gain, outOfRange, undefined;

    /// <summary>The loops of a law that has been driven: its tractions against its motion, and its states in time.</summary>
    public static IEnumerable<LawLoop> LoopsOf(ContactRig rig, LawPath opened, LawPath slid)
    {
        if (rig.Parts.Normal is not null)
        {
            yield return new("normal", opened, Penetration, [Pressure]);
        }

        if (rig.Parts.Friction is not null)
        {
            yield return new("shear", slid, Slip, [Shear]);
        }

        var moved = rig.StateNames.Any(name => opened[name].Distinct().Skip(1).Any()) ? opened : slid;
        foreach (var name in rig.StateNames)
        {
            yield return new(name, moved, LawPath.Time, [name]);
        }
    }

    public Verdict Run()
    {
        foreach (var size in Enumerable.Range(0, Sizes).Reverse().Select(step => probe.Length * Math.Pow(10, -step / 2.0)))
        {
            Array.ForEach(Cycles, cycle => Try(cycle, size));
        }

        Finding[] findings =
        [
            Hypothesis.Finite.RefutedBy(undefined),
            Hypothesis.CreatesNoEnergy.RefutedBy(gain),
            .. rig.StateNames.Count > 0 ? [Hypothesis.StatesInRange.RefutedBy(outOfRange)] : Array.Empty<Finding>(),
        ];
        if (undefined is not null || outOfRange is not null)
        {
            return new(findings, []);
        }

        // A law without friction shows what slip does to it, as wear does, in its pressure.
        var (opened, slid) = (Showing(Cycles[0]), Showing(Cycles[1]));
        var isIdle = rig.Parts.Friction is null && runs.TrueForAll(run => run.Cycle != Cycles[0] || run.LostShare <= Noise);
        return new(findings, []) { Loops = [.. LoopsOf(rig, isIdle ? slid : opened, slid)] };
    }

    private void Try(Cycle cycle, double size)
    {
        try
        {
            var coarse = Works(Drive(cycle, size, CoarseSteps));
            runs.Add((cycle, size, coarse[^1].Flow > 0 ? coarse[^1].Mean / coarse[^1].Flow : 0));
            if (gain is null && coarse.Exists(work => work.Mean < -Noise * work.Flow)
                && Works(Drive(cycle, size, FineSteps)).Find(work => work.Most < -Noise * work.Flow) is { } found)
            {
                gain = $"{cycle.Name}, by up to {size * found.Round / Rounds:G3}, "
                    + $"gives back {-found.Mean:G4} more work than it took";
            }
        }
        catch (Exception fault) when (LawFaultException.IsReport(fault))
        {
            ref var first = ref fault is LawFaultException { IsOutOfRange: true } ? ref outOfRange : ref undefined;
            first ??= $"in {cycle.Name}, by up to {size:G3}: {fault.Message}";
        }
    }

    // The smallest size at which the law loses a fair part of what it ever does. A bond then still has a secant to unload along.
    private LawPath Showing(Cycle cycle)
    {
        var own = runs.FindAll(run => run.Cycle == cycle);
        var (least, most) = (own.Min(run => run.LostShare), own.Max(run => run.LostShare));
        var size = most - least < AlikeShares ? PlainSize : own.Find(run => run.LostShare >= FairPart * most).Size;
        return Drive(cycle, size, DrawnSteps, startsAtRest: true);
    }

    // The pressure that a friction law gets rises to one with the penetration.
    private LawPath Drive(Cycle cycle, double size, int stepsPerLeg, bool startsAtRest = false)
    {
        List<double[]> corners =
        [
            .. from round in Enumerable.Range(1, Rounds)
               from corner in cycle.Corners
               select new[] { size * round / Rounds * corner[0], size * round / Rounds * corner[1], Math.Max(corner[0], 0) },
        ];
        corners.InsertRange(0, startsAtRest ? [[0, 0, 0]] : []);
        return rig.Drive(LawPath.Through([Penetration, Slip, Pressure], corners, stepsPerLeg), isTimeless: true);
    }

    // The work up to the end of each round.
    private List<Work> Works(LawPath path)
    {
        var (sum, works) = (new Work(0, 0, 0, 0), new List<Work>());
        (string Motion, string Traction)[] pairs =
            rig.Parts.Normal is null ? [(Slip, Shear)] : [(Slip, Shear), (Penetration, Pressure)];
        for (var step = 0; step < path.Steps; step++)
        {
            foreach (var (motion, traction) in pairs)
            {
                var change = path[motion][step] - (step == 0 ? 0 : path[motion][step - 1]);
                var (before, after) = (step == 0 ? 0 : path[traction][step - 1] * change, path[traction][step] * change);
                sum = new(
                    works.Count + 1, sum.Mean + (before + after) / 2, sum.Most + Math.Max(before, after), sum.Flow + Math.Abs(after));
            }

            if ((step + 1) % (path.Steps / Rounds) == 0)
            {
                works.Add(sum);
            }
        }

        return works;
    }

    private sealed record Cycle(string Name, double[][] Corners);

    /// <summary>∫ T · dy by the trapezoidal rule, an upper bound of it, and ∫ |T · dy|.</summary>
    private sealed record Work(int Round, double Mean, double Most, double Flow);
}
