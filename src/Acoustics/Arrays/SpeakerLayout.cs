using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Arrays;

/// <summary>Loudspeakers round the listener, which turn with the listener. Each gives one channel.</summary>
/// <param name="directions">Toward each loudspeaker, in the listener's axes; null for an LFE channel, which stays silent.</param>
/// <param name="channelMask">The dwChannelMask of a WAV file, or 0 where the loudspeakers have no standard places.</param>
public sealed class SpeakerLayout(IReadOnlyList<Vec3?> directions, int channelMask = 0)
{
    /// <summary>The layouts of ITU-R BS.2051, in WAV's order of channels, which has the back pair before the side pair.</summary>
    public static IReadOnlyDictionary<string, SpeakerLayout> BuiltIn { get; } = new OrderedDictionary<string, SpeakerLayout>
    {
        ["stereo"] = new(Pair(30), 0x3),
        ["5.1"] = new([.. Front, .. Pair(110)], 0x3F),
        ["7.1"] = new([.. Front, .. Pair(135), .. Pair(90)], 0x63F),
        ["7.1.4"] = new([.. Front, .. Pair(135), .. Pair(90), .. Pair(45, 30), .. Pair(135, 30)], 0x2D63F),
    };

    public IReadOnlyList<Vec3?> Directions { get; } = directions;

    public int ChannelMask { get; } = channelMask;

    /// <summary>Why this is no layout, or null.</summary>
    internal string? Defect =>
        Directions.Count > MicrophoneArray.MaxCount || Sounding.Length == 0
            ? $"there are {Sounding.Length} loudspeakers; a layout has from 1 to {MicrophoneArray.MaxCount}."
        : !Directions.OfType<Vec3>().All(direction => direction.IsFinite && direction.Length > 0)
            ? "a loudspeaker has no direction; check its numbers."
        : Sphere.WithoutRepeats(Sounding, speaker => speaker.Direction).Length < Sounding.Length
            ? "two loudspeakers are in the same direction; move or remove one."
        : null;

    /// <summary>All but the LFE, with unit vectors.</summary>
    internal (int Channel, Vec3 Direction)[] Sounding =>
        [.. Directions.Index().Where(speaker => speaker.Item is not null).Select(speaker => (speaker.Index, speaker.Item!.Value.Unit()))];

    private static Vec3?[] Front => [.. Pair(30), Vec3.Forward, null];

    /// <summary>Each channel's weight in the loudness, by table 4 of ITU-R BS.1770.</summary>
    internal double[] LoudnessWeights() => [.. Directions.Select(direction => direction switch
    {
        null => 0,
        { } at when Math.Abs(at.Elevation) < 30 - 1e-6 && Math.Abs(at.Azimuth) is > 60 - 1e-6 and < 120 + 1e-6 => 1.41,
        _ => 1,
    })];

    private static Vec3?[] Pair(double azimuth, double elevation = 0) =>
        [Vec3.Toward(azimuth, elevation), Vec3.Toward(-azimuth, elevation)];
}
