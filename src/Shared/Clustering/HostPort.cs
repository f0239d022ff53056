using System.Globalization;
using System.Net;
using System.Net.Sockets;
using RenderFarm.Formats;

namespace RenderFarm.Shared.Clustering;

/// <param name="Host">A name or an IP address, without brackets.</param>
public sealed record HostPort(string Host, int Port)
{
    public bool IsLoopback => IPAddress.TryParse(Host, out IPAddress? address) && IPAddress.IsLoopback(address);

    /// <summary>All of the machine's interfaces, which is no address that others can dial.</summary>
    public bool IsWildcard => Host is "0.0.0.0" or "::";

    /// <summary>The host as a URL spells it.</summary>
    public string UrlHost => Host.Contains(':') ? $"[{Host}]" : Host;

    /// <returns>Null if the text is not HOST:PORT.</returns>
    public static HostPort? Parse(string text)
    {
        int colon = text.LastIndexOf(':');
        return colon > 0
            && ParseHost(text[..colon]) is { } host
            && ushort.TryParse(text[(colon + 1)..], NumberStyles.None, CultureInfo.InvariantCulture, out ushort port)
            ? new HostPort(host, port)
            : null;
    }

    /// <summary>Gives each host one spelling, since members compare addresses as text.</summary>
    public static string? ParseHost(string text)
    {
        if (IPAddress.TryParse(text, out IPAddress? address))
        {
            return address.ToString();
        }

        string name = text.ToLowerInvariant();
        return name == "localhost" ? "127.0.0.1" : Uri.CheckHostName(name) == UriHostNameType.Dns ? name : null;
    }

    /// <summary>Tries the address out, so that a mistake gets a plain message rather than a server's stack trace.</summary>
    /// <param name="option">The option that gave the address.</param>
    /// <exception cref="InputException">Nothing can listen there.</exception>
    public IPEndPoint CheckBindable(string option)
    {
        try
        {
            IPAddress address = IPAddress.TryParse(Host, out IPAddress? literal)
                ? literal
                : Dns.GetHostAddresses(Host).MinBy(candidate => candidate.AddressFamily)!;
            var endpoint = new IPEndPoint(address, Port);
            using var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(endpoint);
            return endpoint;
        }
        catch (SocketException error)
        {
            throw new InputException($"{option} {this}: cannot listen there ({error.Message}); choose another address or port.", error);
        }
    }

    public override string ToString() => $"{UrlHost}:{Port}";
}
