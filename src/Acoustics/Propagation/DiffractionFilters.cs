using System.Diagnostics;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Propagation;

/// <summary>The loss round an edge as minimum-phase filters. Entry k is for a detour of (k / 64)² metres.</summary>
internal sealed unsafe class DiffractionFilters<T>
    where T : unmanaged, ILanes<T>
{
    private const double EntriesPerRootMetre = 64;

    private readonly FilterTable<T> _table;

    public DiffractionFilters(FrameFft<T> fft, int taps, int sampleRate, double speedOfSound)
    {
        var designer = new FilterDesigner(8 * taps, sampleRate);
        _table = new FilterTable<T>(fft, entry => designer.CausalTaps(
            designer.MinimumPhase(
                designer.Frequencies.Select(f => Diffraction.Gain(Math.Pow(entry / EntriesPerRootMetre, 2), f, speedOfSound))),
            taps));
    }

    public void Apply(double detourMetres, float* spectrum, float* result)
    {
        Debug.Assert(detourMetres >= 0, "No path is shorter than the straight line.");
        double position = EntriesPerRootMetre * Math.Sqrt(detourMetres);
        (int entry, float fraction) = ((int)position, (float)(position % 1));
        _table.Apply(new Blend(entry, entry + 1, entry, 1 - fraction, fraction, 0), spectrum, result);
    }
}
