using System.CommandLine;
using RenderFarm.Cli.Farm.Options;
using RenderFarm.Shared.Api;

namespace RenderFarm.Cli.Farm;

/// <summary>The commands that move a job from one state to another.</summary>
internal static class ControlCommands
{
    public static string NameOf(JobAction action) => action.ToString().ToLowerInvariant();

    public static string Describe(JobAction action) => action switch
    {
        JobAction.Pause => "Stop work on a job, and keep what is finished.",
        JobAction.Resume => "Let a paused job go on.",
        JobAction.Cancel => "End a job, and remove its partial results.",
        _ => "Start a failed or cancelled job again.",
    };

    public static Command Create(JobAction action)
    {
        Argument<string> id = ClientOptions.Job();
        Option<bool> json = CommonOptions.Json();
        return new Command(NameOf(action), Describe(action)) { id, json }.WithFarm(async (call, farm, cancel) =>
        {
            JobText.Print(await farm.ControlAsync(call.GetRequiredValue(id), action, cancel), call.GetValue(json));
            return ExitStatus.Done;
        });
    }
}
