using System.Buffers;
using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Signals;

/// <summary>A signal at another rate, with no delay: both have their sample 0 at the same instant.</summary>
internal sealed class ResampledSignal : Signal
{
    private const int Chunk = 4096;

    private readonly Signal _original;
    private readonly Resampler _resampler;

    private ResampledSignal(Signal original, int sampleRate, Resampler resampler)
        : base(sampleRate, original.Length == Endless ? Endless : ((original.Length + resampler.Reach) * sampleRate / original.SampleRate)
            + 1)
    {
        _original = original;
        _resampler = resampler;
    }

    public static Signal At(int sampleRate, Signal signal) =>
        signal.SampleRate == sampleRate ? signal : new ResampledSignal(signal, sampleRate, Resampler.For(signal.SampleRate, sampleRate));

    /// <summary>An abrupt start rings a little before sample 0, and that is kept.</summary>
    public override void Read(long start, Span<float> samples) => ReadInside(start, samples);

    protected override void ReadInside(long start, Span<float> samples)
    {
        for (int done = 0; done < samples.Length; done += Chunk)
        {
            ReadChunk(start + done, samples.Slice(done, Math.Min(Chunk, samples.Length - done)));
        }
    }

    private void ReadChunk(long start, Span<float> samples)
    {
        long first = Position(start).Whole - _resampler.Reach;
        int length = (int)(Position(start + samples.Length).Whole + _resampler.Reach + 1 - first);
        float[] rented = ArrayPool<float>.Shared.Rent(length);
        Span<float> input = rented.AsSpan(0, length);
        _original.Read(first, input);
        for (int i = 0; i < samples.Length; i++)
        {
            (long whole, long remainder) = Position(start + i);
            samples[i] = _resampler.ValueAt(input, (int)(whole - first), (double)remainder / SampleRate);
        }

        ArrayPool<float>.Shared.Return(rented);
    }

    /// <summary>Where a sample falls in the original, in exact integers so that nothing drifts.</summary>
    private (long Whole, long Remainder) Position(long index)
    {
        (long whole, long remainder) = Math.DivRem(index * _original.SampleRate, SampleRate);
        return remainder < 0 ? (whole - 1, remainder + SampleRate) : (whole, remainder);
    }
}
