using System.CommandLine;
using RenderFarm.Cli.Local;
using RenderFarm.Cli.Options;
using RenderFarm.Formats;
using RenderFarm.Reports.Answers;
using RenderFarm.Studio.Listening.Plans;
using RenderFarm.Studio.Listening.Stimuli;

namespace RenderFarm.Cli.Commands.Hrtf.Test;

internal static class LocalizeCommand
{
    public static Command Create()
    {
        var options = new ListeningOptions(SourceSound.Speech, usualPracticeTrials: 6);
        var order = new WordOption<TrialOrder>("--order", "Shuffled by the seed, or set by set and ring by ring. Default: random.");
        var side = new WordOption<Side>("--side", "The side that is tested in full. Default: right.");
        Option<int?> repeats = CommonOptions.Whole("--repeats", "N", 1, 100, "How often each direction comes with each set. Default: 1.");
        var command = new Command("localize", "Ask where sounds come from, to find the set that suits a listener.");
        command.Aliases.Add("localise");
        options.AddTo(command, order, repeats, side);
        command.SetAction((call, cancel) =>
        {
            Direction[] directions = options.Directions(call);
            if (directions.Length > 0 && side.Read(call) is not null)
            {
                throw new InputException("--direction takes the place of the grid that --side chooses; give one of the two.");
            }

            var design = new LocalizationDesign(
                side.Read(call) ?? Side.Right, directions, order.Read(call) ?? TrialOrder.Random, call.GetValue(repeats) ?? 1);
            return ListeningSession.RunAsync(call, options, TestKind.Localization, design.Plan, cancel);
        });
        return command;
    }
}
