using System.CommandLine;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Cli.Invocation;
using RenderFarm.Cli.Options;
using RenderFarm.Formats;

namespace RenderFarm.Cli.Commands.Hrtf;

internal static class ReduceCommand
{
    public static Command Create()
    {
        Argument<string> name = SetOptions.Set();
        Option<string> output = SetOptions.SetOutput();
        Option<int?> count = CommonOptions.Whole(
            "--count", "N", HrirSet.MinDirections, HrirSet.MaxDirections, "Keep this many directions, evenly spread.");
        var grid = new Option<string?>("--grid") { Description = "Keep the directions closest to 7 lateral by 13 polar angles." };
        grid.AcceptOnlyFromAmong("cipic91");
        var command = new Command("reduce", "Thin a set to some of its measurements.") { name, output, count, grid };
        command.SetComputation(call =>
        {
            if ((call.GetValue(count) is null) == (call.GetValue(grid) is null))
            {
                throw new InputException("Say what to keep, with either --count or --grid.");
            }

            string path = SetOptions.Destination(call.GetRequiredValue(output), call.GetRequiredValue(name));
            HrirSet set = SetOptions.Open(call.GetRequiredValue(name));
            HrirSet thinned = call.GetValue(count) is { } wanted
                ? HrirThinning.Spread(set, wanted)
                : HrirThinning.Closest(set, HrirThinning.Cipic91);
            SetOptions.Write(thinned, path);
        });
        return command;
    }
}
