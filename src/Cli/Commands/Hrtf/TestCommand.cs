using System.CommandLine;

namespace RenderFarm.Cli.Commands.Hrtf;

internal static class TestCommand
{
    public static Command Create() => new("test", "Run listening tests in the browser, and report on their answers.")
    {
        Test.LocalizeCommand.Create(),
        Test.AbxCommand.Create(),
        Test.ReportCommand.Create(),
    };
}
