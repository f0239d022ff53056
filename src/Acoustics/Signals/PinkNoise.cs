using System.Buffers;
using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.InteropServices;
using FftFlat;
using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Signals;

/// <summary>
/// White noise through a long filter of -3 dB an octave. A recursive filter would make a sample depend on all before
/// it, so this one runs by overlap-save on a grid counted from sample 0.
/// </summary>
internal sealed class PinkNoise(int sampleRate, long length, long seed) : Signal(sampleRate, length)
{
    private const double LowestFrequency = 20;

    private static readonly ConcurrentDictionary<int, Complex[]> Responses = new();

    [ThreadStatic]
    private static RealFourierTransform? ThreadFft;

    /// <summary>About a sixth of a second: both the filter's length and the grid's step.</summary>
    private readonly int _step = (int)BitOperations.RoundUpToPowerOf2((uint)sampleRate / 6);

    internal override Signal Redrawn(int index) => new PinkNoise(SampleRate, Length, WhiteNoise.SeedOfRedraw(seed, index));

    protected override void ReadInside(long start, Span<float> samples)
    {
        Complex[] response = Responses.GetOrAdd(SampleRate, Design, _step);
        if (ThreadFft?.Length != 2 * _step)
        {
            ThreadFft = new RealFourierTransform(2 * _step);
        }

        RealFourierTransform fft = ThreadFft;
        float[] white = ArrayPool<float>.Shared.Rent(2 * _step);
        double[] rented = ArrayPool<double>.Shared.Rent((2 * _step) + 2);
        Span<double> frame = rented.AsSpan(0, (2 * _step) + 2);
        for (long cell = start / _step * _step; cell < start + samples.Length; cell += _step)
        {
            WhiteNoise.Fill(seed, cell - _step, white.AsSpan(0, 2 * _step));
            for (int i = 0; i < 2 * _step; i++)
            {
                frame[i] = white[i];
            }

            Span<Complex> bins = fft.Forward(frame);
            for (int bin = 0; bin < bins.Length; bin++)
            {
                bins[bin] *= response[bin];
            }

            fft.Inverse(MemoryMarshal.Cast<double, Complex>(frame));
            for (long n = Math.Max(cell, start); n < Math.Min(cell + _step, start + samples.Length); n++)
            {
                samples[(int)(n - start)] = (float)frame[_step + (int)(n - cell)];
            }
        }

        ArrayPool<float>.Shared.Return(white);
        ArrayPool<double>.Shared.Return(rented);
    }

    private static Complex[] Design(int sampleRate, int taps)
    {
        var designer = new FilterDesigner(2 * taps, sampleRate);
        float[] filter = designer.ZeroPhaseTaps(
            designer.Frequencies.Select(f => f < LowestFrequency ? f / LowestFrequency : Math.Sqrt(LowestFrequency / f)), (taps / 2) - 1);
        double norm = Math.Sqrt(filter.Sum(tap => (double)tap * tap));
        return [.. designer.Response(filter).ToArray().Select(bin => bin / norm)];
    }
}
