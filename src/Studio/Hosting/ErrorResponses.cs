using Microsoft.AspNetCore.Http;
using RenderFarm.Formats;

namespace RenderFarm.Studio.Hosting;

/// <summary>Turns whatever a route throws, and any error that has only a status, into RFC 9457 problem details.</summary>
internal static class ErrorResponses
{
    /// <param name="log">Takes a fault of the program's own, with its stack trace, which the page never sees.</param>
    public static async Task CatchAsync(HttpContext context, RequestDelegate next, Action<string> log)
    {
        try
        {
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: >= StatusCodes.Status400BadRequest and int status })
            {
                await WriteAsync(context, status, ExplainStatus(context));
            }
        }
        catch (Exception) when (context.RequestAborted.IsCancellationRequested)
        {
            // Nobody is left to tell.
        }
        catch (Exception error)
        {
            (int status, string message) = Explain(error, log);
            if (context.Response.HasStarted)
            {
                context.Abort();
                return;
            }

            await WriteAsync(context, status, message);
        }
    }

    /// <summary>The status and the words for what a route threw.</summary>
    public static (int Status, string Message) Explain(Exception error, Action<string> log)
    {
        switch (error)
        {
            case RequestException refused:
                return (refused.Status, refused.Message);
            case InputException:
                return (StatusCodes.Status422UnprocessableEntity, error.Message);
            case BadHttpRequestException bad:
                return (bad.StatusCode, $"{bad.Message} {bad.InnerException?.Message}".Trim());
            case IOException or UnauthorizedAccessException:
                return (StatusCodes.Status500InternalServerError, error.Message);
            default:
                log($"This is a fault in RenderFarm; please report it with the lines below.\n{error}");
                return (StatusCodes.Status500InternalServerError, "This is a fault in RenderFarm; its terminal has the cause.");
        }
    }

    private static string ExplainStatus(HttpContext context) => context.Response.StatusCode switch
    {
        StatusCodes.Status404NotFound => "There is nothing at this address; the page is at /.",
        StatusCodes.Status405MethodNotAllowed => $"This route takes only {context.Response.Headers.Allow}.",
        StatusCodes.Status413PayloadTooLarge => $"A request may have {PageServer.MaxRequestBytes >> 20} MB.",
        StatusCodes.Status415UnsupportedMediaType => "Send the body with Content-Type: application/json.",
        _ => "The request cannot be read.",
    };

    private static Task WriteAsync(HttpContext context, int status, string message)
    {
        context.Response.ContentLength = null;
        return Results.Problem(message, statusCode: status).ExecuteAsync(context);
    }
}
