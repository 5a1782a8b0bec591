using Hemivar.Messages;
using Hemivar.Solver.Newton;
using Hemivar.Solver.Solutions;

namespace Hemivar.Runs.Solving;

/// <summary>Shows a simulation's progress on the terminal.</summary>
public static class SolveProgress
{
    /// <summary>Options that report phases and iterations, and stop at Ctrl-C.</summary>
    /// <param name="surroundings">The running command.</param>
    /// <param name="prefix">What starts each line, such as "level 2: ".</param>
    /// <param name="stepCount">The number of load steps, if there are any.</param>
    public static SimulationOptions Options(Surroundings surroundings, string prefix = "", int? stepCount = null) => new()
    {
        Cancellation = surroundings.Cancellation,
        LinearSolver = surroundings.LinearSolver is { } word ? Enum.Parse<LinearSolver>(word, ignoreCase: true) : null,
        OnPhase = phase => surroundings.Terminal.TimedProgress(prefix + phase),
        OnIteration = iteration => surroundings.Terminal.TimedProgress(
            $"{prefix}{(stepCount is null ? "" : $"step {iteration.Step}/{stepCount}, ")}iteration {iteration.Number}: "
            + $"residual {iteration.Residual:0.0e+0}"
            + (iteration.Open + iteration.Stick + iteration.Slip == 0
                    ? ""
                    : $", {iteration.Open} open, {iteration.Stick} stick, {iteration.Slip} slip"),
            isFrequent: true),
    };
}
