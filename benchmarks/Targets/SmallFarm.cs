using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using RenderFarm.Tests.Support;

namespace RenderFarm.Benchmarks.Targets;

/// <summary>A coordinator and two one-thread nodes on loopback, against two threads with no farm.</summary>
internal static class SmallFarm
{
    public static IEnumerable<Row> Measure(Bench bench)
    {
        string scene = bench.Scenes.Hall(960), http = FreeAddress(), cluster = FreeAddress();
        string[][] commands =
        [
            ["coordinator", "--data", "farm", "--http", http, "--listen", cluster, "--threads", "0"],
            ["node", "--data", "node1", "--join", cluster, "--listen", FreeAddress(), "--threads", "1"],
            ["node", "--data", "node2", "--join", cluster, "--listen", FreeAddress(), "--threads", "1"],
        ];
        Usage local = bench.Render(scene, threads: 2, "local.wav");
        ChildProcess[] servers = Array.ConvertAll(commands, command => new ChildProcess([bench.Executable, .. command], bench.Folder));
        try
        {
            AwaitTwoNodes(bench, http);

            // On these same two cores, a fresh farm's first job also pays for its three processes' just-in-time compilation.
            Row Job(string which)
            {
                Usage farm = bench.Run([bench.Executable, "submit", scene, "-o", "farm.wav", "--farm", $"http://{http}"]);
                string bits = bench.SameBytes("local.wav", "farm.wav") ? "the same bits" : "OTHER BITS";
                return new Row(
                    $"A coordinator and two nodes, {which} job",
                    $"{farm.WallSeconds / local.WallSeconds:0.00} times the {local.WallSeconds:0} s of two threads; "
                    + $"{servers.Max(PeakBytes) >> 20} MB; {bits}",
                    "at most 1.2");
            }

            return [Job("first"), Job("second")];
        }
        finally
        {
            Array.ForEach(servers, server => server.Dispose());
        }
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
