using RenderFarm.Acoustics.Scenes;
using RenderFarm.Cli.Terminal;
using RenderFarm.Jobs;

namespace RenderFarm.Cli.Local;

internal static class LocalRender
{
    /// <summary>Renders a scene to its file or its folder, with a progress bar while it runs.</summary>
    public static Task<IReadOnlyList<RenderedFile>> RunAsync(
        Scene scene, string path, Func<IProgress<double>?, RenderOptions> options, CancellationToken cancellation) =>
        ProgressBar.ShowAsync(Path.GetFileName(Path.TrimEndingDirectorySeparator(path)), progress => Task.Run(() => scene.HasNamedOutputs
            ? LocalRenderer.RenderToFolder(scene, path, options(progress), cancellation)
            : [new RenderedFile("", LocalRenderer.RenderToFile(scene, path, options(progress), cancellation))]));
}
