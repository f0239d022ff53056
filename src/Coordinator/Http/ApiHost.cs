using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using RenderFarm.Client.Contracts;
using RenderFarm.Coordinator.Actors;
using RenderFarm.Shared.Hosting;
using RenderFarm.Web;

namespace RenderFarm.Coordinator.Http;

/// <summary>The coordinator's HTTP server.</summary>
internal static class ApiHost
{
    /// <param name="waitingFor">Says what the process waits for, until the database and the store are known to be this farm's.</param>
    public static WebApplication Build(
        WebApplicationBuilder builder,
        ApiAuthorizer authorizer,
        FarmGateway farm,
        MemberGateway members,
        FarmServices services,
        Telemetry telemetry,
        Func<string?> waitingFor)
    {
        builder.Services.AddOpenApi(ApiDocument.Configure).AddStrictJson();

        WebApplication app = builder.Build();
        app.Use((context, next) => Problems.CatchAsync(context, next, services.StoreOutage, services.Log));
        app.UseRouting();
        app.Use(authorizer.CheckAsync);

        RouteGroupBuilder api = app.MapGroup("/v1")
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .ProducesProblem(StatusCodes.Status401Unauthorized)
            .ProducesProblem(StatusCodes.Status503ServiceUnavailable);
        RouteGroupBuilder stored = api.MapGroup("").AddEndpointFilter((call, next) =>
            waitingFor() is { } reason
                ? throw new RefusalException(ProblemCodes.Unavailable, $"The coordinator waits for {reason}")
                : next(call));
        new JobRoutes(farm, services.Intake, services.Store, authorizer).Map(stored);
        new BlobRoutes(services.Store).Map(stored);
        new FarmRoutes(farm).Map(stored);
        new MemberRoutes(members, farm).Map(api);
        app.MapEmbeddedPage(typeof(ApiHost).Assembly, "dashboard");
        app.MapMonitoring(telemetry, async cancel => await farm.IsReadyAsync(cancel) ? null : "The farm takes no jobs at the moment.");
        app.MapOpenApi().AllowAnonymous();
        return app;
    }
}
