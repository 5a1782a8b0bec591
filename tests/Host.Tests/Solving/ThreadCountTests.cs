namespace Hemivar.Host.Tests.Solving;

public class ThreadCountTests
{
    [Theory]
    [InlineData("p1-3d", "1")]
    [InlineData("p2-2d", "4")]
    public void Results_are_the_same_to_the_last_bit_for_any_number_of_threads(string example, string refine)
    {
        using var scratch = new ScratchFolder();

        var results = Array.ConvertAll(["1", "3"], threads =>
        {
            Executable.Run("solve", Repository.PathOf("examples", example + ".yaml"), "--refine", refine, "--threads", threads, "--out", scratch.PathOf(threads), "--no-report").Succeeds();
            return File.ReadAllBytes(scratch.PathOf(threads, "result.vtu")).Concat(File.ReadAllBytes(scratch.PathOf(threads, "contact.vtu"))).ToArray();
        });

        Assert.Equal(results[0], results[1]);
    }
}
