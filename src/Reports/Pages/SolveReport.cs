using Hemivar.Analysis.Adaptivity;
using Hemivar.Analysis.Doubts;
using Hemivar.Analysis.Estimates;
using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Messages;
using Hemivar.Reports.Plots;
using Hemivar.Reports.Results;
using Hemivar.Solver.Solutions;

namespace Hemivar.Reports.Pages;

/// <summary>What went into a solve, as its report shows it.</summary>
/// <param name="CaseName">The title.</param>
/// <param name="CaseText">The case file as it was read.</param>
/// <param name="Settings">What else decides the result: the mesh, values from the command line, plugins.</param>
/// <param name="Warnings">Every warning of the run.</param>
public sealed record ReportInputs(
    string CaseName, string CaseText, IReadOnlyList<(string Label, string Value)> Settings, IReadOnlyList<string> Warnings)
{
    public IReadOnlyList<Doubt> Doubts { get; init; } = [];

    /// <summary>The estimated error, if the solve converged.</summary>
    public ErrorEstimate? Estimate { get; init; }

    /// <summary>The rounds that led to the mesh, if the case adapts it.</summary>
    public AdaptedSolve? Adapted { get; init; }

    /// <summary>The steps that converged, if the case has steps.</summary>
    public StepTable? Steps { get; init; }

    /// <summary>The earlier steps that the slider shows.</summary>
    public Film Film { get; init; } = new();
}

/// <summary>report.html of a solve.</summary>
public static class SolveReport
{
    private static readonly string[] Scripts = ["raster.js", "scene.js", "marks.js", "viewer.js"];

    /// <summary>The page, which also knows the figures that it shows.</summary>
    public static HtmlPage Render(Solution solution, ReportInputs inputs)
    {
        // The pictures share nothing with the plots, and on a large mesh they take most of the time.
        var (mesh, frames) = (solution.Problem.Mesh, inputs.Film.Frames);
        var pictures = Task.Run(() => Scenes.Of(solution)
            .Select((scene, i) =>
                Viewer.ToHtml(scene, inputs.Film.Viewers.ElementAtOrDefault(i), frames.Select(frame => frame.Pictures[i])))
            .ToList());
        var contacts = solution.Contacts.Where(contact => contact.Surface.Facets.Length > 0).ToList();
        var along = contacts.ConvertAll(contact => mesh.Dimension == 2 ? BoundaryPlots.Of(InEachFrame(contact), mesh) : []);
        var laws = contacts.ConvertAll(contact => LawPlots.Of(solution, contact)
            .ConvertAll(law => new Figure($"law-{contact.Group.Name}-{law.Plot.Title.Split(',')[0]}", law.Plot, law.Caption)));

        var page = new HtmlPage(inputs.CaseName, Describe(solution));
        if (solution.Failure is { } failure)
        {
            page.Failure($"No solution was found. This page shows the last iterate, which is not a result. {failure}");
        }

        var otherWarnings = inputs.Warnings.Union(solution.Warnings).Except(inputs.Doubts.Select(DoubtText.Sentence));
        page.Doubts(inputs.Doubts).Facts(Facts(solution, inputs.Estimate)).Warnings([.. otherWarnings]);
        page.Markup($"<style>\n{HtmlPage.Asset("viewer.css")}</style>").Markup(Slider(solution, frames));
        page.Section("Body").Markup(pictures.GetAwaiter().GetResult()[0]);
        AddSteps(page, inputs.Steps, [.. frames.Select(frame => frame.Step), solution.Step]);
        if (contacts.Count > 0)
        {
            var note = frames.Count > 0 ? "The table and the laws below are those of the last step." : "";
            page.Section("Contact").Paragraph(note).Table(
                ["group", "laws", "force on the body", "area", "pressure", "greatest violation", "points"],
                contacts.Select(ContactRow));
            if (mesh.Dimension == 3)
            {
                page.Markup(pictures.Result[1]);
            }

            AddByGroup(along);
            page.Section("Laws").Paragraph(
                "The graphs come from the laws themselves, and the points from the solution. A jump is a vertical segment.");
            AddByGroup(laws);
        }

        AddForces(page, solution);
        if (inputs.Adapted is { Rounds.Count: > 0 } adapted)
        {
            page.Section("Adaptation").Paragraph(AdaptText.Outcome(adapted))
                .Figures(AdaptPlot.Of(adapted.Rounds, adapted.Tolerance, mesh)).Table(AdaptText.Headers, AdaptText.Rows(adapted));
        }

        page.Section("Iterations").Figures(IterationPlots.Of(solution));
        page.Inputs(inputs.Settings, inputs.CaseText);
        return page.Markup($"<script>\n{string.Concat(Scripts.Select(HtmlPage.Asset))}</script>");

        List<ContactResult> InEachFrame(ContactResult last) =>
            [.. frames.Select(frame => frame.Contacts.First(contact => ReferenceEquals(contact.Group, last.Group))), last];

        void AddByGroup(IReadOnlyList<IReadOnlyList<Figure>> figures)
        {
            for (var i = 0; i < contacts.Count; i++)
            {
                if (figures[i].Count > 0)
                {
                    page.Subsection(contacts[i].Group.Name).Figures(figures[i]);
                }
            }
        }

        string[] ContactRow(ContactResult contact) =>
        [
            contact.Group.Name, string.Join(", ", contact.Group.Laws.Select(law => law.Name)), Force(contact.Force, solution),
            Numbers.Short(contact.Area), $"{Numbers.Short(contact.MinPressure)} to {Numbers.Short(contact.MaxPressure)}",
            Numbers.Short(contact.MaxViolation), ContactStates.Describe(contact),
        ];
    }

