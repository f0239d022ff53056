using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Acoustics.Reverb;

/// <summary>Turns a gain for each octave into one for each bin of a frame. As a filter it has no delay, and a short reach.</summary>
internal sealed class BandGains<T>
    where T : unmanaged, ILanes<T>
{
    private static readonly ConcurrentDictionary<(int Size, int SampleRate), BandGains<T>> Recent = new();

    /// <summary>For each band, its share of each bin.</summary>
    private readonly float[][] _shares;

    private BandGains(FrameFft<T> fft, int sampleRate)
    {
        int reach = Reach(sampleRate);
        var designer = new FilterDesigner(8 * reach, sampleRate);
        _shares = [.. Enumerable.Range(0, Octaves.Count).Select(band =>
        {
            var spectrum = new float[fft.Size];
            fft.WriteSpectrum(designer.ZeroPhaseTaps(designer.Frequencies.Select(f => BandNoise.Share(band, f)), reach), -reach, spectrum);
            return spectrum[..fft.Bins];
        })];
    }

    /// <summary>Samples to each side: 12 ms.</summary>
    public static int Reach(int sampleRate) => 16 * (int)Math.Ceiling(0.012 * sampleRate / 16);

    public static BandGains<T> For(FrameFft<T> fft, int sampleRate)
    {
        if (Recent.Count > 32)
        {
            Recent.Clear();
        }

        return Recent.GetOrAdd((fft.Size, sampleRate), _ => new BandGains<T>(fft, sampleRate));
    }

    [MethodImpl(Jit.Kernel)]
    public void Write(Vector256<float> gains, Span<float> bins)
    {
        Span<Vector<float>> sums = MemoryMarshal.Cast<float, Vector<float>>(bins);
        sums.Clear();
        for (int band = 0; band < Octaves.Count; band++)
        {
            ReadOnlySpan<Vector<float>> shares = MemoryMarshal.Cast<float, Vector<float>>(_shares[band]);
            var gain = Vector.Create(gains[band]);
            for (int i = 0; i < sums.Length; i++)
            {
                sums[i] += shares[i] * gain;
            }
        }
    }
}
