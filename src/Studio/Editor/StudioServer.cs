using System.Net;
using RenderFarm.Formats;
using RenderFarm.Formats.Documents;
using RenderFarm.Studio.Hosting;
using RenderFarm.Studio.Sound;
using RenderFarm.Web;

namespace RenderFarm.Studio.Editor;

/// <summary>Serves the studio's page for one scene.</summary>
internal sealed class StudioServer : IAsyncDisposable
{
    /// <summary>For requests that wait on a render, beyond the threads that do the rendering.</summary>
    private const int WaitingThreads = 16;

    private readonly PageServer _server;
    private readonly Workspace _workspace;
    private readonly CancellationTokenSource _stopping;

    private StudioServer(PageServer server, Workspace workspace, CancellationTokenSource stopping) =>
        (_server, _workspace, _stopping) = (server, workspace, stopping);

    public Uri Url => _server.Url;

    /// <summary>A scene with mistakes opens, since the page is where they are mended.</summary>
    /// <param name="log">Takes the faults of the program's own.</param>
    /// <exception cref="InputException">The file is missing, is not text or is a recipe, or nothing can listen at the endpoint.</exception>
    public static async Task<StudioServer> StartAsync(string scenePath, IPEndPoint endpoint, Action<string> log)
    {
        RequireNoRecipe(TextFile.Read(scenePath), scenePath);

        // The pool adds threads slowly once all are busy, and a request for sound must not queue behind one for a plot.
        ThreadPool.GetMinThreads(out int threads, out int ports);
        ThreadPool.SetMinThreads(Math.Max(threads, (2 * Environment.ProcessorCount) + WaitingThreads), ports);

        var workspace = new Workspace(scenePath);
        var stopping = new CancellationTokenSource();
        PageServer server = await PageServer.StartAsync(
            endpoint,
            app =>
            {
                app.MapEmbeddedPage(typeof(StudioServer).Assembly, "studio");
                app.MapFileRoutes(workspace, stopping.Token);
                app.MapSceneRoutes(workspace);
                app.MapSoundRoutes(workspace);
            },
            log);
        return new StudioServer(server, workspace, stopping);
    }

    /// <summary>Reads the scene and renders its first block, so that the head, the room and the code are ready for the page.</summary>
    public void WarmUp(CancellationToken cancellation)
    {
        try
        {
            if (_workspace.File.Read().Text is { } text && _workspace.Loader.Load(text).Loaded is { } loaded)
            {
                using var playback = new Playback();
                playback.Read(Mix.AllOf(loaded)[0], frame: 0, MixGains.None, isDraft: false, cancellation);
            }
        }
        catch (InputException)
        {
            // The page meets the same problem, and shows it.
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        await _server.DisposeAsync();
        _workspace.Dispose();
        _stopping.Dispose();
    }

    private static void RequireNoRecipe(string text, string path)
    {
        Element root;
        try
        {
            root = DocumentParser.Parse(text, path);
        }
        catch (InputException)
        {
            // The page shows the mistake at its line.
            return;
        }

        if (root is MapElement map && map["scene"] is not null && map["sources"] is null)
        {
            throw new InputException(
                $"{path}: this is a recipe, and the studio edits one scene; `renderfarm report` shows a recipe's draws.");
        }
    }
}
