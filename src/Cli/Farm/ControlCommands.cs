using System.CommandLine;
using RenderFarm.Cli.Farm.Options;
using RenderFarm.Shared.Api;

namespace RenderFarm.Cli.Farm;

/// <summary>The commands that move a job from one state to another.</summary>
internal static class ControlCommands
{
    public static Command Pause() => Create("pause", JobAction.Pause, "Stop work on a job, and keep what is finished.");

    public static Command Resume() => Create("resume", JobAction.Resume, "Let a paused job go on.");

    public static Command Cancel() => Create("cancel", JobAction.Cancel, "End a job, and remove its partial results.");

    public static Command Retry() => Create("retry", JobAction.Retry, "Start a failed or cancelled job again.");

    private static Command Create(string name, JobAction action, string description)
    {
        Argument<string> id = ClientOptions.Job();
        Option<bool> json = CommonOptions.Json();
        return new Command(name, description) { id, json }.WithFarm(async (call, farm, cancel) =>
        {
            JobText.Print(await farm.ControlAsync(call.GetRequiredValue(id), action, cancel), call.GetValue(json));
            return ExitStatus.Done;
        });
    }
}
