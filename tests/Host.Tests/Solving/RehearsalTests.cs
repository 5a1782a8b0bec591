using Hemivar.Runs.Solving;
using Hemivar.Solver.Solutions;

namespace Hemivar.Host.Tests.Solving;

public class RehearsalTests
{
    // Nothing else would show its failure, but for a slower start.
    [Fact]
    public void The_rehearsal_goes_through_a_whole_solve_with_slip()
    {
        var solution = Rehearsal.Run();

        Assert.True(solution.Converged, solution.Failure);
        Assert.Contains(solution.Contacts[0].Points, point => point is { Status: ContactStatus.Slip, Pressure: > 0 });
    }
}
