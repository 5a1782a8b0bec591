namespace Hemivar.Host.Tests.Commands;

public class CommandLineTests
{
    [Fact]
    public void The_executable_prints_its_version() => Assert.Matches(@"^\d+\.\d+\.\d+\s*$", Executable.Run("--version").Succeeds().Output);

    [Fact]
    public void No_arguments_show_the_help() => Assert.Contains("--threads", InProcess.Run().Succeeds().Output);

    [Fact]
    public void A_misspelt_option_gets_the_nearest_one() => InProcess.Run("--thread", "2").Exits(2, "Did you mean '--threads'?");
}
