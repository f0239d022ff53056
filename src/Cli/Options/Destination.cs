using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats;
using RenderFarm.Formats.Scenes;

namespace RenderFarm.Cli.Options;

/// <summary>Where a result goes, which depends on whether it turns out to be one file or a folder of them.</summary>
internal sealed record Destination(string AsFile, string AsFolder)
{
    /// <summary>The file, whose name says its format.</summary>
    public string File(int channels) =>
        !OutputPaths.IsAudio(AsFile)
            ? throw new InputException($"-o {AsFile}: the result is one file; end its name with .wav or .flac, or a folder's with a slash.")
        : OutputPaths.IsFlac(AsFile) && channels > OutputFormat.MaxFlacChannels
            ? throw new InputException(
                $"-o {AsFile}: FLAC holds up to {OutputFormat.MaxFlacChannels} channels, and this has {channels}; use .wav.")
        : AsFile;

    public string Folder() => OutputPaths.IsAudio(AsFolder) && !Directory.Exists(AsFolder)
        ? throw new InputException($"-o {AsFolder}: the result is several files; name a folder.")
        : AsFolder;

    /// <summary>The file or the folder for a scene, once it is known that the result replaces nothing that the scene reads.</summary>
    public string For(Scene scene, DiskSceneFiles inputs)
    {
        string path = scene.HasNamedOutputs ? Folder() : File(scene.Output.Channels);
        foreach (OutputFile file in OutputFile.AllOf(scene))
        {
            inputs.RequireNotAnInput(Path.Combine(path, file.Path));
        }

        return path;
    }
}
