using System.Diagnostics.CodeAnalysis;

namespace RenderFarm.Acoustics.Scenes;

public enum ChannelLayout
{
    /// <summary>The left ear, then the right.</summary>
    Binaural,

    /// <summary>The pressure at the centre of the head, with the head absent.</summary>
    Omni,

    /// <summary>AmbiX: ACN channel order and SN3D weights, turning with the listener.</summary>
    Ambisonics,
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
    public int AmbisonicOrder { get; init; } = 1;

    public int Channels => Layout switch
    {
        ChannelLayout.Binaural => 2,
        ChannelLayout.Omni => 1,
        _ => (AmbisonicOrder + 1) * (AmbisonicOrder + 1),
    };
}
