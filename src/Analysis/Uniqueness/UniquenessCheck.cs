using Hemivar.Analysis.Hypotheses;
using Hemivar.Mechanics.Assembly;
using Hemivar.Mechanics.Problems;
using Hemivar.Mechanics.Solver;

namespace Hemivar.Analysis.Uniqueness;

/// <summary>Evaluates the hypotheses of the uniqueness theorem for a problem.</summary>
public static class UniquenessCheck
{
    private const double EigenvalueTolerance = 1e-9;

    /// <exception cref="ProblemException">
    /// A law has no value next to the undeformed state, or the work does not fit in memory.
    /// </exception>
    /// <exception cref="LawFaultException">A law throws there.</exception>
    public static UniquenessResult Run(Problem problem, SimulationOptions? options = null)
    {
        options ??= new();
        options.OnPhase?.Invoke("surveying the laws");
        var survey = new LawSurvey(problem, options.Cancellation);
        var monotonicity = survey.Monotonicity();
        var modulus = monotonicity.Value > 0 ? monotonicity.Value : 1;
        var laws = problem.Contacts.Select(group => survey.ConstantsOf(group, modulus)).ToList();
        var clamping = new Clamping(problem);
        List<BrokenHypothesis> broken = [.. clamping.Broken, .. survey.Broken];

        options.OnPhase?.Invoke("trace eigenvalues");
        using var quotient = new TraceQuotient(problem, clamping.IsFixed, options);
        var isNorm = quotient.Use(StrainNorm.Of(problem), 0);
        if (!isNorm)
        {
            broken.Add(new(Clamping.Name, "A part of the body can move without strain, as about a hinge."));
        }

        GroupTerms[] groups =
        [
            .. problem.Contacts.Select((group, index) =>
                Terms(problem, group, laws[index], isNorm && clamping.Holds(group) ? quotient : null, survey.Times)),
        ];
        var hasEnergyTest = broken.TrueForAll(hypothesis => !hypothesis.IsEssential)
            && new MaterialTable(problem, survey.Times[^1]).IsLinear;
        options.OnPhase?.Invoke("the test in the energy norm");
        return new(
            groups, monotonicity, broken, hasEnergyTest ? EnergyTest.Ratio(problem, groups, quotient, survey.Times) : null);
    }

    /// <summary>m_F alone, which needs no factorisation.</summary>
    public static double Monotonicity(Problem problem) => new LawSurvey(problem, default).Monotonicity().Value;

    private static GroupTerms Terms(
        Problem problem, ContactGroup group, ContactConstants[] laws, TraceQuotient? quotient, double[] times)
    {
        var own = quotient is null ? new(double.NaN, double.NaN, double.NaN) : Eigenvalues(quotient, new(problem, group));
        var terms = new GroupTerms(
            group.Name,
            own,
            Term(laws, law => law.Lipschitz, own.Full),
            Term(laws.Where(law => !law.IsFriction), law => law.FallingSlope, own.Normal),
            Term(laws.Where(law => law.IsFriction), law => law.FallingSlope, own.Tangential));
        if (group.Obstacle is null || quotient is null || terms.Normal.Constant.Value + terms.Tangential.Constant.Value == 0)
        {
            return terms;
        }

        // The laws act along the obstacle's normal, which the facets' eigenvalues need not bound.
        foreach (var (form, _) in TraceForm.AlongSteps(problem, group, times))
        {
            var turned = Eigenvalues(quotient, form);
            terms = terms with
            {
                Normal = Lowered(terms.Normal, turned.Normal),
                Tangential = Lowered(terms.Tangential, turned.Tangential),
            };
        }

        return terms;
    }

    private static SmallnessTerm Lowered(SmallnessTerm term, double eigenvalue) =>
        eigenvalue < (1 - 10 * EigenvalueTolerance) * term.Eigenvalue ? term with { Eigenvalue = eigenvalue } : term;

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

        // A trace that the supports prescribe is zero but for the rounding of the normals.
        double Inverse(double part) => part <= 1e-20 * full ? double.PositiveInfinity : 1 / part;
    }
}
