using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Dsp;

/// <summary>The spectrum of any delay, to within 1e-4, for one complex product a bin.</summary>
/// <remarks>
/// <see cref="FrameFft{T}"/> leaves its bins in groups of 32 whose frequencies lie 1/32 apart, in the same order in every group. So
/// a bin's phasor is one for its place in the group, times one for the group.
/// </remarks>
internal sealed unsafe class DelaySpectra<T>
    where T : unmanaged, ILanes<T>
{
    private const int Group = 32;

    /// <summary>In cycles a sample: of each place in a group, and then of each group, up to whole vectors.</summary>
    private readonly AlignedBuffer _frequencies;

    public DelaySpectra(FrameFft<T> fft)
    {
        AlignedBuffer delayed = fft.SpectrumOf([1], firstSample: 1);
        _frequencies = new AlignedBuffer(Group + Math.Max(fft.Bins / Group, T.Count));
        for (int bin = 0; bin < fft.Bins; bin += bin < Group ? 1 : Group)
        {
            double halfBins = Math.Round(-double.Atan2Pi(delayed.Span[fft.Bins + bin], delayed.Span[bin]) * fft.Size);
            double frequency = halfBins / (2 * fft.Size), ofPlace = Math.Floor(frequency * Group) / Group;
            _frequencies.Span[bin % Group] = (float)ofPlace;
            _frequencies.Span[Group + (bin / Group)] = (float)(frequency - ofPlace);
        }
    }

    /// <summary>The floats that <see cref="WriteFactors"/> fills: real parts, and then as many imaginary ones.</summary>
    public int FactorsLength => 2 * _frequencies.Length;

    /// <summary>One vector of bins.</summary>
    [MethodImpl(Jit.Inline)]
    public static ComplexLanes<T> At(float* re, float* im, nint bin)
    {
        nint place = bin & (Group - 1), group = Group + (nint)((nuint)bin / Group);
        return new ComplexLanes<T>(T.Load(re + place), T.Load(im + place)) * new ComplexLanes<T>(T.All(re[group]), T.All(im[group]));
    }

    /// <param name="delay">In samples, of either sign.</param>
    [MethodImpl(Jit.Kernel)]
    public void WriteFactors(double delay, float* factors)
    {
        nint count = _frequencies.Length;
        float* frequencies = _frequencies.Row(0, count);
        T lead = T.All((float)-delay);
        for (nint i = 0; i < count; i += T.Count)
        {
            Phasors.Of(T.Multiply(frequencies + i, lead)).Store(factors + i, count);
        }
    }
}
