namespace RenderFarm.Formats.Audio;

/// <summary>The four bytes that start a frame of MPEG audio, of any of the three layers (ISO/IEC 11172-3 and 13818-3).</summary>
internal readonly record struct MpegFrame(uint Header)
{
    /// <summary>The sync word, the version, the layer and the sample rate, which no two frames of a stream differ in.</summary>
    private const uint StreamBits = 0xFFFE_0C00;

    private static readonly int[] Rates = [44100, 48000, 32000];

    /// <summary>Kilobits a second in layers I, II and III of MPEG-1, then in layer I and in the other two of MPEG-2.</summary>
    private static readonly int[][] BitRates =
    [
        [0, 32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448],
        [0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
        [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
        [0, 32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256],
        [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
    ];

    public bool IsValid => Header >> 21 == 0x7FF && Version != 1 && Layer != 4 && BitRateIndex != 15 && Bits(10, 2) != 3;

    /// <summary>Whether its bit rate is none of the standard ones, so that only the next frame tells its length.</summary>
    public bool IsFreeFormat => BitRateIndex == 0;

    public int SampleRate => Rates[Bits(10, 2)] >> (IsMpeg1 ? 0 : Version == 2 ? 1 : 2);

    public int Channels => Bits(6, 2) == 3 ? 1 : 2;

    public int Samples => Layer == 1 ? 384 : Layer == 2 || IsMpeg1 ? 1152 : 576;

    /// <summary>Without the padding.</summary>
    public int Bytes => Samples * 125 * BitRates[IsMpeg1 ? Layer - 1 : Math.Min(Layer + 2, 4)][BitRateIndex] / SampleRate / Slot * Slot;

    public int PaddingBytes => Bits(9, 1) * Slot;

    /// <summary>Where a Xing or Info header would start: after the frame's header and side information.</summary>
    public int XingOffset => 4 + (IsMpeg1 ? (Channels == 1 ? 17 : 32) : Channels == 1 ? 9 : 17);

    private int Version => Bits(19, 2);

    private bool IsMpeg1 => Version == 3;

    private int Layer => 4 - Bits(17, 2);

    private int BitRateIndex => Bits(12, 4);

    private int Slot => Layer == 1 ? 4 : 1;

    public bool CanFollow(MpegFrame other) =>
        IsValid && ((Header ^ other.Header) & StreamBits) == 0 && IsFreeFormat == other.IsFreeFormat;

    private int Bits(int lowest, int count) => (int)(Header >> lowest) & ((1 << count) - 1);
}
