using System.CommandLine;
using Microsoft.Extensions.Logging;
using RenderFarm.Cli.Farm.Options;
using RenderFarm.Formats;
using RenderFarm.RenderNode;
using RenderFarm.Shared;
using RenderFarm.Shared.Clustering;

namespace RenderFarm.Cli.Farm;

internal sealed class NodeCommand
{
    private readonly Setting _join = new(
        "--join", "HOST:PORT", "A coordinator's --listen address, or several with commas between. Required.");
    private readonly Setting _data = new("--data", "DIR", "Holds the cache. Default: renderfarm/node-N in your local data folder.");
    private readonly ServerOptions _server = new(
        "Where other members reach this one. Default: any free port on 127.0.0.1.", "How many threads render.");

    public static Command Create() => new NodeCommand().Build();

    /// <summary>Several nodes can run on one machine, and each finds a warm cache again after a restart.</summary>
    private static DataFolder ClaimFirstFreeFolder() => Enumerable.Range(1, int.MaxValue)
        .Select(n => DataFolder.TryClaim(ServerOptions.DefaultFolder($"node-{n}")))
        .OfType<DataFolder>()
        .First();

    private Command Build()
    {
        var command = new Command("node", "Add this machine to a farm. It waits for the coordinator, and rejoins by itself.")
        {
            _join, _data,
        };
        command.SetAction(RunAsync);
        return _server.AddTo(command);
    }

    private async Task RunAsync(ParseResult call, CancellationToken stop)
    {
        HostPort[] join = _join.Read<HostPort[]?>(call, Values.Seeds, null)
            ?? throw new InputException("A node needs --join with its coordinator's --listen address, such as --join 127.0.0.1:7401.");
        NodeSettings settings = _server.Read(call, defaultPort: 0, fewestThreads: 1);

        using ILoggerFactory logs = _server.OpenLog(call);
        using DataFolder data = _data.Text(call) is { } folder ? DataFolder.Claim(folder) : ClaimFirstFreeFolder();
        using var node = new NodeServer(settings, data, store: null, logs);
        await node.RunAsync(join, stop);
    }
}
