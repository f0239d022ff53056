using System.CommandLine;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Cli.Local;
using RenderFarm.Cli.Options;
using RenderFarm.Formats;
using RenderFarm.Reports.Answers;
using RenderFarm.Studio.Listening.Plans;
using RenderFarm.Studio.Listening.Stimuli;

namespace RenderFarm.Cli.Commands.Hrtf.Test;

internal static class AbxCommand
{
    public static Command Create()
    {
        var options = new ListeningOptions(SourceSound.Noise, usualPracticeTrials: 3);
        Option<int?> trials = CommonOptions.Whole("--trials", "N", 1, 1000, "How many trials each set gets. Default: 20.");
        Option<int?> count = CommonOptions.Whole(
            "--count", "N", HrirSet.MinDirections, HrirSet.MaxDirections,
            "Interpolate from this many directions, evenly spread. Default: from all but those that are tested.");
        var grid = new Option<string?>("--grid") { Description = "Interpolate from the directions that `hrtf reduce` keeps for this." };
        grid.AcceptOnlyFromAmong("cipic91");
        var command = new Command("abx", "Ask whether a measured response can be told from one that is interpolated without it.");
        options.AddTo(command, trials, count, grid);
        command.SetAction((call, cancel) =>
        {
            if (call.GetValue(count) is not null && call.GetValue(grid) is not null)
            {
                throw new InputException("--count and --grid both say what to interpolate from; give one of the two.");
            }

            var design = new AbxDesign(
                call.GetValue(trials) ?? 20, call.GetValue(count), call.GetValue(grid) is not null, options.Directions(call));
            return ListeningSession.RunAsync(call, options, TestKind.Abx, design.Plan, cancel);
        });
        return command;
    }
}
