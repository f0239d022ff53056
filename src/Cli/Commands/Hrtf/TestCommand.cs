using System.CommandLine;
using RenderFarm.Cli.Commands.Hrtf.Test;

namespace RenderFarm.Cli.Commands.Hrtf;

internal static class TestCommand
{
    public static Command Create() => new("test", "Run listening tests in the browser, and report on their answers.")
    {
        LocalizeCommand.Create(),
        AbxCommand.Create(),
        ReportCommand.Create(),
    };
}
