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
        (WaveFormatEncoding.Pcm, 16) => Pcm16,
        (WaveFormatEncoding.Pcm, 24) => Pcm24,
        (WaveFormatEncoding.Pcm, 32) => Each<int>(value => value / 2147483648f),
        (WaveFormatEncoding.ALaw, 8) => Each<byte>(value => ALawDecoder.ALawToLinearSample(value) / 32768f),
        (WaveFormatEncoding.MuLaw, 8) => Each<byte>(value => MuLawDecoder.MuLawToLinearSample(value) / 32768f),
        _ => null,
    };

    /// <summary>The two usual encodings have loops of their own, since a call for each sample took longer than convolving it.</summary>
    private static void Pcm16(ReadOnlySpan<byte> bytes, Span<float> samples)
    {
        ReadOnlySpan<short> stored = MemoryMarshal.Cast<byte, short>(bytes);
        for (int i = 0; i < stored.Length; i++)
        {
            samples[i] = stored[i] * (1f / (1 << 15));
        }
    }

    private static void Pcm24(ReadOnlySpan<byte> bytes, Span<float> samples)
    {
        ReadOnlySpan<Int24> stored = MemoryMarshal.Cast<byte, Int24>(bytes);
        for (int i = 0; i < stored.Length; i++)
        {
            samples[i] = stored[i].Value * (1f / (1 << 23));
        }
    }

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
