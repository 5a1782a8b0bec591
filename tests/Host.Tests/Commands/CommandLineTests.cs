using Hemivar.Messages;

namespace Hemivar.Host.Tests.Commands;

public class CommandLineTests
{
    [Fact]
    public void The_executable_prints_its_version() => Assert.Matches(@"^\d+\.\d+\.\d+\s*$", Executable.Run("--version").Succeeds().Output);

    [Fact]
    public void No_arguments_show_the_help() => Assert.Contains("--threads", InProcess.Run().Succeeds().Output);

    [Fact]
    public void A_misspelt_option_gets_the_nearest_one() => InProcess.Run("--thread", "2").Exits(2, "Did you mean '--threads'?");

    [Theory]
    [InlineData("Did you mean 'solve'?", "slove", "case.yaml")]
    [InlineData("hemivar solve --help", "solve")]
    [InlineData("Did you mean '--no-report'?", "solve", "--noreport", "case.yaml")]
    [InlineData("one argument too many", "solve", "my", "case.yaml")]
    [InlineData("'--out'", "solve", "case.yaml", "--out")]
    [InlineData("hemivar plugin --help", "plugin")]
    [InlineData("does not exist", "solve", "@case.yaml")]
    [InlineData("does not exist", "solve", "")]
    [InlineData("is a folder", "solve", ".")]
    public void A_faulty_command_line_is_bad_input_with_one_document(string phrase, params string[] arguments) =>
        Assert.Equal(2, (int)InProcess.Run(["--json", .. arguments]).Exits(2, phrase).Json["exit_code"]);

    [Fact]
    public void Progress_on_a_terminal_is_one_line_that_other_output_replaces()
    {
        using var screen = new StringWriter { NewLine = "\n" };
        var terminal = new Terminal(screen, screen, isInteractive: true);
        terminal.Progress("ordering");
        terminal.Progress("done");
        terminal.Warn("a");
        terminal.Warn("a");
        Assert.Equal("\rordering\rdone    \r    \rwarning: a\n", screen.ToString());
    }

    [Fact]
    public void A_number_that_JSON_cannot_hold_is_null() =>
        Assert.Equal("[0.1,null,null]", string.Concat(Messages.Json.Text(Messages.Json.Array([0.1, double.NaN, double.PositiveInfinity])).Split()));
}
