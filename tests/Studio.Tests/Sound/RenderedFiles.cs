using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats.Audio;
using RenderFarm.Formats.Scenes;
using RenderFarm.Jobs;

namespace RenderFarm.Studio.Tests.Sound;

/// <summary>What `render` writes, from a reading of the scene that shares nothing with the studio's.</summary>
internal static class RenderedFiles
{
    /// <summary>The channels of each file, in the order of the scene's files.</summary>
    public static float[][][] Of(string text, TempFolder folder)
    {
        using var files = new DiskSceneFiles(folder.Root);
        using var result = new TempFolder();
        Scene scene = SceneReader.Read(text, "scene.yaml", files);
        if (!scene.HasNamedOutputs)
        {
            LocalRenderer.RenderToFile(scene, result["out.wav"], options: null, Wait.Cancel);
            return [Read(result["out.wav"])];
        }

        IReadOnlyList<RenderedFile> written = LocalRenderer.RenderToFolder(scene, result["out"], options: null, Wait.Cancel);
        return [.. written.Select(file => Read(result[$"out/{file.Path}"]))];
    }

    private static float[][] Read(string path) => AudioClip.Read(File.ReadAllBytes(path), path, int.MaxValue).Channels;
}
