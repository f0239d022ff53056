using System.Globalization;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using RenderFarm.Shared.Clustering;

namespace RenderFarm.Cli.Options;

/// <summary>Parsers for <see cref="Setting.Read"/>. Those whose text may be a secret do not quote it.</summary>
internal static class Values
{
    private static readonly Dictionary<string, double> BytesPerUnit =
        new() { ["kb"] = 1 << 10, ["mb"] = 1 << 20, ["gb"] = 1 << 30, ["tb"] = 1L << 40 };
    private static readonly Dictionary<string, double> SecondsPerUnit = new() { ["s"] = 1, ["m"] = 60, ["h"] = 3600, ["d"] = 86_400 };

    public static HostPort Address(string text) =>
        HostPort.Parse(text) ?? throw new FormatException($"`{text}` is not HOST:PORT, such as 127.0.0.1:7401.");

    public static HostPort[] Seeds(string text) => Array.ConvertAll(
        text.Split(',', StringSplitOptions.TrimEntries),
        entry => Address(entry) is { IsWildcard: false, Port: > 0 } seed
            ? seed
            : throw new FormatException($"`{entry}` cannot be dialled; give the host and port that the coordinator advertises."));

    public static string Host(string text) => HostPort.ParseHost(text) is { } host && !new HostPort(host, 0).IsWildcard
        ? host
        : throw new FormatException($"`{text}` is not a host name or an IP address that others can dial; leave out any port.");

    public static IEnumerable<IPAddress> OwnAddresses() => NetworkInterface.GetAllNetworkInterfaces()
        .Where(port => port.OperationalStatus != OperationalStatus.Down)
        .SelectMany(port => port.GetIPProperties().UnicastAddresses.Select(entry => entry.Address));

    /// <summary>The one IPv4 address that other machines can dial, as a container has.</summary>
    public static string OnlyAddress(IEnumerable<IPAddress> own) =>
        own.Where(address => address.AddressFamily == AddressFamily.InterNetwork && !IPAddress.IsLoopback(address)).ToArray() switch
        {
            [var only] => $"{only}",
            [] => throw new FormatException("this machine has no IPv4 address beyond loopback; name the host."),
            var several =>
                throw new FormatException($"this machine has several addresses ({string.Join(", ", several.AsEnumerable())}); name one."),
        };

    public static Uri[] Urls(string text) => Array.ConvertAll(
        text.Split(',', StringSplitOptions.TrimEntries),
        entry => Uri.TryCreate(entry.TrimEnd('/') + "/", UriKind.Absolute, out Uri? url)
            && url is { Scheme: "http" or "https", UserInfo: "", Query: "" }
            ? url
            : throw new FormatException("write a coordinator's --http address as a URL with no login, such as http://127.0.0.1:7400."));

    /// <summary>A token read from a file tends to end in a line break.</summary>
    public static string Token(string text) => text.Trim() is { Length: > 0 } token && token.All(c => c is > ' ' and <= '~')
        ? token
        : throw new FormatException("a token is printable ASCII without spaces; `openssl rand -hex 32` makes a good one.");

    public static int Count(string text, int min, int max) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out int count) && count >= min && count <= max
            ? count
            : throw new FormatException($"`{text}` is not a whole number from {min} to {max}.");

    public static long Bytes(string text) =>
        (long)(Measure(text, BytesPerUnit, 1L << 60) ?? throw new FormatException($"`{text}` is not a size, such as 500MB or 20GB."));

    public static TimeSpan Duration(string text) => TimeSpan.FromSeconds(
        Measure(text, SecondsPerUnit, 36_500 * 86_400.0)
            ?? throw new FormatException($"`{text}` is not a duration, such as 90s, 30m, 12h or 7d."));

    private static double? Measure(string text, Dictionary<string, double> units, double max)
    {
        int digits = text.TakeWhile(c => char.IsAsciiDigit(c) || c == '.').Count();
        return double.TryParse(text[..digits], CultureInfo.InvariantCulture, out double number)
            && units.TryGetValue(text[digits..].Trim().ToLowerInvariant(), out double unit)
            && number > 0 && number * unit <= max
            ? number * unit
            : null;
    }
}
