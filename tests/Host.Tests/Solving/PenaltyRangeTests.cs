using System.Globalization;

namespace Hemivar.Host.Tests.Solving;

/// <summary>The tests try some of the range; HEMIVAR_ALL_LEVELS=1 tries every decade of ε, on four refinements in 2D and two in 3D.</summary>
public class PenaltyRangeTests(ITestOutputHelper output)
{
    private static readonly bool IsFull = Environment.GetEnvironmentVariable("HEMIVAR_ALL_LEVELS") == "1";

    [Theory]
    [InlineData("p1-2d", 1, 4)]
    [InlineData("p2-2d", 1, 4)]
    [InlineData("p1-3d", 0, 2)]
    [InlineData("p2-3d", 0, 2)]
    public void Every_epsilon_converges_on_every_level_within_forty_iterations(string example, int quickLevel, int lastLevel)
    {
        using var scratch = new ScratchFolder();
        var epsilons = Enumerable.Range(2, 13).Where(decade => IsFull || decade % 4 == 2).Select(decade => $"1e-{decade}").Append("0").ToList();
        for (var level = 0; level <= (IsFull ? lastLevel : quickLevel); level++)
        {
            var counts = epsilons.ConvertAll(epsilon => (int)InProcess.Run(
                "solve", Repository.PathOf("examples", example + ".yaml"), "--refine", level.ToString(CultureInfo.InvariantCulture), "--epsilon", epsilon,
                "--out", scratch.Root, "--no-report", "--json").Succeeds().Json["iterations"]);

            output.WriteLine($"{example}, level {level}: {string.Join(' ', counts)}");
            Assert.InRange(counts.Max(), 1, 40);
        }
    }
}
