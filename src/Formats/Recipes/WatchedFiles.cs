using RenderFarm.Acoustics.Signals;
using RenderFarm.Formats.Scenes;

namespace RenderFarm.Formats.Recipes;

/// <summary>Notes which files a scene asks for, and which of them cannot be read.</summary>
internal sealed class WatchedFiles(ISceneFiles files) : ISceneFiles
{
    public HashSet<FileUse> Uses { get; } = [];

    public List<(string Name, InputException Error)> Failures { get; } = [];

    public byte[] ReadAllBytes(string name) => Watched(new FileUse(name, IsRecording: false, null), () => files.ReadAllBytes(name));

    public Signal OpenRecording(string name, int? channel) =>
        Watched(new FileUse(name, IsRecording: true, channel), () => files.OpenRecording(name, channel));

    private T Watched<T>(FileUse use, Func<T> open)
    {
        Uses.Add(use);
        try
        {
            return open();
        }
        catch (InputException error)
        {
            Failures.Add((use.Name, error));
            throw;
        }
    }
}
