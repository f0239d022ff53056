using System.CommandLine;
using RenderFarm.Cli.Farm;
using RenderFarm.Cli.Invocation;
using RenderFarm.Cli.Options;

namespace RenderFarm.Cli.Commands;

internal static class StatusCommand
{
    public static Command Create()
    {
        Argument<string> id = ClientOptions.Job();
        Option<bool> json = CommonOptions.Json();
        var command = new Command("status", "Show a job's state and progress, and why it failed if it did.") { id, json };
        return command.WithFarm(async (call, farm, cancel) =>
        {
            JobText.Print(await new JobLookup(farm, cancel).FindAsync(call.GetRequiredValue(id)), call.GetValue(json));
            return ExitStatus.Done;
        });
    }
}
