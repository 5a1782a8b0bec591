namespace Hemivar.Solver.Newton;

/// <summary>
/// A second start for Newton's method where contact points have states. Until contact is in place, the iterates press and slide
/// far more than the solution does, and states that follow them, such as wear, keep the iteration from settling. With the states
/// held at their old values the step is an ordinary one, and its solution is near the true one.
/// </summary>
internal static class HeldStates
{
    /// <summary>The solution of the step by way of that one; null if there are no states, or either iteration gives up.</summary>
    public static Assessment? Solve(SolverContext context, Iterate start, int patience)
    {
        var own = context.Equations;
        if (Array.TrueForAll(own.Sites, site => site.Memory is null))
        {
            return null;
        }

        context.Equations = new(own.Trace, Array.ConvertAll(own.Sites, site => site with { Memory = null }));
        var held = From(start);
        context.Equations = own;
        return held is null ? null : From(held.Iterate);

        Assessment? From(Iterate iterate) =>
            new NewtonMethod(context).Run(context.Assess(iterate), patience) is (var found, true) ? found : null;
    }
}
