using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Acoustics.Radiation;

/// <summary>A pattern that depends on frequency, as minimum-phase filters every 7.5°.</summary>
internal sealed unsafe class PatternFilters<T>
    where T : unmanaged, ILanes<T>
{
    private static readonly Vec3[] Directions = [.. Sphere.Rings(7.5)];
    private static readonly SphereTriangulation Triangulation = new(Directions);

    private readonly FilterTable<T> _table;

    public PatternFilters(Directivity pattern, FrameFft<T> fft, int taps, int sampleRate)
    {
        var designer = new FilterDesigner(4 * taps, sampleRate);
        float[] Design(BandCurve gain) => designer.CausalTaps(designer.MinimumPhase(designer.Frequencies.Select(gain.At)), taps);
        _table = new FilterTable<T>(fft, i => Design(BandCurve.Sample(Directivity.ThirdOctaves, f => pattern.Gain(Directions[i], f))));
    }

    /// <param name="direction">A unit vector in the source's coordinates.</param>
    public void Apply(Vec3 direction, float* spectrum, float* result) => _table.Apply(Triangulation.Locate(direction), spectrum, result);
}
