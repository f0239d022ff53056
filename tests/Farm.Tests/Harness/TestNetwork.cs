using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;
using RenderFarm.Shared.Clustering;

namespace RenderFarm.Farm.Tests.Harness;

/// <summary>
/// A network that can split, without privileges. Each member listens on 127.0.0.1 and advertises another loopback
/// address, where a relay passes its traffic on or holds it back.
/// </summary>
internal sealed class TestNetwork : IDisposable
{
    private readonly CancellationTokenSource _closed = new();
    private readonly ConcurrentBag<string> _hosts = [];
    private readonly ConcurrentDictionary<TcpClient, string> _connections = [];
    private volatile string[] _isolated = [];
    private volatile string[] _down = [];

    public TestNetwork() => Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs all of 127.0.0.0/8 on loopback.");

    public string NewHost()
    {
        string host = $"127.0.0.{101 + _hosts.Count}";
        _hosts.Add(host);
        return host;
    }

    /// <returns>The options that put a member's cluster port on a host.</returns>
    public object[] Member(string host, HostPort listen)
    {
        Relay(host, listen.Port, listen, namesItsOrigin: true);
        return ["--listen", listen, "--advertise", host];
    }

    /// <param name="namesItsOrigin">A connection starts with the address of whoever made it, as Akka's do.</param>
    public HostPort Relay(string host, int port, HostPort target, bool namesItsOrigin = false)
    {
        var listener = new TcpListener(IPAddress.Parse(host), port);
        listener.Start();
        _ = AcceptAsync(listener, host, target, namesItsOrigin);
        return new HostPort(host, port);
    }

    /// <summary>Nothing gets to or from the host, and nobody is told. What was sent arrives when the network heals.</summary>
    public void Isolate(string host) => _isolated = [.. _isolated, host];

    /// <summary>The host's connections break, and new ones too.</summary>
    public void TakeDown(string host)
    {
        _down = [.. _down, host];
        foreach (TcpClient connection in _connections.Where(entry => entry.Value == host).Select(entry => entry.Key))
        {
            connection.Dispose();
        }
    }

    public void Heal() => (_isolated, _down) = ([], []);

    public void Dispose() => _closed.Cancel();

    private async Task AcceptAsync(TcpListener listener, string host, HostPort target, bool namesItsOrigin)
    {
        using (listener)
        {
            while (true)
            {
                _ = ServeAsync(await listener.AcceptTcpClientAsync(_closed.Token), host, target, namesItsOrigin);
            }
        }
    }

    private async Task ServeAsync(TcpClient caller, string host, HostPort target, bool namesItsOrigin)
    {
        using var callee = new TcpClient { NoDelay = true };
        try
        {
            caller.NoDelay = true;
            _connections[caller] = host;
            if (_down.Contains(host))
            {
                return;
            }

            (byte[] greeting, string origin) = namesItsOrigin ? await ReadOriginAsync(caller.GetStream()) : ([], host);
            await WhileSplitAsync(host, origin);
            await callee.ConnectAsync(target.Host, target.Port, _closed.Token);
            await callee.GetStream().WriteAsync(greeting, _closed.Token);
            await Task.WhenAny(
                PumpAsync(caller.GetStream(), callee.GetStream(), host, origin),
                PumpAsync(callee.GetStream(), caller.GetStream(), host, origin));
        }
        finally
        {
            _connections.TryRemove(caller, out _);
            caller.Dispose();
        }
    }

    private async Task<(byte[] Greeting, string Origin)> ReadOriginAsync(Stream caller)
    {
        byte[] buffer = new byte[4096];
        for (int count = 0; ;)
        {
            count += await caller.ReadAtLeastAsync(buffer.AsMemory(count), 1, cancellationToken: _closed.Token);
            if (_hosts.FirstOrDefault(Encoding.Latin1.GetString(buffer, 0, count).Contains) is { } origin)
            {
                return (buffer[..count], origin);
            }
        }
    }

    private async Task PumpAsync(Stream from, Stream to, string host, string origin)
    {
        byte[] buffer = new byte[64 << 10];
        int count;
        do
        {
            count = await from.ReadAsync(buffer, _closed.Token);
            await WhileSplitAsync(host, origin);
            await to.WriteAsync(buffer.AsMemory(0, count), _closed.Token);
        }
        while (count > 0);
    }

    private async Task WhileSplitAsync(string host, string origin)
    {
        while (_isolated.Contains(host) || _isolated.Contains(origin))
        {
            await Task.Delay(50, _closed.Token);
        }
    }
}
