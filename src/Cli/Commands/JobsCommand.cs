using System.CommandLine;
using RenderFarm.Cli.Farm;
using RenderFarm.Cli.Invocation;
using RenderFarm.Cli.Options;

namespace RenderFarm.Cli.Commands;

internal static class JobsCommand
{
    public static Command Create()
    {
        var jobs = new JobListing("jobs");
        return jobs.Command.WithFarm(async (call, farm, cancel) =>
        {
            await jobs.ListAsync(call, farm, cancel);
            return ExitStatus.Done;
        });
    }
}
