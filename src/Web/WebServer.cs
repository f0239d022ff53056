using System.Net;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace RenderFarm.Web;

/// <summary>Kestrel on one port, as every server here sets it up.</summary>
public static class WebServer
{
    /// <param name="certificate">Null serves plain HTTP.</param>
    public static WebApplicationBuilder CreateBuilder(IPEndPoint endpoint, X509Certificate2? certificate, long maxRequestBytes)
    {
        // The empty builder reads no settings file and no ASPNETCORE_ variable, so nothing can open a port behind our back.
        WebApplicationBuilder builder =
            WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().UseKestrelHttpsConfiguration().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = maxRequestBytes;
            kestrel.Listen(endpoint, port =>
            {
                if (certificate is not null)
                {
                    port.UseHttps(certificate);
                }
            });
        });
        builder.Services
            .AddSingleton<IHostLifetime, CallerLifetime>()
            .AddRouting()
            .AddProblemDetails()
            .Configure<HostOptions>(options => options.ShutdownTimeout = TimeSpan.FromSeconds(2));
        return builder;
    }

    /// <summary>Makes a request with a missing, unknown or mistyped member throw, so that its sender can be told which.</summary>
    public static IServiceCollection AddStrictJson(this IServiceCollection services) => services
        .Configure<RouteHandlerOptions>(options => options.ThrowOnBadRequest = true)
        .ConfigureHttpJsonOptions(json =>
        {
            json.SerializerOptions.NumberHandling = JsonNumberHandling.Strict;
            json.SerializerOptions.RespectNullableAnnotations = true;
            json.SerializerOptions.RespectRequiredConstructorParameters = true;
            json.SerializerOptions.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
        });

    /// <summary>Leaves Ctrl+C and SIGTERM to the caller: a farm's port must stay open while its member drains.</summary>
    private sealed class CallerLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
