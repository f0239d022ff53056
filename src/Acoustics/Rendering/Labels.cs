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
    /// <summary>Every source at every tick of a clock, in order of time.</summary>
    /// <param name="rate">Ticks a second.</param>
    public static IEnumerable<Label> Of(Scene scene, double rate)
    {
        var table = new PathTable(scene);
        Dictionary<Signal, Activity> activities =
            scene.Sources.Select(source => source.Sound).Distinct()
                .ToDictionary(sound => sound, sound => new Activity(sound, scene.Duration));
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
                long Index(double emitted) => (long)Math.Ceiling((emitted - source.Start) * source.Sound.SampleRate);
                bool active = activities[source.Sound]
                    .IsActive(source.Played, Index(time - (path?.Delay ?? 0)), Index(next - (now[i].Path?.Delay ?? 0)));
                (double azimuth, double elevation) = (path?.Direction.Azimuth ?? 0, path?.Direction.Elevation ?? 0);
                yield return new Label(time, source.Name, active, azimuth, elevation, path?.Distance ?? 0, isVisible)
                {
                    Class = source.Class,
                    IsDiffuse = source.IsDiffuse,
                };
            }
        }
    }
}
