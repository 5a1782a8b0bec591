using Hemivar.Analysis.Doubts;
using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;
using Hemivar.Mechanics.Solutions;
using Hemivar.Messages;
using Hemivar.Reports.Plots;
using Hemivar.Reports.Results;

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
}

/// <summary>report.html of a solve.</summary>
public static class SolveReport
{
    /// <summary>
    /// Loads and compiles the plotting code on another thread, so that a small solve need not wait for it. Returns at once.
    /// </summary>
    public static void WarmUp()
    {
        new Thread(DrawAndDiscard) { IsBackground = true }.Start();

        static void DrawAndDiscard()
        {
            var point = new PlottedPoint(default, 1, 1, Math.Abs, [0]);
            var curve = LawWindow.Around([point], 1, fromZero: false, isSteep: true).Trace(point);
            var plot = new Plot("plot", new("x"), new("y", Logarithmic: true)) { Series = [new("curve", curve)] };
            _ = new HtmlPage("page", "").Facts(new List<(string, string)> { ("", "") }).Figures(new Figure(plot.ToSvg()))
                .ToString();
        }
    }

    public static string Render(Solution solution, ReportInputs inputs)
    {
        // The pictures share nothing with the plots, and on a large mesh they take most of the time.
        var body = Task.Run(() => Viewers.Body(solution).ToHtml());
        var contacts = solution.Contacts.Where(contact => contact.Surface.Facets.Length > 0).ToList();
        var mesh = solution.Problem.Mesh;
        var along = contacts.ConvertAll(contact => mesh.Dimension == 2 ? BoundaryPlots.Of(contact, mesh) : []);
        var laws = contacts.ConvertAll(contact =>
            LawPlots.Of(solution, contact).ConvertAll(law => new Figure(law.Plot.ToSvg(), law.Caption)));
        var history = History(solution);

        var page = new HtmlPage(inputs.CaseName, Describe(solution));
        if (solution.Failure is { } failure)
        {
            page.Failure($"No solution was found. This page shows the last iterate, which is not a result. {failure}");
        }

        var otherWarnings = inputs.Warnings.Union(solution.Warnings).Except(inputs.Doubts.Select(DoubtText.Sentence));
        page.Doubts(inputs.Doubts).Facts(Facts(solution)).Warnings([.. otherWarnings]);
        page.Section("Body").Markup($"<style>\n{HtmlPage.Asset("viewer.css")}</style>").Markup(body.GetAwaiter().GetResult());
        if (contacts.Count > 0)
        {
            page.Section("Contact").Table(
                ["group", "laws", "force on the body", "greatest pressure", "greatest violation", "open", "stick", "slip"],
                contacts.Select(ContactRow));
            if (mesh.Dimension == 3)
            {
                page.Markup(Viewers.ContactBoundary(solution).ToHtml());
            }

            AddByGroup(along);
            page.Section("Laws").Paragraph(
                "The graphs come from the laws themselves, and the points from the solution. A jump is a vertical segment.");
            AddByGroup(laws);
        }

        AddForces(page, solution);
        page.Section("Iterations").Figures(history);
        page.Inputs(inputs.Settings, inputs.CaseText);
        return page.Markup($"<script>\n{HtmlPage.Asset("raster.js")}{HtmlPage.Asset("viewer.js")}</script>").ToString();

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
            Numbers.Short(contact.MaxPressure), Numbers.Short(contact.MaxViolation),
            Count(contact, ContactStatus.Open), Count(contact, ContactStatus.Stick), Count(contact, ContactStatus.Slip),
        ];
    }

    private static string Count(ContactResult contact, ContactStatus status) => Numbers.Count(Summary.CountOf(contact, status));

    /// <summary>
    /// The components, of which those that the solver's tolerance cannot tell from zero, beside a given size, are zero.
    /// </summary>
    private static string Vector(Vector3D vector, double size, Solution solution) => "(" + string.Join(
        ", ",
        Enumerable.Range(0, solution.Problem.Mesh.Dimension)
            .Select(axis => Numbers.Short(Math.Abs(vector[axis]) < Solution.Tolerance * size ? 0 : vector[axis], 5))) + ")";

    private static string Force(Vector3D force, Solution solution) =>
        Vector(force, solution.LoadForce.Length + solution.Supports.Sum(support => support.Force.Length), solution);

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

    private static List<(string, string)> Facts(Solution solution)
    {
        List<(string, string)> facts =
        [
            ("Unknowns", Numbers.Count(solution.Displacement.Length)),
            ("Iterations", Numbers.Count(solution.History.Count)),
            (solution.Converged ? "Converged to" : "Stopped at", Numbers.Short(solution.Residual, 2)),
            ("Greatest displacement", Numbers.Short(solution.MaxDisplacement)),
            ("V-norm", Numbers.Short(solution.NormV)),
        ];
        if (solution.Error is { } error)
        {
            facts.AddRange(("Error in the V-norm", Numbers.Short(error.V)), ("Error in L²", Numbers.Short(error.L2)));
        }

        return facts;
    }

    private static void AddForces(HtmlPage page, Solution solution)
    {
        page.Section(solution.Probes.Count > 0 ? "Forces and probes" : "Forces").Table(
            ["source", "force on the body"],
            [
                ["loads", Force(solution.LoadForce, solution)],
                .. solution.Supports.Select(support => new[] { $"support {support.Name}", Force(support.Force, solution) }),
                .. solution.Contacts.Select(contact => new[] { $"contact {contact.Group.Name}", Force(contact.Force, solution) }),
            ]);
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

    private static List<Figure> History(Solution solution)
    {
        var history = solution.History;
        var axis = new PlotAxis("linearised solve") { Counts = true };
        var style = history.Count > 150 ? SeriesStyle.Line : SeriesStyle.LineAndMarkers;
        PlotPoint[] tolerance = [new(1, Solution.Tolerance), new(Math.Max(history.Count, 2), Solution.Tolerance)];

        // A residual of exactly zero has no logarithm.
        var residual = new Plot("Residual", axis, new("relative residual", Logarithmic: true))
        {
            Series =
            [
                Line("residual", PlotStyle.Blue, iteration => Math.Max(iteration.Residual, 1e-17)),
                new("tolerance", tolerance, SeriesStyle.Dashed) { Colour = PlotStyle.Muted },
            ],
        };
        var figures = new List<Figure>
        {
            new(residual.ToSvg(), solution.Step > 1 ? "Each load step has its own piece of the line." : ""),
        };
        if (solution.Contacts.Count > 0)
        {
            Series[] states =
            [
                Line("open", PlotStyle.Grey, iteration => iteration.Open),
                Line("slip", PlotStyle.Orange, iteration => iteration.Slip),
                Line("stick", PlotStyle.Green, iteration => iteration.Stick),
            ];
            figures.Add(
                new(new Plot("State of the contact points", axis, new("points") { Counts = true }) { Series = states }.ToSvg()));
        }

        return figures;

        Series Line(string name, string colour, Func<Iteration, double> value)
        {
            var points = new List<PlotPoint>();
            for (var i = 0; i < history.Count; i++)
            {
                if (i > 0 && history[i].Time != history[i - 1].Time)
                {
                    points.Add(PlotPoint.Gap);
                }

                points.Add(new(i + 1, value(history[i])));
            }

            return new(name, points, style) { Colour = colour };
        }
    }
}
