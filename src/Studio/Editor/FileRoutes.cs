using System.Diagnostics;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using RenderFarm.Studio.Hosting;
using RenderFarm.Studio.Scenes;

namespace RenderFarm.Studio.Editor;

/// <summary>Reading, watching and saving the scene's file. No route takes a path.</summary>
internal static class FileRoutes
{
    /// <summary>Asking is the one way to watch that works on every file system, and with every editor's way of saving.</summary>
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(50);

    private static readonly TimeSpan MaxWait = TimeSpan.FromSeconds(20);

    public static void MapFileRoutes(this IEndpointRouteBuilder app, Workspace workspace, CancellationToken stopping)
    {
        app.MapPost("/api/file", (WatchRequest known, CancellationToken aborted) => WatchAsync(workspace, known, stopping, aborted));
        app.MapPost("/api/save", (SaveRequest request) => new SaveReply(
            workspace.File.Save(request.Text.ReplaceLineEndingsWithFeeds(), request.Version) ?? throw new RequestException(
                StatusCodes.Status409Conflict, $"{workspace.File.Name} has been changed elsewhere, so it was not saved over.")));
    }

    /// <summary>Unlike the framework's own, this leaves form feeds and Unicode's separators alone, as the scene's reader does.</summary>
    public static string ReplaceLineEndingsWithFeeds(this string text) =>
        text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');

    /// <summary>Answers once the file or one that it names differs from what the page knows, or after a while in any case.</summary>
    private static async Task<WatchReply> WatchAsync(
        Workspace workspace, WatchRequest known, CancellationToken stopping, CancellationToken aborted)
    {
        var clock = Stopwatch.StartNew();
        FileState state = workspace.File.Read();
        while (true)
        {
            await Task.Delay(PollInterval, aborted);
            FileState earlier = state;
            state = workspace.File.Read();
            int filesVersion = workspace.Loader.FilesVersion;

            // An editor may empty or remove the file on its way to saving it, so a version counts when it has been seen twice.
            bool differs = state.Version != known.Version || filesVersion != known.FilesVersion;
            if ((differs && state.Version == earlier.Version) || clock.Elapsed > MaxWait || stopping.IsCancellationRequested)
            {
                string? text = state.Version == known.Version ? null : state.Text;
                return new WatchReply(workspace.File.Name, state.Version, text, state.Problem, filesVersion);
            }
        }
    }

    private sealed record WatchRequest(string Version, int FilesVersion);

    /// <param name="Text">Null if the page has this version, or if there is a problem.</param>
    private sealed record WatchReply(string Name, string Version, string? Text, string? Problem, int FilesVersion);

    /// <param name="Version">Of the file that the text was made from.</param>
    private sealed record SaveRequest(string Text, string Version);

    private sealed record SaveReply(string Version);
}
