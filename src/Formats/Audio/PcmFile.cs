namespace RenderFarm.Formats.Audio;

/// <summary>Uncompressed, interleaved samples somewhere in a stream, which can be read from any point.</summary>
internal sealed record PcmFile(Stream Stream, long Offset, long Frames, int SampleRate, int Channels, SampleLayout Layout)
{
    public int FrameBytes => Channels * Layout.Bytes;

    public SampleDecoder Decode { get; } = SampleDecoders.For(Layout)!;

    /// <summary>A WAV file's dwChannelMask, or 0.</summary>
    public int ChannelMask { get; init; }

    /// <summary>What the reader left out, each as a whole message that starts with the file's name.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public static PcmFile OfFloats(Stream stream, int sampleRate, int channels) =>
        new(stream, 0, stream.Length / sizeof(float) / channels, sampleRate, channels, new(SampleKind.Float, sizeof(float)));
}
