using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using RenderFarm.Client.Contracts;
using RenderFarm.Coordinator.Actors;
using RenderFarm.Web;

namespace RenderFarm.Coordinator.Http;

/// <summary>Decides who may use the API. A route is closed unless it is marked as anonymous.</summary>
/// <param name="ownName">The host name that this coordinator advertises.</param>
internal sealed class ApiAuthorizer(string? token, string ownName)
{
    private const string Scheme = "Bearer ";

    // Comparing hashes takes the same time whatever was guessed, its length included.
    private readonly byte[]? _tokenHash = token is null ? null : Hash(token);
    private readonly Tickets? _tickets = token is null ? null : new Tickets(token);

    /// <summary>A relative address at which anyone can read a route for a while.</summary>
    public string LinkTo(string route) => _tickets is null ? route : $"{route}?ticket={_tickets.Issue($"/{route}", DateTimeOffset.UtcNow)}";

    public Task CheckAsync(HttpContext context, RequestDelegate next)
    {
        context.Response.Headers.XContentTypeOptions = "nosniff";
        if (context.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is not null)
        {
            return next(context);
        }

        if (_tokenHash is null)
        {
            RefuseOtherOrigins(context.Request);
        }
        else if (!HasTicket(context.Request))
        {
            RequireToken(context, _tokenHash);
        }

        return next(context);
    }

    private static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    private static void RequireToken(HttpContext context, byte[] tokenHash)
    {
        string header = context.Request.Headers.Authorization.ToString();
        bool given = header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase);
        if (!given || !CryptographicOperations.FixedTimeEquals(Hash(header[Scheme.Length..]), tokenHash))
        {
            context.Response.Headers.WWWAuthenticate = "Bearer";
            throw new RefusalException(
                ProblemCodes.BadToken,
                $"{(given ? "The token is wrong" : "This farm needs a token")}: set RENDERFARM_TOKEN or --token to the coordinator's.");
        }
    }

    private bool HasTicket(HttpRequest request) =>
        HttpMethods.IsGet(request.Method)
            && _tickets!.Admits(request.Query["ticket"].ToString(), request.Path.Value ?? "", DateTimeOffset.UtcNow);

    private void RefuseOtherOrigins(HttpRequest request)
    {
        if (OriginGuard.NamesOtherHost(request, ownName))
        {
            throw new RefusalException(
                ProblemCodes.CrossOrigin,
                $"Without a token, this farm answers only at its IP address, localhost or {ownName}; set a token to use other names.");
        }

        if (OriginGuard.IsFromOtherOrigin(request))
        {
            throw new RefusalException(ProblemCodes.CrossOrigin, "Web pages from other origins may not use this farm.");
        }
    }
}
