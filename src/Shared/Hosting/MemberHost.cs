using System.Net;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using RenderFarm.Client.Contracts;
using RenderFarm.Web;

namespace RenderFarm.Shared.Hosting;

/// <summary>The HTTP server as coordinators and nodes have it in common: one port, two probes and the metrics.</summary>
public static class MemberHost
{
    /// <param name="certificate">Null serves plain HTTP.</param>
    public static WebApplicationBuilder CreateBuilder(IPEndPoint endpoint, X509Certificate2? certificate, MemberProcess process)
    {
        WebApplicationBuilder builder = WebServer.CreateBuilder(endpoint, certificate, FarmLimits.RequestBytes);
        builder.Services.AddSingleton(process.Logs);
        return builder;
    }

    /// <summary>These hold counts and no names, and need no token, since probes and scrapers seldom have one.</summary>
    /// <param name="whyNotReady">Gives null while the member is ready.</param>
    public static void MapMonitoring(this WebApplication app, Telemetry telemetry, Func<CancellationToken, Task<string?>> whyNotReady)
    {
        RouteGroupBuilder open = app.MapGroup("").AllowAnonymous().ExcludeFromDescription();
        open.MapGet("/health/live", () => "live\n");
        open.MapGet("/health/ready", async (CancellationToken cancel) => await whyNotReady(cancel) is { } reason
            ? Results.Problem(
                reason, statusCode: StatusCodes.Status503ServiceUnavailable, extensions: [new("code", ProblemCodes.Unavailable)])
            : Results.Text("ready\n"));
        open.MapPrometheusScrapingEndpoint("/metrics", telemetry.Provider, configureBranchedPipeline: null, optionsName: null);
    }
}
