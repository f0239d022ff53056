using System.Runtime.InteropServices;
using NAudio.Codecs;

namespace RenderFarm.Formats.Audio;

internal enum SampleKind
{
    Signed,
    Unsigned,
    Float,
    ALaw,
    MuLaw,
}

/// <summary>How a file holds one sample.</summary>
internal readonly record struct SampleLayout(SampleKind Kind, int Bytes, bool IsBigEndian = false);

/// <summary>Writes one float for each sample in the bytes, which it may change.</summary>
internal delegate void SampleDecoder(Span<byte> bytes, Span<float> samples);

/// <summary>NAudio's own converters read forward only, and leave out A-law and mu-law.</summary>
internal static class SampleDecoders
{
    /// <summary>Null if there is none for the layout.</summary>
    public static SampleDecoder? For(SampleLayout layout) =>
        LittleEndian(layout) is var decode && decode is not null && layout.IsBigEndian ? Swapped(decode, layout.Bytes) : decode;

    private static SampleDecoder? LittleEndian(SampleLayout layout) => (layout.Kind, layout.Bytes) switch
    {
        (SampleKind.Float, 4) => (bytes, samples) => MemoryMarshal.Cast<byte, float>(bytes).CopyTo(samples),
        (SampleKind.Float, 8) => Each<double>(value => (float)value),
        (SampleKind.Unsigned, 1) => Each<byte>(value => (value - 128) / 128f),
        (SampleKind.Signed, 1) => Each<sbyte>(value => value / 128f),
        (SampleKind.Signed, 2) => Pcm16,
        (SampleKind.Signed, 3) => Pcm24,
        (SampleKind.Signed, 4) => Each<int>(value => value / 2147483648f),
        (SampleKind.ALaw, 1) => Each<byte>(value => ALawDecoder.ALawToLinearSample(value) / 32768f),
        (SampleKind.MuLaw, 1) => Each<byte>(value => MuLawDecoder.MuLawToLinearSample(value) / 32768f),
        _ => null,
    };

    private static SampleDecoder Swapped(SampleDecoder decode, int sampleBytes) => (bytes, samples) =>
    {
        for (int i = 0; i < bytes.Length; i += sampleBytes)
        {
            bytes.Slice(i, sampleBytes).Reverse();
        }

        decode(bytes, samples);
    };

    /// <summary>The two usual encodings have loops of their own, since a call for each sample took longer than convolving it.</summary>
    private static void Pcm16(Span<byte> bytes, Span<float> samples)
    {
        ReadOnlySpan<short> stored = MemoryMarshal.Cast<byte, short>(bytes);
        for (int i = 0; i < stored.Length; i++)
        {
            samples[i] = stored[i] * (1f / (1 << 15));
        }
    }

    private static void Pcm24(Span<byte> bytes, Span<float> samples)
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
