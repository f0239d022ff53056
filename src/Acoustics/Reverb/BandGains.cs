using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Acoustics.Reverb;

/// <summary>Turns a gain for each octave into one for each bin of a frame. As a filter it has no delay, and a short reach.</summary>
internal sealed unsafe class BandGains<T>
    where T : unmanaged, ILanes<T>
{
    private static readonly ConcurrentDictionary<(int Size, int SampleRate), BandGains<T>> Recent = new();

    /// <summary>For each band in turn, its share of each bin.</summary>
    private readonly AlignedBuffer _shares;

    private BandGains(FrameFft<T> fft, int sampleRate)
    {
        int reach = Reach(sampleRate);
        var designer = new FilterDesigner(8 * reach, sampleRate);
        _shares = new AlignedBuffer(Octaves.Count * fft.Bins);
        var spectrum = new float[fft.Size];
        for (int band = 0; band < Octaves.Count; band++)
        {
            fft.WriteSpectrum(designer.ZeroPhaseTaps(designer.Frequencies.Select(f => BandNoise.Share(band, f)), reach), -reach, spectrum);
            spectrum.AsSpan(0, fft.Bins).CopyTo(_shares.Span[(band * fft.Bins)..]);
        }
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
        nint count = bins.Length;
        T g0 = T.All(gains[0]), g1 = T.All(gains[1]), g2 = T.All(gains[2]), g3 = T.All(gains[3]);
        T g4 = T.All(gains[4]), g5 = T.All(gains[5]), g6 = T.All(gains[6]), g7 = T.All(gains[7]);
        float* low = _shares.Row(0, 4 * count), high = _shares.Row(1, 4 * count);
        fixed (float* output = bins)
        {
            for (nint i = 0; i < count; i += T.Count)
            {
                (Sum(low + i, count, g0, g1, g2, g3) + Sum(high + i, count, g4, g5, g6, g7)).Store(output + i);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static T Sum(float* shares, nint count, T a, T b, T c, T d)
    {
        T sum = T.MultiplyAdd(shares + count, b, T.Multiply(shares, a));
        return T.MultiplyAdd(shares + (3 * count), d, T.MultiplyAdd(shares + (2 * count), c, sum));
    }
}
