using System.Reflection;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.StaticFiles;

namespace RenderFarm.Web;

/// <summary>Serves a page's files from an assembly. They hold no data, so they are open to anyone.</summary>
public static class EmbeddedPage
{
    /// <summary>Whatever gets into the page, it runs no script but ours and talks to no other host.</summary>
    public const string ContentPolicy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; media-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    /// <summary>Serves the resource <c>FOLDER/index.html</c> at the root, and every other <c>FOLDER/NAME</c> at that path.</summary>
    public static void MapEmbeddedPage(this IEndpointRouteBuilder app, Assembly assembly, string folder)
    {
        var types = new FileExtensionContentTypeProvider();
        foreach (string name in assembly.GetManifestResourceNames().Where(name => name.StartsWith($"{folder}/", StringComparison.Ordinal)))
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

            // A build on Windows names the resources of a subfolder with backslashes.
            string path = name == $"{folder}/index.html" ? "/" : $"/{name.Replace('\\', '/')}";
            app.MapGet(path, serve).AllowAnonymous().ExcludeFromDescription();
        }
    }
}
