using System.Collections.Concurrent;
using System.Numerics;
using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Hrtf;

/// <summary>What two ears make of sound that comes evenly from everywhere: each ear's colour, and how alike the two are.</summary>
internal sealed class DiffuseField
{
    private readonly FilterDesigner _designer;
    private readonly double[][] _powers;
    private readonly double[] _cross;
    private readonly ConcurrentDictionary<int, float[][][]> _filters = new();

    public DiffuseField(HrirPair[] pairs, double[] weights, int sampleRate)
    {
        _designer = new FilterDesigner(sampleRate / 50, sampleRate);
        int bins = _designer.Frequencies.Length;
        _powers = [new double[bins], new double[bins]];
        _cross = new double[bins];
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
                _cross[bin] += weight * (left[bin] * Complex.Conjugate(right[bin]) * lag).Real;
            }
        }
    }

    /// <summary>For each ear, the filters for two independent noises of unit power.</summary>
    public float[][][] Filters(int taps) => _filters.GetOrAdd(taps, Design);

    private float[][][] Design(int taps)
    {
        double[][,] covariances = [.. _cross.Select((cross, bin) => new[,] { { _powers[0][bin], cross }, { cross, _powers[1][bin] } })];
        lock (_designer)
        {
            return CovarianceMixer.Filters(covariances, _designer, taps);
        }
    }
}
