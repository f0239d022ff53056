using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json;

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
        Process[] servers = Array.ConvertAll(commands, command => bench.Start([bench.Executable, .. command]));
        try
        {
            Array.ForEach(servers, server => server.BeginErrorReadLine());
            AwaitTwoNodes(bench, http);

            // On these same two cores, a fresh farm's first job also pays for its three processes' just-in-time compilation.
            Row Job(string which)
            {
                Usage farm = bench.Run([bench.Executable, "submit", scene, "-o", "farm.wav", "--farm", $"http://{http}"]);
                string bits = bench.SameBytes("local.wav", "farm.wav") ? "the same bits" : "OTHER BITS";
                return new Row(
                    $"A coordinator and two nodes, {which} job",
                    $"{farm.WallSeconds / local.WallSeconds:0.00} times the {local.WallSeconds:0} s of two threads; "
                    + $"{servers.Max(server => server.PeakWorkingSet64) >> 20} MB; {bits}",
                    "at most 1.2");
            }

            return [Job("first"), Job("second")];
        }
        finally
        {
            foreach (Process server in servers)
            {
                server.Kill();
                server.WaitForExit();
                server.Dispose();
            }
        }
    }

    private static void AwaitTwoNodes(Bench bench, string http)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 90; Thread.Sleep(500))
        {
            using Process nodes = bench.Start([bench.Executable, "nodes", "--json", "--farm", $"http://{http}"]);
            if (nodes.StandardOutput.ReadToEnd() is ['[', ..] json && JsonElement.Parse(json).GetArrayLength() == 2)
            {
                return;
            }
        }

        throw new InvalidOperationException("The farm did not form.");
    }

    private static string FreeAddress()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return $"{listener.LocalEndpoint}";
    }
}
