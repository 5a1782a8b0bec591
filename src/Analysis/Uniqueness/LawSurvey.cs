using Hemivar.Analysis.Hypotheses;
using Hemivar.Contracts;
using Hemivar.Mechanics.Assembly;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Laws;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;

namespace Hemivar.Analysis.Uniqueness;

/// <summary>The constants of one part of a contact law, at their worst over its group and all steps.</summary>
internal sealed record ContactConstants(string Name, bool IsFriction, LawConstant FallingSlope, LawConstant Lipschitz);

/// <summary>Gathers the constants of a problem's laws, and the hypotheses that they break.</summary>
internal sealed class LawSurvey(Problem problem, CancellationToken cancellation)
{
    // A law whose parameters are constant may still read its point and its time, so it too is looked at in many places.
    private const int PlacesOfUniformLaw = 512;

    /// <summary>Every solve meets penetrations of this share of the body's size, on either side of zero.</summary>
    private const double NearRest = 1e-9;

    /// <summary>A slip of this share of the body's size is as good as none, but has a direction.</summary>
    private const double TinySlip = 1e-12;

    /// <summary>An overlap below this share of the body's size is the rounding of the mesh's coordinates.</summary>
    private const double OverlapNoise = 1e-9;

    private readonly double length = BoundingBox.Around(problem.Mesh.Nodes).Extent.Length;
    private readonly Dictionary<(LawField, string), BrokenHypothesis> broken = [];

    public IEnumerable<BrokenHypothesis> Broken => broken.Values;

    /// <summary>The time of each step.</summary>
    public double[] Times { get; } = FollowSteps(problem);

    /// <summary>m_F: the least over the steps, and over the points at which the stiffness takes its materials.</summary>
    public LawConstant Monotonicity()
    {
        List<LawConstant> found = [];
        foreach (var region in problem.Materials.Where(region => region.Cells.Length > 0))
        {
            var (field, places) = (region.Law, PlacesOf(region));
            var hasMemory = field.At(places[0], Times[0]) is MaterialWithMemory;
            double[] times = field.VariesInTime ? Times : hasMemory ? [.. Times.DistinctBy(problem.Clock.LengthAt)] : Times[^1..];
            foreach (var (place, time) in Worst(places.Count, times, LawScores.OfMaterialCount, (place, time, scores) =>
                LawScores.OfMaterial(At(place, time), scores)))
            {
                var law = At(place, time);
                var verdict = LawExamination.Run(law, field.Role, new());
                Record(field, $"The material '{field.Name}'", Where(field, places[place], time), verdict.Findings);
                found.Add(Constant(verdict, "monotonicity"));
                if (hasMemory && !law.IsLinear && !found[^1].IsDeclared)
                {
                    RecordUnknownHistory(field);
                }
            }

            Material At(int place, double time) =>
                OneStepMaterial.Of((Material)field.At(places[place], time), problem.Clock.LengthAt(time));
        }

        return new(found.Min(constant => constant.Value), found.TrueForAll(constant => constant.IsDeclared));
    }

    /// <summary>The constants of each law of a group. The modulus sets the scale of the pressures that are tried.</summary>
    public ContactConstants[] ConstantsOf(ContactGroup group, double modulus)
    {
        var sites = new SurveySites(problem, group);
        var laws = new GroupLaws(group);
        return sites.Count == 0
            ? []
            : [.. group.Laws.SelectMany((_, law) => ConstantsOf(new(problem, laws, law, sites, length, modulus)))];
    }

    // The problem's clock may last have served other steps, such as the halved ones of a study.
    private static double[] FollowSteps(Problem problem)
    {
        problem.Clock.Follow(problem.Steps);
        return CaseData.TimesOf(problem);
    }

    // A declaration that the survey has refuted gives way to the estimate.
    private static LawConstant Constant(Verdict verdict, string name) =>
        verdict.Constants.FirstOrDefault(constant => constant.Name == name) switch
        {
            null => new(0, true),
            { Declared: { } declared } when verdict.Findings.All(finding =>
                finding.Holds || finding.Hypothesis != Hypothesis.DeclaredConstants) =>
                new(declared, true),
            var estimate => new(estimate.Value, false),
        };

