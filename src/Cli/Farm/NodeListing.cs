using RenderFarm.Cli.Terminal;
using RenderFarm.Client;
using RenderFarm.Client.Contracts;

namespace RenderFarm.Cli.Farm;

internal static class NodeListing
{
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
