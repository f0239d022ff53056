using Microsoft.AspNetCore.Http;
using RenderFarm.Studio.Hosting;
using RenderFarm.Studio.Scenes;
using RenderFarm.Studio.Sound;

namespace RenderFarm.Studio.Editor;

/// <summary>What the server keeps between requests. The unsaved text is not among it: each page holds its own.</summary>
internal sealed class Workspace : IDisposable
{
    private const int MaxPlaybacks = 4;

    /// <summary>By the id that each page gives itself. The one used last comes last.</summary>
    private readonly OrderedDictionary<string, Playback> _playbacks = [];

    public Workspace(string scenePath)
    {
        File = new SceneOnDisk(scenePath);
        Loader = new SceneLoader(File.Name, File.Folder);
    }

    public SceneOnDisk File { get; }

    public SceneLoader Loader { get; }

    /// <exception cref="RequestException">With status 410, on which the page sends its text again.</exception>
    public LoadedScene Scene(string id) => Loader.Find(id)
        ?? throw new RequestException(StatusCodes.Status410Gone, "The server no longer holds this scene; send its text again.");

    public Playback PlaybackOf(string page)
    {
        lock (_playbacks)
        {
            Playback playback = _playbacks.Remove(page, out Playback? known) ? known : new Playback();
            _playbacks.Add(page, playback);
            if (_playbacks.Count > MaxPlaybacks)
            {
                _playbacks.GetAt(0).Value.Dispose();
                _playbacks.RemoveAt(0);
            }

            return playback;
        }
    }

    public void Dispose()
    {
        lock (_playbacks)
        {
            _playbacks.Values.ToList().ForEach(playback => playback.Dispose());
        }

        Loader.Dispose();
    }
}
