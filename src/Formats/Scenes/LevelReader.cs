using RenderFarm.Acoustics.Scenes;
using RenderFarm.Acoustics.Signals;
using RenderFarm.Formats.Documents;

namespace RenderFarm.Formats.Scenes;

/// <summary>Reads a source's `level`.</summary>
internal static class LevelReader
{
    /// <param name="sound">Null if it could not be read.</param>
    /// <returns>With the level, the key that names the source which it is against.</returns>
    public static (SourceLevel? Level, Field? Against) Read(Field field, Section source, string name, Signal? sound)
    {
        if (source["gain"] is not null)
        {
            throw field.Reject("`level` and `gain` exclude each other; keep one.");
        }

        Section level = field.Section("rms", "lufs", "snr", "against");
        (string kind, Field value) = level.OneOf("rms", "lufs", "snr") ?? throw level.Missing("give one of `rms`, `lufs` and `snr`.");
        if (sound is not null && IsSilent(sound))
        {
            throw field.Reject($"source `{name}` is silent, so no gain gives it a level; check its recording and its `trim`.");
        }

        if (kind == "snr")
        {
            Field against = level.Required("against", "noise");
            return (new SnrLevel(value.Gain(), against.Text("a source's name")), against);
        }

        level["against"]?.Report("this goes with `snr`; remove it.");
        return (kind == "rms" ? new RmsLevel(value.Gain()) : new LoudnessLevel(value.Loudness()), null);
    }

    /// <summary>Stops at the first sound, which is nearly always at once.</summary>
    private static bool IsSilent(Signal sound)
    {
        var samples = new float[1 << 12];
        for (long start = 0; start < sound.Length; start += samples.Length)
        {
            sound.Read(start, samples);
            if (samples.AsSpan().ContainsAnyExcept(0f, -0f))
            {
                return false;
            }
        }

        return true;
    }
}
