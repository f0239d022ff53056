using System.Diagnostics.CodeAnalysis;
using RenderFarm.Acoustics.Arrays;

namespace RenderFarm.Acoustics.Scenes;

public enum ChannelLayout
{
    /// <summary>The left ear, then the right.</summary>
    Binaural,

    /// <summary>The pressure at the centre of the head, with the head absent.</summary>
    Omni,

    /// <summary>AmbiX: ACN channel order and SN3D weights, turning with the listener.</summary>
    Ambisonics,

    /// <summary>One channel for each of <see cref="OutputFormat.Microphones"/>.</summary>
    Microphones,

    /// <summary>One channel for each of <see cref="OutputFormat.Speakers"/>.</summary>
    Speakers,
}

public enum FileFormat
{
    Wav,

    /// <summary>Holds up to eight channels of integers, so a floating-point encoding is written as 24 bits.</summary>
    Flac,
}

[SuppressMessage("Naming", "CA1720", Justification = "These are the names that scene files use.")]
public enum SampleEncoding
{
    Float32,
    Pcm24,
    Pcm16,
}

/// <param name="NormalizePeak">The peak to scale the output to in dBFS, or null to keep its physical level.</param>
public sealed record OutputFormat(
    ChannelLayout Layout = ChannelLayout.Binaural, SampleEncoding Encoding = SampleEncoding.Float32, double? NormalizePeak = null)
{
    public const int MaxFlacChannels = 8;

    public int AmbisonicOrder { get; init; } = 1;

    public MicrophoneArray? Microphones { get; init; }

    public SpeakerLayout? Speakers { get; init; }

    /// <summary>The integrated loudness to scale the output to in LUFS, in place of a peak.</summary>
    public double? NormalizeLoudness { get; init; }

    public FileFormat FileFormat { get; init; }

    public int Channels => Layout switch
    {
        ChannelLayout.Binaural => 2,
        ChannelLayout.Omni => 1,
        ChannelLayout.Microphones => Microphones?.Count ?? 0,
        ChannelLayout.Speakers => Speakers?.Directions.Count ?? 0,
        _ => (AmbisonicOrder + 1) * (AmbisonicOrder + 1),
    };

    /// <summary>WAV's dwChannelMask; 0 says that the channels are not for standard loudspeakers.</summary>
    public int ChannelMask => Layout == ChannelLayout.Speakers ? Speakers?.ChannelMask ?? 0 : 0;

    /// <summary>The microphones, if they are what is heard with and stand in the air.</summary>
    internal OpenArray? OpenArray => Layout == ChannelLayout.Microphones ? Microphones as OpenArray : null;

    internal double[] LoudnessWeights() =>
        Layout == ChannelLayout.Speakers ? Speakers!.LoudnessWeights() : [.. Enumerable.Repeat(1.0, Channels)];

    /// <summary>Whether another format has the same channels, however it scales and stores them.</summary>
    internal bool HearsLike(OutputFormat other) => Layout == other.Layout && Channels == other.Channels && Layout switch
    {
        ChannelLayout.Microphones => Microphones!.SameAs(other.Microphones!),
        ChannelLayout.Speakers => Speakers!.Directions.SequenceEqual(other.Speakers!.Directions),
        _ => true,
    };
}
