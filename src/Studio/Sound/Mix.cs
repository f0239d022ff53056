using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats;
using RenderFarm.Formats.Scenes;
using RenderFarm.Jobs;
using RenderFarm.Studio.Scenes;

namespace RenderFarm.Studio.Sound;

/// <summary>Something to listen to: a file that `render` writes, or a preview for headphones of an output that has no ears.</summary>
/// <param name="Id">The same from one edit to the next.</param>
/// <param name="Output">What is heard, and where.</param>
/// <param name="Rendered">The scene that is rendered for it, and the index of its file there.</param>
internal sealed record Mix(string Id, string Label, SceneOutput Output, Lazy<(Scene Scene, int File)> Rendered)
{
    private const double PreviewPeakDecibels = -3;

    private static readonly ConditionalWeakTable<LoadedScene, Mix[]> Made = [];

    public bool IsPreview { get; private init; }

    /// <summary>Whether a gain depends on the whole scene.</summary>
    public bool NeedsMeasuring { get; private init; }

    public static IReadOnlyList<Mix> AllOf(LoadedScene loaded) => Made.GetValue(loaded, _ => [.. Files(loaded.Scene), .. Previews(loaded)]);

    public static Mix Find(LoadedScene loaded, string id) => AllOf(loaded).FirstOrDefault(mix => mix.Id == id)
        ?? throw new InputException($"{loaded.Name}: the scene has no such output any more; choose another.");

    private static IEnumerable<Mix> Files(Scene scene)
    {
        bool needsMeasuring = Assembler.MustHearAll(scene);
        foreach ((int index, OutputFile file) in OutputFile.AllOf(scene).Index())
        {
            SceneOutput output = scene.AllOutputs[file.Output];
            string layout = output.Format.Layout.ToString().ToLowerInvariant();
            string label = file.Path == "" ? layout : $"{file.Path} ({layout})";
            yield return new Mix($"file {file.Path}", label, output, new((scene, index))) { NeedsMeasuring = needsMeasuring };
        }
    }

    private static IEnumerable<Mix> Previews(LoadedScene loaded)
    {
        Scene scene = loaded.Scene;
        foreach (SceneOutput output in scene.AllOutputs.Where(output => output.Format.Layout != ChannelLayout.Binaural))
        {
            bool isNormalized = (scene.NormalizePeak ?? output.Format.NormalizePeak ?? output.Format.NormalizeLoudness) is not null;
            SceneOutput heard = output with { EachSource = false, Format = new(NormalizePeak: isNormalized ? PreviewPeakDecibels : null) };
            string label = output.Name == "" ? "binaural preview" : $"binaural preview of {output.Name}";
            yield return new Mix($"preview {output.Name}", label, heard, new(() => WithEars(loaded, heard)))
            {
                IsPreview = true,
                NeedsMeasuring = isNormalized || scene.Sources.Any(source => source.Level is not null),
            };
        }
    }

    private static (Scene Scene, int File) WithEars(LoadedScene loaded, SceneOutput output)
    {
        Scene scene = loaded.Scene;
        SceneOutput ears = output with { Name = "ears", Listener = (output.Listener ?? scene.Listener) with { Head = loaded.Head.Value } };

        // Levels are met at the first output, so that stays for as long as a source has one.
        SceneOutput first = scene.AllOutputs[0];
        OutputFormat plain = first.Format with { NormalizePeak = null, NormalizeLoudness = null };
        SceneOutput[] outputs = scene.Sources.Any(source => source.Level is not null)
            ? [first with { Name = "levels", EachSource = false, Format = plain }, ears]
            : [ears];
        return (scene with { Outputs = outputs, NormalizePeak = null }, outputs.Length - 1);
    }
}
