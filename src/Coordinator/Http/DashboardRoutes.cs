using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.StaticFiles;

namespace RenderFarm.Coordinator.Http;

/// <summary>Serves the dashboard's files from the assembly. They hold no data, so they need no token; the page asks for it.</summary>
internal static class DashboardRoutes
{
    private const string Folder = "dashboard/";

    /// <summary>Whatever gets into the page, it runs no script but ours and talks to no other host.</summary>
    private const string ContentPolicy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; media-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    public static void Map(IEndpointRouteBuilder app)
    {
        var types = new FileExtensionContentTypeProvider();
        System.Reflection.Assembly assembly = typeof(DashboardRoutes).Assembly;
        foreach (string name in assembly.GetManifestResourceNames().Where(name => name.StartsWith(Folder, StringComparison.Ordinal)))
        {
            types.TryGetContentType(name, out string? type);
            RequestDelegate serve = async context =>
            {
                IHeaderDictionary headers = context.Response.Headers;
                (headers.ContentType, headers.ContentSecurityPolicy, headers.CacheControl) =
                    ($"{type}; charset=utf-8", ContentPolicy, "no-cache");
                await using Stream file = assembly.GetManifestResourceStream(name)!;
                await file.CopyToAsync(context.Response.Body, context.RequestAborted);
            };
            app.MapGet(name == $"{Folder}index.html" ? "/" : $"/{name}", serve).AllowAnonymous().ExcludeFromDescription();
        }
    }
}
