using System.Net;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using RenderFarm.Coordinator.Actors;
using RenderFarm.Shared;
using RenderFarm.Shared.Api;

namespace RenderFarm.Coordinator.Http;

/// <summary>The coordinator's HTTP server.</summary>
internal static class ApiHost
{
    /// <param name="certificate">Null serves plain HTTP.</param>
    public static WebApplication Build(
        IPEndPoint endpoint,
        X509Certificate2? certificate,
        Doorkeeper doorkeeper,
        FarmGateway farm,
        FarmServices services,
        ILoggerFactory logs)
    {
        // The empty builder reads no settings file and no ASPNETCORE_ variable, so nothing can open a port behind our back.
        WebApplicationBuilder builder =
            WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().UseKestrelHttpsConfiguration().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = FarmLimits.RequestBytes;
            kestrel.Listen(endpoint, port => _ = certificate is null ? port : port.UseHttps(certificate));
        });
        builder.Services
            .AddSingleton(logs)
            .AddSingleton<IHostLifetime, CallerLifetime>()
            .AddRouting()
            .AddProblemDetails()
            .AddOpenApi(ApiDocument.Configure)
            .Configure<RouteHandlerOptions>(options => options.ThrowOnBadRequest = true)
            .Configure<HostOptions>(options => options.ShutdownTimeout = TimeSpan.FromSeconds(2))
            .ConfigureHttpJsonOptions(json =>
            {
                json.SerializerOptions.NumberHandling = JsonNumberHandling.Strict;
                json.SerializerOptions.RespectNullableAnnotations = true;
                json.SerializerOptions.RespectRequiredConstructorParameters = true;
                json.SerializerOptions.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
            });

        WebApplication app = builder.Build();
        app.UseStatusCodePages();
        app.Use((context, next) => Problems.CatchAsync(context, next, services.Log));
        app.UseRouting();
        app.Use(doorkeeper.CheckAsync);

        RouteGroupBuilder api = app.MapGroup("/v1")
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .ProducesProblem(StatusCodes.Status401Unauthorized)
            .ProducesProblem(StatusCodes.Status503ServiceUnavailable);
        new JobRoutes(farm, services.Intake, services.Store).Map(api);
        new BlobRoutes(services.Store).Map(api);
        MapFarm(api.MapGroup("").WithTags("Farm"), farm);
        MapProbes(app.MapGroup("/health").AllowAnonymous().ExcludeFromDescription(), farm);
        app.MapOpenApi().AllowAnonymous();
        return app;
    }

    private static void MapFarm(RouteGroupBuilder api, FarmGateway farm)
    {
        api.MapGet("/farm", async (CancellationToken cancel) => (await farm.AskAsync<FarmAnswer>(new GetFarm(), cancel)).Farm)
            .WithName("getFarm").WithSummary("Says which coordinator is in charge.");
        api.MapGet("/nodes", async (CancellationToken cancel) => (await farm.AskAsync<FarmAnswer>(new GetFarm(), cancel)).Nodes)
            .WithName("listNodes").WithSummary("Lists the processes that render.");
    }

    private static void MapProbes(RouteGroupBuilder health, FarmGateway farm)
    {
        health.MapGet("/live", () => "live\n");
        health.MapGet("/ready", async Task<ContentHttpResult> (CancellationToken cancel) => await farm.IsReadyAsync(cancel)
            ? TypedResults.Text("ready\n")
            : throw new RefusalException(ProblemCodes.Unavailable, "The farm takes no jobs at the moment."));
    }

    /// <summary>Leaves Ctrl+C and SIGTERM to the caller: the port must stay open while the coordinator's own node drains.</summary>
    private sealed class CallerLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
