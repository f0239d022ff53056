using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using RenderFarm.Formats;
using RenderFarm.Web;

namespace RenderFarm.Studio.Hosting;

/// <summary>Serves one page and its routes to a browser on this machine. It has no token, and refuses other origins and hosts.</summary>
internal sealed class PageServer : IAsyncDisposable
{
    /// <summary>Room for the largest scene, once it is quoted as JSON.</summary>
    public const int MaxRequestBytes = 48 << 20;

    private readonly WebApplication _app;

    private PageServer(WebApplication app) => _app = app;

    /// <summary>Where the page is. If port 0 was asked for, this has the port that the system chose.</summary>
    public Uri Url
    {
        get
        {
            var url = new UriBuilder(_app.Urls.Single());
            url.Host = url.Host switch { "0.0.0.0" => "127.0.0.1", "[::]" => "[::1]", var host => host };
            return url.Uri;
        }
    }

    /// <param name="map">Adds the page, with <see cref="EmbeddedPage.MapEmbeddedPage"/>, and its routes.</param>
    /// <param name="log">Takes the faults of the program's own.</param>
    /// <exception cref="InputException">Nothing can listen there.</exception>
    public static async Task<PageServer> StartAsync(IPEndPoint endpoint, Action<IEndpointRouteBuilder> map, Action<string> log)
    {
        WebApplicationBuilder builder = WebServer.CreateBuilder(endpoint, certificate: null, MaxRequestBytes);
        builder.Services.AddStrictJson();
        WebApplication app = builder.Build();
        app.Use((context, next) => ErrorResponses.CatchAsync(context, next, log));
        app.UseRouting();
        app.Use(GuardAsync);
        map(app);
        try
        {
            await app.StartAsync();
            return new PageServer(app);
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            await app.DisposeAsync();
            throw new InputException(
                $"--http {endpoint}: cannot listen there ({error.GetBaseException().Message}); choose another address or port.", error);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _app.StopAsync();
        await _app.DisposeAsync();
    }

    private static Task GuardAsync(HttpContext context, RequestDelegate next)
    {
        IHeaderDictionary headers = context.Response.Headers;
        headers.XContentTypeOptions = "nosniff";
        headers.ContentSecurityPolicy = EmbeddedPage.ContentPolicy;
        headers.CacheControl = "no-store";
        if (OriginGuard.NamesOtherHost(context.Request))
        {
            throw new RequestException(StatusCodes.Status403Forbidden, "This page is served only at its IP address or localhost.");
        }

        // The page's own files hold no data, and a link on any other page may lead to them.
        bool isOpen = context.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is not null;
        if (!isOpen && OriginGuard.IsFromOtherOrigin(context.Request))
        {
            throw new RequestException(StatusCodes.Status403Forbidden, "Web pages from other origins may not use this server.");
        }

        return next(context);
    }
}
