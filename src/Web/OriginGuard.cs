using System.Net;
using Microsoft.AspNetCore.Http;

namespace RenderFarm.Web;

/// <summary>Without a token, the only thing between a web page and a server is what the browser says about the page.</summary>
public static class OriginGuard
{
    /// <summary>A page can point a DNS name of its own at this address, and would then count as the same origin.</summary>
    /// <param name="ownName">The one name, besides localhost and IP addresses, that the server answers to.</param>
    public static bool NamesOtherHost(HttpRequest request, string? ownName = null)
    {
        string host = request.Host.Host;
        return !IPAddress.TryParse(host, out _) && !Same(host, "localhost") && !Same(host, ownName);
    }

    /// <summary>Whether a browser sent this for a page of another origin.</summary>
    public static bool IsFromOtherOrigin(HttpRequest request)
    {
        string origin = request.Headers.Origin.ToString();
        string site = request.Headers["Sec-Fetch-Site"].ToString();
        return (origin is not "" && !Same(origin, $"{request.Scheme}://{request.Host}")) || site is not ("" or "none" or "same-origin");
    }

    private static bool Same(string a, string? b) => a.Equals(b, StringComparison.OrdinalIgnoreCase);
}
