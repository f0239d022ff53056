using System.Collections.Concurrent;
using System.Numerics;
using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Hrtf;

/// <summary>What two ears make of sound that comes evenly from everywhere: each ear's colour, and how alike the two are.</summary>
internal sealed class DiffuseField
{
    private readonly FilterDesigner _designer;
    private readonly double[][] _powers;
    private readonly double[] _coherence;
    private readonly ConcurrentDictionary<int, float[][][]> _filters = new();

    public DiffuseField(HrirPair[] pairs, double[] weights, int sampleRate)
    {
        _designer = new FilterDesigner(sampleRate / 50, sampleRate);
        int bins = _designer.Frequencies.Length;
        _powers = [new double[bins], new double[bins]];
        var cross = new double[bins];
        var left = new Complex[bins];
        foreach ((HrirPair pair, double weight) in pairs.Zip(weights))
        {
            _designer.Response(pair.Left.Taps).CopyTo(left);
            Span<Complex> right = _designer.Response(pair.Right.Taps);
            Complex turn = Complex.FromPolarCoordinates(1, Math.Tau * (pair.Right.Delay - pair.Left.Delay) / _designer.Size);
            Complex lag = 1;
            for (int bin = 0; bin < bins; bin++, lag *= turn)
            {
                _powers[0][bin] += weight * (left[bin] * Complex.Conjugate(left[bin])).Real;
                _powers[1][bin] += weight * (right[bin] * Complex.Conjugate(right[bin])).Real;
                cross[bin] += weight * (left[bin] * Complex.Conjugate(right[bin]) * lag).Real;
            }
        }

        _coherence = [.. cross.Select((value, bin) => Math.Clamp(value / Math.Sqrt((_powers[0][bin] * _powers[1][bin]) + 1e-30), -1, 1))];
    }

    /// <summary>
    /// For each ear, the filters for two independent noises of unit power. The first goes to the ears in phase and the
    /// second in opposition, in the proportion that gives the coherence at each frequency.
    /// </summary>
    public float[][][] Filters(int taps) => _filters.GetOrAdd(taps, Design);

    private float[][][] Design(int taps)
    {
        float[] Filter(int ear, int opposed)
        {
            IEnumerable<double> gains = _coherence.Select((coherence, bin) =>
                Math.Sqrt(_powers[ear][bin] * (opposed == 1 ? 1 - coherence : 1 + coherence) / 2));
            float[] filter = _designer.CausalTaps(_designer.MinimumPhase(gains), taps);
            return ear * opposed == 1 ? Array.ConvertAll(filter, tap => -tap) : filter;
        }

        lock (_designer)
        {
            return [[Filter(0, 0), Filter(0, 1)], [Filter(1, 0), Filter(1, 1)]];
        }
    }
}
