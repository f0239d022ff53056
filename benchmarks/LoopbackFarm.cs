using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using RenderFarm.Tests.Support;

namespace RenderFarm.Benchmarks;

/// <summary>A coordinator that renders nothing, and two nodes of one thread each.</summary>
internal sealed class LoopbackFarm : IDisposable
{
    private readonly Bench _bench;
    private readonly string _http = FreeAddress();
    private readonly ChildProcess[] _servers;

    public LoopbackFarm(Bench bench)
    {
        _bench = bench;
        string cluster = FreeAddress(), data = $"farm-{Guid.NewGuid():N}";
        string[][] commands =
        [
            ["coordinator", "--data", $"{data}/coordinator", "--http", _http, "--listen", cluster, "--threads", "0"],
            ["node", "--data", $"{data}/node1", "--join", cluster, "--listen", FreeAddress(), "--threads", "1"],
            ["node", "--data", $"{data}/node2", "--join", cluster, "--listen", FreeAddress(), "--threads", "1"],
        ];
        _servers = Array.ConvertAll(commands, command => new ChildProcess([bench.Executable, .. command], bench.Folder));
        try
        {
            AwaitTwoNodes(bench, _http);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>The most that any one of its processes has held.</summary>
    public long PeakMegabytes => _servers.Max(PeakBytes) >> 20;

    public double CoordinatorCpuSeconds => CpuSeconds(_servers[0]);

    public double AllCpuSeconds => _servers.Sum(CpuSeconds);

    public Usage Submit(params string[] arguments) => _bench.Run([_bench.Executable, "submit", .. arguments, "--farm", $"http://{_http}"]);

    public void Dispose() => Array.ForEach(_servers, server => server.Dispose());

    private static double CpuSeconds(ChildProcess server)
    {
        using var process = Process.GetProcessById(server.Id);
        return process.TotalProcessorTime.TotalSeconds;
    }

    private static void AwaitTwoNodes(Bench bench, string http)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 90; Thread.Sleep(500))
        {
            Outcome nodes = ChildProcess.Run([bench.Executable, "nodes", "--json", "--farm", $"http://{http}"], bench.Folder);
            if (nodes.Output is ['[', ..] json && JsonElement.Parse(json).GetArrayLength() == 2)
            {
                return;
            }
        }

        throw new InvalidOperationException("The farm did not form.");
    }

    private static long PeakBytes(ChildProcess server)
    {
        using var process = Process.GetProcessById(server.Id);
        return process.PeakWorkingSet64;
    }

    private static string FreeAddress()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return $"{listener.LocalEndpoint}";
    }
}
