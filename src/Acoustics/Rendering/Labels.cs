using System.Numerics.Tensors;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Acoustics.Signals;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>The ground truth about one source at one instant, as the listener hears it.</summary>
/// <param name="Active">Whether any of its sound arrives before the next label.</param>
/// <param name="Visible">False if something hides the source.</param>
public sealed record Label(double Time, string Source, bool Active, double Azimuth, double Elevation, double Distance, bool Visible)
{
    public string? Class { get; init; }

    /// <summary>A diffuse source has no place, and its angles and distance are 0.</summary>
    public bool IsDiffuse { get; init; }
}

public static class Labels
{
    /// <summary>-60 dBFS, before the source's gain. A recording that stays under this is in a pause.</summary>
    private const float Silence = 0.001f;

    /// <summary>Every source at every tick of a clock, in order of time.</summary>
    /// <param name="rate">Ticks a second.</param>
    public static IEnumerable<Label> Of(Scene scene, double rate)
    {
        var table = new PathTable(scene);
        var buffer = new float[4096];
        (HeardPath? Path, bool IsVisible) Leading(Source source, double time) =>
            source.IsDiffuse ? (null, true) : table.Leading(source, time);
        (HeardPath? Path, bool IsVisible)[] now = [.. scene.Sources.Select(source => Leading(source, 0))];
        for (long tick = 0; tick / rate < scene.Duration; tick++)
        {
            (double time, double next) = (tick / rate, Math.Min((tick + 1) / rate, scene.Duration));
            foreach ((int i, Source source) in scene.Sources.Index())
            {
                (HeardPath? path, bool isVisible) = now[i];
                now[i] = Leading(source, next);
                bool active = Sounds(source, time - (path?.Delay ?? 0), next - (now[i].Path?.Delay ?? 0), buffer);
                (double azimuth, double elevation) = (path?.Direction.Azimuth ?? 0, path?.Direction.Elevation ?? 0);
                yield return new Label(time, source.Name, active, azimuth, elevation, path?.Distance ?? 0, isVisible)
                {
                    Class = source.Class,
                    IsDiffuse = source.IsDiffuse,
                };
            }
        }
    }

    private static bool Sounds(Source source, double from, double to, float[] buffer)
    {
        Signal sound = source.Played;
        long Index(double time) => (long)Math.Ceiling((time - source.Start) * sound.SampleRate);
        for (long start = Index(from), end = Index(to); start < end; start += buffer.Length)
        {
            Span<float> samples = buffer.AsSpan(0, (int)Math.Min(buffer.Length, end - start));
            sound.Read(start, samples);
            if (Math.Abs(TensorPrimitives.MaxMagnitude<float>(samples)) > Silence)
            {
                return true;
            }
        }

        return false;
    }
}
