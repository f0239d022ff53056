using System.CommandLine;
using RenderFarm.Cli.Farm.Options;
using RenderFarm.Cli.Terminal;
using RenderFarm.Client;
using RenderFarm.Client.Contracts;

namespace RenderFarm.Cli.Farm;

internal static class NodesCommand
{
    public static Command Create()
    {
        Option<bool> json = CommonOptions.Json();
        return new Command("nodes", "List the farm's processes that render.") { json }.WithFarm(async (call, farm, cancel) =>
        {
            await ListAsync(farm, call.GetValue(json), cancel);
            return ExitStatus.Done;
        });
    }

    public static async Task ListAsync(FarmClient farm, bool asJson, CancellationToken cancel)
    {
        IReadOnlyList<NodeStatus> nodes = await farm.NodesAsync(cancel);
        Output.Listing(nodes, asJson, ["ADDRESS", "STATE", "THREADS", "RUNNING", "DONE", "FAILED", "LAST ERROR"], nodes.Select(Row));
    }

    private static string[] Row(NodeStatus node) =>
    [
        node.Address, node.State.Word(), $"{node.Threads}", $"{node.TasksRunning}", $"{node.TasksDone}",
        $"{node.TasksFailed}", node.LastError ?? "",
    ];
}
