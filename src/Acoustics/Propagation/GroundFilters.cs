using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Propagation;

/// <summary>Soft ground's reflection, with its true phase, tabulated by angle (finest where it is shallow) and by distance.</summary>
internal sealed unsafe class GroundFilters<T>
    where T : unmanaged, ILanes<T>
{
    private const int AngleSteps = 128;
    private const double StepsPerOctave = 6;
    private const double NearestMetres = 0.25;

    private readonly FilterTable<T> _table;

    /// <param name="taps">How far the filter may ring; a sixteenth as many come before time 0, as its band limit needs.</param>
    public GroundFilters(SoftGround ground, FrameFft<T> fft, int taps, int sampleRate, double speedOfSound)
    {
        var designer = new FilterDesigner(3 * taps, sampleRate);
        _table = new FilterTable<T>(fft, Design, -taps / 16);

        float[] Design(int entry)
        {
            double sine = Math.Pow((double)(entry % (AngleSteps + 2)) / AngleSteps, 2);
            double distance = NearestMetres * double.Exp2(entry / (AngleSteps + 2) / StepsPerOctave);
            return designer.Taps(
                [.. designer.Frequencies.Select(f => ground.Reflection(f, sine, distance, speedOfSound))], taps / 16, taps);
        }
    }

    public void Apply(double sine, double distance, float* spectrum, float* result)
    {
        double angle = AngleSteps * Math.Sqrt(sine), range = StepsPerOctave * Math.Log2(Math.Max(distance / NearestMetres, 1));
        _table.Apply(Blend.InGrid(angle, range, AngleSteps + 2), spectrum, result);
    }
}
