using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Scenes;

/// <summary>How much of a source's response an output holds. A diffuse source has no reflections, so all of it is direct.</summary>
public enum SoundPart
{
    All,

    /// <summary>The unreflected path, with its delay.</summary>
    Direct,

    /// <summary>All that arrives until 50 ms after the direct sound.</summary>
    Early,

    /// <summary>The rest. With <see cref="Early"/> it sums to <see cref="All"/>.</summary>
    Late,
}

internal static class SoundParts
{
    /// <summary>Seconds after the direct sound. Between the two, the early part fades into the late one.</summary>
    public const double FadeStart = 0.048;

    public const double FadeEnd = 0.052;

    /// <summary>Whether it is cut out of the response by time.</summary>
    public static bool IsWindowed(this SoundPart part) => part is SoundPart.Early or SoundPart.Late;

    /// <summary>Whether it holds the end of the decay.</summary>
    public static bool HasTail(this SoundPart part) => part is SoundPart.All or SoundPart.Late;

    /// <summary>The share of the pressure that belongs to it, some seconds after the direct sound.</summary>
    public static double Share(this SoundPart part, double seconds) => part switch
    {
        SoundPart.Early => Windows.Taper(seconds, FadeStart, FadeEnd),
        SoundPart.Late => 1 - Windows.Taper(seconds, FadeStart, FadeEnd),
        _ => 1,
    };
}
