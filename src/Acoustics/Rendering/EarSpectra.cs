using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Hrtf;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>
/// A head's responses as spectra. Each direction has a row, which holds for each vector of bins the left ear and then the right. One
/// more row, after the set's own, changes nothing.
/// </summary>
internal sealed unsafe class EarSpectra<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Floats between rows. Without them, the same bins of all directions would compete for the same few cache sets.</summary>
    private const int Gap = 272;

    private readonly AlignedBuffer _rows;
    private readonly int _rowLength;

    public EarSpectra(IReadOnlyList<HrirPair> pairs, FrameFft<T> fft)
    {
        _rowLength = 2 * fft.Size;
        _rows = new AlignedBuffer((pairs.Count + 1) * (_rowLength + Gap));
        var spectrum = new float[fft.Size];
        fixed (float* from = spectrum)
        {
            for (int i = 0; i < 2 * (pairs.Count + 1); i++)
            {
                fft.WriteSpectrum(i / 2 < pairs.Count ? pairs[i / 2][i % 2].Taps : [1], 0, spectrum);
                Interleave(from, RowOf(i / 2) + (i % 2 * 2 * T.Count), fft.Bins);
            }
        }
    }

    /// <summary>One vector of one ear's blended response, from where three rows have that vector.</summary>
    [MethodImpl(Jit.Inline)]
    public static ComplexLanes<T> Blend(nint ear, float* a, float* b, float* c, T gainA, T gainB, T gainC) => new(
        Spectra<T>.BlendAt(2 * ear * T.Count, a, b, c, gainA, gainB, gainC),
        Spectra<T>.BlendAt(((2 * ear) + 1) * T.Count, a, b, c, gainA, gainB, gainC));

    [MethodImpl(Jit.Inline)]
    public float* RowOf(int direction) => _rows.Row(direction, _rowLength + Gap);

    [MethodImpl(Jit.Kernel)]
    private static void Interleave(float* spectrum, float* ear, nint bins)
    {
        for (nint i = 0; i < bins; i += T.Count)
        {
            ComplexLanes<T>.Load(spectrum + i, bins).Store(ear + (4 * i), T.Count);
        }
    }
}
