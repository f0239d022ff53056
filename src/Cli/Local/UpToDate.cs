using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats.Audio;
using RenderFarm.Formats.Scenes;

namespace RenderFarm.Cli.Local;

internal static class UpToDate
{
    /// <summary>A header states a length to a tenth of a microsecond.</summary>
    private const double SlackSeconds = 1e-6;

    /// <summary>Whether each file of a result is newer than all that its scene reads, and is the whole and not a stretch of it.</summary>
    /// <param name="path">The result's file or folder.</param>
    public static bool Is(string path, Scene scene, DiskSceneFiles inputs)
    {
        DateTime changed = inputs.LastChangeUtc();
        return OutputFile.AllOf(scene).Select(file => Path.Combine(path, file.Path)).All(file => File.Exists(file)
            && File.GetLastWriteTimeUtc(file) > changed
            && Math.Abs((AudioLength.Of(file) ?? 0) - ((double)scene.Frames / scene.SampleRate)) < SlackSeconds);
    }
}
