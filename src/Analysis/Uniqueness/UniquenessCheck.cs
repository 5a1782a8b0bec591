using Hemivar.Analysis.Hypotheses;
using Hemivar.Mechanics.Assembly;
using Hemivar.Mechanics.Contact;
using Hemivar.Mechanics.Problems;
using Hemivar.Numerics;
using Hemivar.Solver.Newton;

namespace Hemivar.Analysis.Uniqueness;

/// <summary>Evaluates the hypotheses of the uniqueness theorem for a problem.</summary>
public static class UniquenessCheck
{
    private const double EigenvalueTolerance = 1e-9;

    /// <summary>A trace that the supports prescribe is zero but for the rounding of the normals, which is squared here.</summary>
    private const double PrescribedShare = 1e-20;

    /// <exception cref="ProblemException">
    /// A law has no value next to the undeformed state, or the work does not fit in memory.
    /// </exception>
    /// <exception cref="LawFaultException">A law throws there.</exception>
    public static UniquenessResult Run(Problem problem, SimulationOptions? options = null) =>
        Run(problem, options ?? new(), Lanczos.MostIterations);

    /// <summary>m_F alone, which needs no factorisation.</summary>
    public static double Monotonicity(Problem problem) => new LawSurvey(problem, default).Monotonicity().Value;

    internal static UniquenessResult Run(Problem problem, SimulationOptions options, int mostIterations)
    {
        options.OnPhase?.Invoke("surveying the laws");
        var survey = new LawSurvey(problem, options.Cancellation);
        var monotonicity = survey.Monotonicity();
        var modulus = monotonicity.Value > 0 ? monotonicity.Value : 1;
        var laws = problem.Contacts.Select(group => survey.ConstantsOf(group, modulus)).ToList();
        var clamping = new Clamping(problem);
        List<BrokenHypothesis> broken = [.. clamping.Broken, .. survey.Broken];

        options.OnPhase?.Invoke("trace eigenvalues");
        using var quotient = new TraceQuotient(problem, clamping.IsFixed, options) { MostIterations = mostIterations };
        var isNorm = quotient.Use(StrainNorm.Of(problem), 0);
        if (!isNorm)
        {
            broken.Add(new(Clamping.Name, "A part of the body can move without strain, as about a hinge."));
        }

        var boundary = new ContactBoundary(problem, new Constraints(problem).IsFixed);
        var terms = problem.Contacts.Select((group, index) =>
            Terms(problem, boundary, index, laws[index], isNorm && clamping.Holds(group) ? quotient : null, survey.Times)).ToList();
        var solved = terms.ConvertAll(group => group.Solved);
        var hasEnergyTest = broken.TrueForAll(hypothesis => !hypothesis.IsEssential)
            && new MaterialTable(problem, survey.Times[^1]).IsLinear;
        options.OnPhase?.Invoke("the test in the energy norm");
        var ratio = hasEnergyTest ? EnergyTest.Ratio(problem, boundary, solved, quotient, survey.Times) : null;
        return new(terms.ConvertAll(group => group.Exact), monotonicity, broken, ratio)
        {
            SolvedLeft = solved.SelectMany(group => group.Terms).Sum(term => term.Value),
            HasSteps = problem.Steps is not null,
        };
    }

    // The terms of the continuous problem, and those that hold for the solver's contact points too.
    private static (GroupTerms Exact, GroupTerms Solved) Terms(
        Problem problem, ContactBoundary boundary, int index, ContactConstants[] laws, TraceQuotient? quotient, double[] times)
    {
        var group = problem.Contacts[index];
        var own = quotient is null
            ? new(double.NaN, double.NaN, double.NaN)
            : Eigenvalues(quotient, TraceForm.Exact(problem, group));
        var exact = Terms(group, laws, own);
        if (quotient is null || exact.Terms.All(term => term.Constant.Value == 0))
        {
            return (exact, exact);
        }

        var solved = exact;
        foreach (var forms in TraceForm.AlongSteps(problem, boundary, index, times))
        {
            // The laws act along an obstacle's normal, which the facets' eigenvalues need not bound.
            var turned = group.Obstacle is null ? own : Eigenvalues(quotient, forms.Exact);
            exact = exact.LoweredTo(turned);
            solved = solved.LoweredTo(turned).LoweredTo(Eigenvalues(quotient, forms.Solved));
        }

        return (exact, solved);
    }

    private static GroupTerms Terms(ContactGroup group, ContactConstants[] laws, TraceEigenvalues eigenvalues) => new(
        group.Name,
        eigenvalues,
        Term(laws, law => law.Lipschitz, eigenvalues.Full),
        Term(laws.Where(law => !law.IsFriction), law => law.FallingSlope, eigenvalues.Normal),
        Term(laws.Where(law => law.IsFriction), law => law.FallingSlope, eigenvalues.Tangential));

    private static SmallnessTerm Term(
        IEnumerable<ContactConstants> laws, Func<ContactConstants, LawConstant> constantOf, double eigenvalue) =>
        new(
            new(laws.Sum(law => constantOf(law).Value), laws.All(law => constantOf(law).IsDeclared)),
            [.. laws.Where(law => constantOf(law).Value != 0).Select(law => law.Name)],
            eigenvalue);

    private static TraceEigenvalues Eigenvalues(TraceQuotient quotient, TraceForm form)
    {
        var full = Greatest(1, 1);
        return new(1 / full, Inverse(Greatest(1, 0)), Inverse(Greatest(0, 1)));

        double Greatest(double normal, double tangential) =>
            quotient.Greatest((u, force) => form.Add(normal, tangential, u, force), EigenvalueTolerance);

        double Inverse(double part) => part <= PrescribedShare * full ? double.PositiveInfinity : 1 / part;
    }
}
