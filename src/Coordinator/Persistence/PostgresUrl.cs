using System.Collections.Specialized;
using System.Web;
using Npgsql;
using RenderFarm.Formats;

namespace RenderFarm.Coordinator.Persistence;

/// <summary>Reads the URLs that libpq takes. No message quotes one, since it may hold a password.</summary>
internal static class PostgresUrl
{
    private const string Form = "postgres://USER:PASSWORD@HOST:PORT/DATABASE";

    private static readonly Dictionary<string, string> Parameters = new()
    {
        ["sslmode"] = "SSL Mode",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
    };

    /// <exception cref="InputException">The text is not such a URL.</exception>
    public static NpgsqlConnectionStringBuilder Parse(string text)
    {
        if (!Uri.TryCreate(text, UriKind.Absolute, out Uri? url)
            || url is not { Scheme: "postgres" or "postgresql", Host: not "", Fragment: "", AbsolutePath.Length: > 1 }
            || url.PathAndQuery.Contains('@'))
        {
            throw new InputException($"--database: write it as {Form}, with special characters percent-encoded; leave it out for SQLite.");
        }

        string[] login = [.. url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString)];
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = url.IdnHost,
            Port = url.Port < 0 ? NpgsqlConnection.DefaultPort : url.Port,
            Database = Uri.UnescapeDataString(url.AbsolutePath[1..]),
            Username = login[0] is "" ? null : login[0],
            Password = login.ElementAtOrDefault(1),
            ApplicationName = "renderfarm",
            GssEncryptionMode = GssEncryptionMode.Disable,

            // A connection that has gone dead must be given up well within one lease.
            Timeout = 3,
            CancellationTimeout = -1,

            // A coordinator that is cut off in the middle of a write would otherwise lock its successor out of the journal.
            Options = "-c idle_in_transaction_session_timeout=5s",
        };

        NameValueCollection query = HttpUtility.ParseQueryString(url.Query);
        foreach (string? name in query.AllKeys)
        {
            try
            {
                settings[Parameters[name ?? ""]] = name == "sslmode" ? query[name]!.Replace("-", "") : query[name];
            }
            catch (Exception error) when (error is KeyNotFoundException or ArgumentException)
            {
                throw new InputException(
                    $"--database: a parameter is wrong; {string.Join(", ", Parameters.Keys)} are known, with libpq's values.");
            }
        }

        return settings;
    }
}
