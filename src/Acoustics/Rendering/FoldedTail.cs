using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>
/// Where nothing moves, the delay network's answer to each source can be the end of that source's one response. The network then has
/// nothing to do while the scene plays, and no segment waits for the one before.
/// </summary>
internal static class FoldedTail
{
    /// <summary>The response ends when its slowest band has fallen by this much from where the network took over.</summary>
    public const double DecayDecibels = 115;

    /// <summary>With more sources, their longer convolutions cost more than the one network that they would share.</summary>
    private const int MaxSources = 24;

    /// <summary>In all channels of all responses. As spectra these take up to 96 MB.</summary>
    private const double MaxTaps = 8e6;

    /// <summary>It follows from the scene alone, with no trace, so that a job can be planned before its room is traced.</summary>
    public static bool Suits(Scene scene)
    {
        if (scene.Room?.Tail is not { } tail || !scene.Listener.Placement.IsStill)
        {
            return false;
        }

        Source[] sending = [.. scene.Sources.Where(source => !source.IsDiffuse && source.Part.HasTail())];
        double taps = Math.Min(tail.Rt60.Max * DecayDecibels / 60, scene.Duration) * scene.SampleRate;
        return Array.TrueForAll(sending, source => source.Placement.IsStill)
            && sending.Length <= MaxSources
            && sending.Length * scene.Output.Channels * taps <= MaxTaps;
    }
}
