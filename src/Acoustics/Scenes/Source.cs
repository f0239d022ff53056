using RenderFarm.Acoustics.Motion;
using RenderFarm.Acoustics.Radiation;
using RenderFarm.Acoustics.Signals;

namespace RenderFarm.Acoustics.Scenes;

/// <summary>A point that makes a sound.</summary>
/// <param name="Sound">The sound pressure at one metre, at any sample rate.</param>
public sealed record Source(string Name, Signal Sound, Placement Placement)
{
    /// <summary>Decibels.</summary>
    public double Gain { get; init; }

    /// <summary>The scene time of the first sample, in seconds.</summary>
    public double Start { get; init; }

    public bool Loop { get; init; }

    public Directivity Directivity { get; init; } = Directivity.Omni;

    /// <summary>The scene time at which the source falls silent, which may be infinite.</summary>
    public double End => Loop || Sound.Length == Signal.Endless
        ? double.PositiveInfinity
        : Start + ((double)Sound.Length / Sound.SampleRate);

    /// <summary>The sound with its repeats.</summary>
    internal Signal Played => Loop ? new LoopedSignal(Sound) : Sound;
}
