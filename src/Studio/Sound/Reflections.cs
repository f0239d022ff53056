using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Studio.Sound;

/// <summary>One of a source's paths at an instant.</summary>
/// <param name="Decibels">At 1 kHz, against the source's pressure 1 m ahead of it.</param>
/// <param name="Corners">From the source to the listener; null above the order that is drawn.</param>
internal sealed record Reflection(int Order, double Milliseconds, double Decibels, double[][]? Corners);

internal static class Reflections
{
    private const int HighestOrderDrawn = 2;
    private const double LowestDecibels = -300;

    public static Reflection[] At(Scene scene, SceneOutput output, Source source, double seconds)
    {
        var table = new PathTable(scene.HeardAt(output with { Sources = [source.Name], Part = SoundPart.All }));
        return [.. table.At(source, seconds).Select(path => new Reflection(
            path.Surfaces.Count,
            Math.Round(1000 * path.Delay, 3),
            Math.Round(Math.Max(Decibels.FromAmplitude(path.Gain(1000)), LowestDecibels), 2),
            path.Surfaces.Count <= HighestOrderDrawn ? [.. path.Corners.Select(corner => new[] { corner.X, corner.Y, corner.Z })] : null))];
    }
}
