using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace RenderFarm.Coordinator.Http;

/// <summary>
/// Stands in for the token where a browser cannot send a header: in a player or a download. A ticket opens one path for a
/// while, and is signed with the token, so every coordinator honours it and none has to remember it.
/// </summary>
internal sealed class Tickets(string token)
{
    public static readonly TimeSpan Lifetime = TimeSpan.FromHours(12);

    private readonly byte[] _key = Encoding.UTF8.GetBytes(token);

    public string Issue(string path, DateTimeOffset now) => Sign(path, (now + Lifetime).ToUnixTimeSeconds());

    public bool Admits(string ticket, string path, DateTimeOffset now) =>
        long.TryParse(ticket.Split('.')[0], NumberStyles.None, CultureInfo.InvariantCulture, out long expiry)
        && now.ToUnixTimeSeconds() < expiry
        && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(ticket), Encoding.UTF8.GetBytes(Sign(path, expiry)));

    private string Sign(string path, long expiry) =>
        $"{expiry}.{Convert.ToHexStringLower(HMACSHA256.HashData(_key, Encoding.UTF8.GetBytes($"{expiry} GET {path}")))}";
}
