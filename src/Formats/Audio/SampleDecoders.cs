using System.Runtime.InteropServices;
using NAudio.Codecs;
using NAudio.Wave;

namespace RenderFarm.Formats.Audio;

/// <summary>Writes one float for each sample in the bytes.</summary>
internal delegate void SampleDecoder(ReadOnlySpan<byte> bytes, Span<float> samples);

/// <summary>NAudio's own converters read forward only, and leave out A-law and mu-law.</summary>
internal static class SampleDecoders
{
    public static SampleDecoder? For(WaveFormatEncoding encoding, int bits) => (encoding, bits) switch
    {
        (WaveFormatEncoding.IeeeFloat, 32) => (bytes, samples) => MemoryMarshal.Cast<byte, float>(bytes).CopyTo(samples),
        (WaveFormatEncoding.IeeeFloat, 64) => Each<double>(value => (float)value),
        (WaveFormatEncoding.Pcm, 8) => Each<byte>(value => (value - 128) / 128f),
        (WaveFormatEncoding.Pcm, 16) => Each<short>(value => value / 32768f),
        (WaveFormatEncoding.Pcm, 24) => Each<Int24>(value => value.Value / 8388608f),
        (WaveFormatEncoding.Pcm, 32) => Each<int>(value => value / 2147483648f),
        (WaveFormatEncoding.ALaw, 8) => Each<byte>(value => ALawDecoder.ALawToLinearSample(value) / 32768f),
        (WaveFormatEncoding.MuLaw, 8) => Each<byte>(value => MuLawDecoder.MuLawToLinearSample(value) / 32768f),
        _ => null,
    };

    private static SampleDecoder Each<TStored>(Func<TStored, float> convert)
        where TStored : struct => (bytes, samples) =>
    {
        ReadOnlySpan<TStored> stored = MemoryMarshal.Cast<byte, TStored>(bytes);
        for (int i = 0; i < stored.Length; i++)
        {
            samples[i] = convert(stored[i]);
        }
    };
}