    private static LawConstant Greatest(List<Verdict> verdicts, string name) =>
        new(
            verdicts.Max(verdict => Constant(verdict, name).Value),
            verdicts.TrueForAll(verdict => Constant(verdict, name).IsDeclared));

    private static string Where(LawField field, Vector3D position, double time) =>
        (field.VariesInSpace ? $" at the point {position}" : "") + (field.VariesInTime ? $" at t = {time:G6}" : "");

    // Every solve meets the states next to the undeformed one, so a bound that is negative there is a mistake in the input.
    private static void RequireValueAtRest(LawField field, FrictionPart law, LawProbe probe)
    {
        foreach (var r in (ReadOnlySpan<double>)[0, NearRest * probe.Length, -NearRest * probe.Length])
        {
            try
            {
                LawScores.Stress(law, probe, TinySlip * probe.Length, r, 0);
            }
            catch (Exception thrown) when (LawFaultException.IsFromLaw(thrown))
            {
                throw LawFaultException.For(field, probe.Point.Position, $"r = {r:G6}", thrown);
            }
        }
    }

    private List<ContactConstants> ConstantsOf(SurveyedLaw law)
    {
        var first = law.PartsAt(law.ProbeAt(0, Times[0]));
        var constants = first.All.Select((_, part) => ConstantsOf(law, part)).ToList();
        if (first.Normal?.Kernel is not null)
        {
            RecordOverlap(law);
        }

        if (law.UnknownState is { } state)
        {
            Record(
                law,
                "independent-of-state",
                $"depends on the state '{state}', whose values only the solve finds, and the theorem has no such unknown. "
                + "The constants shown are those with the initial states, and prove nothing.");
        }

        return constants;
    }

    private ContactConstants ConstantsOf(SurveyedLaw law, int part)
    {
        var (field, count) = (law.Field, law.Sites.Count);
        var stride = field.VariesInSpace ? 1 : (count + PlacesOfUniformLaw - 1) / PlacesOfUniformLaw;
        double[] some =
            [Times[0], Times[Times.Length / 2], Times[^1], Times.MinBy(problem.Clock.LengthAt), Times.MaxBy(problem.Clock.LengthAt)];
        List<Verdict> verdicts = [];
        var worst = Worst(
            (count + stride - 1) / stride,
            field.VariesInTime ? Times : [.. some.Distinct()],
            LawScores.OfContactLawCount,
            (place, time, scores) => Score(law.ProbeAt(place * stride, time), scores));
        foreach (var (place, time) in worst)
        {
            var probe = law.ProbeAt(place * stride, time);
            var where = Where(field, probe.Point.Position, time);
            verdicts.Add(Examine(law, PartAt(probe), probe, where));

            // Any past may precede a step, and the constants must hold for all of them.
            var pasts = OtherPoints.AfterPasts(probe).Where(_ => Times.Length > 1);
            foreach (var (_, later, past) in OtherPoints.Differing(law.At, probe, pasts))
            {
                verdicts.Add(Examine(law, PartAt(later), later, $"{where} {past}"));
            }
        }

        var isFriction = PartAt(law.ProbeAt(0, Times[0])) is FrictionPart;
        return new(field.Name, isFriction, Greatest(verdicts, "falling_slope"), Greatest(verdicts, "lipschitz_in_penetration"));

        LawPart PartAt(LawProbe probe) => law.PartsAt(probe).All.ElementAt(part);

        void Score(LawProbe probe, double[] scores)
        {
            var own = PartAt(probe);
            if (own is FrictionPart friction)
            {
                RequireValueAtRest(field, friction, probe);
            }

            LawScores.OfContactLaw(own, probe, scores);
        }
    }

