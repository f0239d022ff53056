using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Motion;
using RenderFarm.Acoustics.Radiation;
using RenderFarm.Acoustics.Signals;

namespace RenderFarm.Acoustics.Scenes;

/// <summary>A point that makes a sound, or a sound that comes from everywhere.</summary>
/// <param name="Sound">The sound pressure at one metre, at any sample rate.</param>
public sealed record Source(string Name, Signal Sound, Placement Placement)
{
    /// <summary>Decibels.</summary>
    public double Gain { get; init; }

    /// <summary>A level to be met by measurement, in place of a gain.</summary>
    public SourceLevel? Level { get; init; }

    /// <summary>What kind of sound this is, for the labels.</summary>
    public string? Class { get; init; }

    /// <summary>Whether it comes equally from all directions, with no reflections. Its placement then means nothing.</summary>
    public bool IsDiffuse { get; private init; }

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

    /// <summary>How much of its response is rendered.</summary>
    internal SoundPart Part { get; init; }

    /// <summary>A source that an omnidirectional microphone hears at the sound's own level, wherever it is.</summary>
    public static Source Diffuse(string name, Signal sound) =>
        new(name, sound, new Placement(new FixedPosition(Vec3.Zero))) { IsDiffuse = true };
}