    private static string Slider(Solution solution, List<Frame> frames)
    {
        if (frames.Count == 0)
        {
            return "";
        }

        var last = Name(solution.Step, solution.Time) + (solution.Converged ? "" : ", not converged");
        var names = string.Join('|', frames.Select(frame => Name(frame.Step, frame.Time)).Append(last));
        return $"<label class=\"slider\">Step <input type=\"range\" max=\"{frames.Count}\" value=\"{frames.Count}\" "
            + $"autocomplete=\"off\" data-steps=\"{names}\"><output>{last}</output></label>";

        string Name(int step, double time) => $"{step} of {solution.Problem.Steps!.Count}, t = {Numbers.Short(time)}";
    }

    private static void AddSteps(HtmlPage page, StepTable? steps, List<int> sliderSteps)
    {
        if (steps is not { Times.Count: > 1 })
        {
            return;
        }

        var plots = new StepPlots(steps, sliderSteps);
        page.Section("Steps").Paragraph(
            $"Every step is plotted, and {ResultNames.StepTable} has the numbers."
            + (steps.PlotsAll ? "" : " It also has the quantities that are too many to plot.")
            + (sliderSteps.Count > 1 ? " The large ring is the step of the slider." : "")
            + (steps.Jumps.Count > 0 ? " A dotted line is a jump: the body did not rest anywhere along it." : ""));
        page.Figures([.. plots.ForceAgainstDisplacement(), .. plots.AgainstTime()]);
    }

    /// <summary>
    /// The components, of which those that the solver's tolerance cannot tell from zero, beside a given size, are zero.
    /// </summary>
    private static string Vector(Vector3D vector, double size, Solution solution) => "(" + string.Join(
        ", ",
        Enumerable.Range(0, solution.Problem.Mesh.Dimension)
            .Select(axis => Numbers.Short(Math.Abs(vector[axis]) < Solution.Tolerance * size ? 0 : vector[axis], 5))) + ")";

    private static string Force(Vector3D force, Solution solution) => Vector(force, solution.SizeOfForces, solution);

    private static string Describe(Solution solution)
    {
        var (problem, mesh) = (solution.Problem, solution.Problem.Mesh);
        var model = problem.Model switch
        {
            Model.PlaneStrain => "Plane strain",
            Model.PlaneStress => "Plane stress",
            Model.Axisymmetric => "Axisymmetric",
            _ => "Three dimensions",
        };
        var step = problem.Steps is { } steps
            ? $" · step {solution.Step} of {steps.Count}, t = {Numbers.Short(solution.Time)}"
            : "";
        return $"{model} · {Numbers.Count(mesh.CellCount)} cells · {Numbers.Count(mesh.Nodes.Length)} nodes · ε = "
            + $"{Numbers.Short(solution.Epsilon)}{step}";
    }

    private static List<(string, string)> Facts(Solution solution, ErrorEstimate? estimate)
    {
        List<(string, string)> facts =
        [
            ("Unknowns", Numbers.Count(solution.Displacement.Length)),
            ("Iterations", Numbers.Count(solution.History.Count)),
            (solution.Converged ? "Converged to" : "Stopped at", Numbers.Short(solution.Residual, 2)),
            ("Greatest displacement", Numbers.Short(solution.MaxDisplacement)),
            ("Greatest von Mises stress", Numbers.Short(solution.MaxVonMises)),
            ("V-norm", Numbers.Short(solution.NormV)),
        ];
        if (estimate is not null)
        {
            facts.Add(("Estimated error", ErrorEstimate.Percent(estimate.Relative)));
        }

        if (solution.Error is { } error)
        {
            facts.AddRange(("Error in the V-norm", Numbers.Short(error.V)), ("Error in L²", Numbers.Short(error.L2)));
        }

        return facts;
    }

    private static void AddForces(HtmlPage page, Solution solution)
    {
        var box = BoundingBox.Around(solution.Problem.Mesh.Nodes);
        var sizeOfMoments = solution.SizeOfForces * Math.Max(box.Low.Length, box.High.Length);
        string[] Row(string source, Vector3D force, Vector3D moment) =>
        [
            source,
            Force(force, solution),
            solution.Problem.Mesh.Dimension == 3
                ? Vector(moment, sizeOfMoments, solution)
                : Numbers.Short(Math.Abs(moment.Z) < Solution.Tolerance * sizeOfMoments ? 0 : moment.Z, 5),
        ];

        page.Section(solution.Probes.Count > 0 ? "Forces and probes" : "Forces").Table(
            ["source", "force on the body", "moment about the origin"],
            [
                ["loads", Force(solution.LoadForce, solution), ""],
                .. solution.Supports.Select(support => Row($"support {support.Name}", support.Force, support.Moment)),
                .. solution.Contacts.Select(contact => Row($"contact {contact.Group.Name}", contact.Force, contact.Moment)),
                .. solution.Contacts.Where(contact => contact.Other is not null)
                    .Select(contact => Row($"the other side of {contact.Group.Name}", -contact.Force, -contact.Moment)),
            ]);
        if (solution.Contacts.Where(contact => contact.Group.Obstacle is { Moves: true }).ToList() is { Count: > 0 } moving)
        {
            page.Table(
                ["obstacle of", "displacement"],
                moving.Select(contact => new[]
                {
                    contact.Group.Name,
                    Vector(contact.ObstacleDisplacement.GetValueOrDefault(), solution.MaxDisplacement, solution),
                }));
        }

        if (solution.Probes.Count > 0)
        {
            page.Table(
                ["probe", "position", "displacement", "von Mises stress"],
                solution.Probes.Select(probe => new[]
                {
                    probe.Name,
                    Vector(probe.Position, 0, solution),
                    Vector(probe.Displacement, solution.MaxDisplacement, solution),
                    Numbers.Short(probe.VonMises, 5),
                }));
        }
    }
}