    private Verdict Examine(SurveyedLaw law, LawPart part, LawProbe probe, string where)
    {
        var verdict = LawExamination.OfPart(part, law.Field.Role, probe);
        Record(law.Field, law.Subject, where, verdict.Findings);
        if (part is FrictionPart friction)
        {
            Record(law.Field, law.Subject, where, LawExamination.OfContactData(part, law.Field.Role, probe), isEssential: false);
            if (new FrictionSections(friction, probe).ReadsPressure)
            {
                Record(
                    law,
                    "independent-of-pressure",
                    "reads the contact pressure, and the theorem lets friction depend on the displacement alone.");
            }
        }
        else if (LawReadings.ReadsSlip((NormalPart)part, probe))
        {
            Record(law, "independent-of-slip", "has a pressure that depends on the slip, which the theorem does not allow.");
        }

        return verdict;
    }

    private void Record(SurveyedLaw law, string name, string reason) =>
        broken.TryAdd((law.Field, name), new(name, $"{law.Subject} {reason}"));

    // The survey sees a material as it starts. One that damage softens later looks perfectly elastic then.
    private void RecordUnknownHistory(LawField field)
    {
        const string name = "monotone-after-any-history";
        broken.TryAdd((field, name), new(
            name,
            $"The material '{field.Name}' has memory, so the first step does not show how stiff it is in the later ones. "
            + "If it has a bound that holds after any history, let it declare that as Monotonicity."));
    }

    // g ≥ 0, where the distance to an obstacle counts towards g.
    private void RecordOverlap(SurveyedLaw law)
    {
        var (field, subject, sites) = (law.Field, law.Subject, law.Sites);
        var (site, time) = Worst(sites.Count, Times, 1, (site, time, scores) => scores[0] = Overlap(site, time)).Single();
        if (Overlap(site, time) > OverlapNoise * length)
        {
            var hypothesis = Hypothesis.ZeroIsAdmissible;
            var where = $"the point {sites.PointAt(site, time).Position}{(Times.Length > 1 ? $" at t = {time:G6}" : "")}";
            broken.TryAdd((field, hypothesis.Name), new(
                hypothesis.Name,
                $"{subject} breaks the hypothesis '{hypothesis.Statement}': the gap is {-Overlap(site, time):G6} at {where}.",
                IsEssential: false));
        }

        double Overlap(int site, double time) =>
            law.PartsAt(law.ProbeAt(site, time)).Normal!.Kernel!.Value.DistanceTo(sites.InitialPenetrationAt(site, time));
    }

    private IEnumerable<(int Place, double Time)> Worst(
        int placeCount, double[] times, int scoreCount, Action<int, double, double[]> score) =>
        WorstSites.Among(checked(placeCount * times.Length), scoreCount, (site, scores) =>
        {
            cancellation.ThrowIfCancellationRequested();
            score(site % placeCount, times[site / placeCount], scores);
        }).Select(site => (site % placeCount, times[site / placeCount]));

    // A falling slope without a bound is no broken hypothesis here: it makes α infinite, and so fails the smallness condition.
    private void Record(LawField field, string subject, string where, IEnumerable<Finding> findings, bool isEssential = true)
    {
        foreach (var (hypothesis, counterExample) in findings.Where(finding => !finding.Holds && finding.Hypothesis.IsOfTheorem))
        {
            if (hypothesis != Hypothesis.RelaxedMonotone)
            {
                broken.TryAdd((field, hypothesis.Name), new(
                    hypothesis.Name,
                    $"{subject} breaks the hypothesis '{hypothesis.Statement}'{where}: {counterExample!.TrimEnd('.')}.",
                    isEssential));
            }
        }
    }

    private List<Vector3D> PlacesOf(MaterialRegion region)
    {
        List<Vector3D> places = [];
        var stiffness = Integration.ForStiffness(problem.Model);
        var point = new CellPoint(
            problem.Mesh, problem.Model, new(type => type == CellType.Tri3 ? new(type, 1) : stiffness[type]));
        foreach (var cell in region.Law.VariesInSpace ? region.Cells : region.Cells[..1])
        {
            point.Load(cell);
            for (var index = 0; index < point.PointCount; index++)
            {
                point.MoveTo(index);
                places.Add(point.Position);
            }
        }

        return places;
    }
}
