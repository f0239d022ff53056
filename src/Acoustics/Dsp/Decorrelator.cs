using System.Numerics;

namespace RenderFarm.Acoustics.Dsp;

/// <summary>Bursts of noise with a level spectrum: filters that keep a sound's colour, and whose results are unlike each other.</summary>
internal static class Decorrelator
{
    /// <summary>Longer filters would be less alike in the bass, and would smear a recording more.</summary>
    public const double Seconds = 0.12;

    private const int Rounds = 30;

    /// <summary>Cuts the burst to its length and levels its spectrum in turn, after Gerchberg and Saxton (Optik 35, 1972).</summary>
    /// <param name="index">Filters of different indices are independent.</param>
    public static float[] Taps(int index, int sampleRate)
    {
        int length = (int)(Seconds * sampleRate);
        var designer = new FilterDesigner(2 * length, sampleRate);
        var random = new IndexedRandom(index);
        var taps = new float[length];
        for (int i = 0; i < length; i++)
        {
            taps[i] = (float)((random.Uniform(i) - 0.5) * Windows.Taper(i, 0.5 * length, length));
        }

        for (int round = 0; round < Rounds; round++)
        {
            Span<Complex> response = designer.Response(taps);
            foreach (ref Complex bin in response)
            {
                bin /= Math.Sqrt((bin.Real * bin.Real) + (bin.Imaginary * bin.Imaginary) + 1e-30);
            }

            Span<double> levelled = designer.Impulse(response);
            for (int i = 0; i < length; i++)
            {
                taps[i] = (float)levelled[i];
            }
        }

        float scale = (float)(1 / Math.Sqrt(Samples.Energy(taps)));
        return Array.ConvertAll(taps, tap => tap * scale);
    }
}
