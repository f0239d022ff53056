using System.Numerics;
using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Hrtf;

/// <summary>
/// Finds where a response first comes within 20 dB of its peak, after a gentle low-pass at 8 kHz. Of the usual
/// estimators (other thresholds, the energy centroid, the minimum-phase lag) this keeps neighbouring KEMAR responses
/// best in step, since it follows the first of the two waves that reach the far ear and not the louder.
/// </summary>
internal sealed class OnsetFinder
{
    private const double CornerFrequency = 8000;

    private readonly FilterDesigner _designer;
    private readonly double[] _lowPass;
    private readonly int _margin;

    public OnsetFinder(int taps, double sampleRate)
    {
        _margin = (int)(sampleRate / 2000) + 8;
        _designer = new FilterDesigner(taps + (2 * _margin), sampleRate);
        _lowPass = Array.ConvertAll(_designer.Frequencies, f => Math.Exp(-f * f / (CornerFrequency * CornerFrequency)));
    }

    /// <summary>In samples, with a fraction.</summary>
    /// <param name="threshold">The share of the peak that counts as the onset.</param>
    public double Find(float[] taps, double threshold = 0.1)
    {
        Span<Complex> response = _designer.Response(taps, _margin);
        for (int bin = 0; bin < response.Length; bin++)
        {
            response[bin] *= _lowPass[bin];
        }

        Span<double> smooth = _designer.Impulse(response)[..(taps.Length + _margin)];
        double level = 0;
        foreach (double sample in smooth)
        {
            level = Math.Max(level, threshold * Math.Abs(sample));
        }

        for (int i = 1; i < smooth.Length; i++)
        {
            if (Math.Abs(smooth[i]) > level)
            {
                return Math.Max(i - _margin - ((smooth[i] - Math.CopySign(level, smooth[i])) / (smooth[i] - smooth[i - 1])), 0);
            }
        }

        return 0;
    }
}
