using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Dsp;

/// <summary>
/// Band-limited values between samples, with no delay, for one change of rate. Flat to 45% of the lower rate, and
/// 100 dB down from half of it.
/// </summary>
internal sealed class Resampler
{
    private const int ZeroCrossings = 64;
    private const double KaiserBeta = 10;
    private const double Cutoff = 0.95;

    private static readonly ConcurrentDictionary<double, Resampler> Recent = new();

    private readonly int _phases;

    /// <summary>The kernel at each fraction from 0 to 1. Linear interpolation between them errs by under -100 dB.</summary>
    private readonly float[] _kernels;

    private Resampler(double stretch)
    {
        Reach = 8 * (int)Math.Ceiling(ZeroCrossings * stretch / 8);
        _phases = (int)Math.Ceiling(512 / stretch);
        _kernels = new float[(_phases + 1) * 2 * Reach];
        for (int i = 0; i < _kernels.Length / 2; i++)
        {
            (int phase, int tap) = Math.DivRem(i, 2 * Reach);
            double x = tap - (Reach - 1) - ((double)phase / _phases);
            _kernels[i] = _kernels[^(i + 1)] = (float)Windows.KaiserSinc(x, Cutoff / stretch, ZeroCrossings * stretch, KaiserBeta);
        }
    }

    /// <summary>A value between samples n and n + 1 reads samples n + 1 - Reach to n + Reach.</summary>
    public int Reach { get; }

    public static Resampler For(double fromRate, double toRate)
    {
        // Scenes share a handful of rates; a process that has met many odd ones starts afresh.
        if (Recent.Count > 32)
        {
            Recent.Clear();
        }

        return Recent.GetOrAdd(Math.Max(fromRate / toRate, 1), stretch => new Resampler(stretch));
    }

    /// <summary>The value at <paramref name="index"/> plus a fraction from 0 up to 1.</summary>
    [MethodImpl(Jit.Kernel)]
    public float ValueAt(ReadOnlySpan<float> samples, int index, double fraction)
    {
        int taps = 2 * Reach;
        int phase = Math.Min((int)(fraction * _phases), _phases - 1);
        ref readonly float window = ref samples.Slice(index + 1 - Reach, taps)[0];
        ref readonly float kernels = ref _kernels.AsSpan(phase * taps, 2 * taps)[0];

        // The one sum across lanes in the engine: always eight of them, whatever the hardware, so the bits are the same.
        Vector256<float> before = default, after = default;
        for (nuint i = 0; i < (nuint)taps; i += 8)
        {
            Vector256<float> x = Vector256.LoadUnsafe(in window, i);
            before += x * Vector256.LoadUnsafe(in kernels, i);
            after += x * Vector256.LoadUnsafe(in kernels, i + (nuint)taps);
        }

        Vector256<float> eight = before + ((after - before) * (float)((fraction * _phases) - phase));
        Vector128<float> four = eight.GetLower() + eight.GetUpper();
        return (four[0] + four[1]) + (four[2] + four[3]);
    }
}
