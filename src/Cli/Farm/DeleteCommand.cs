using System.CommandLine;
using RenderFarm.Cli.Farm.Options;
using RenderFarm.Cli.Terminal;

namespace RenderFarm.Cli.Farm;

internal static class DeleteCommand
{
    public static Command Create()
    {
        Argument<string> id = ClientOptions.Job();
        var command = new Command("delete", "Remove a job and its result from the farm, stopping it if it runs.") { id };
        return command.WithFarm(async (call, farm, cancel) =>
        {
            await farm.DeleteAsync(call.GetRequiredValue(id), cancel);
            Output.Result($"{call.GetRequiredValue(id)} deleted");
            return ExitStatus.Done;
        });
    }
}
