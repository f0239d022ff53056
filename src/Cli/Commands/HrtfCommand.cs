using System.CommandLine;
using RenderFarm.Cli.Commands.Hrtf;

namespace RenderFarm.Cli.Commands;

internal static class HrtfCommand
{
    public static Command Create() => new("hrtf", "Look at, convert, compare, measure and test HRTF sets, and equalise headphones.")
    {
        InfoCommand.Create(),
        PlotCommand.Create(),
        ConvertCommand.Create(),
        ReduceCommand.Create(),
        CompareCommand.Create(),
        CapzCommand.Create(),
        SweepCommand.Create(),
        MeasureCommand.Create(),
        HeadphonesCommand.Create(),
        TestCommand.Create(),
    };
}
