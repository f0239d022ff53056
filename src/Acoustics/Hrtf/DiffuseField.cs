using System.Collections.Concurrent;
using System.Numerics;
using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Hrtf;

/// <summary>What ears or microphones make of sound that comes evenly from everywhere: each one's colour, and how alike they are.</summary>
internal sealed class DiffuseField
{
    private readonly FilterDesigner _designer;
    private readonly int _receivers;

    /// <summary>For each receiver and each one up to it, the cross spectrum.</summary>
    private readonly Complex[][][] _cross;

    private readonly ConcurrentDictionary<int, float[][][]> _filters = new();

    /// <param name="responses">For each direction, each receiver's.</param>
    /// <param name="weights">Each direction's share of the sphere.</param>
    public DiffuseField(IReadOnlyList<Hrir[]> responses, double[] weights, int sampleRate)
    {
        _designer = new FilterDesigner(sampleRate / 50, sampleRate);
        _receivers = responses[0].Length;
        Complex[][] Spectra(int count) => [.. Enumerable.Range(0, count).Select(_ => new Complex[_designer.Frequencies.Length])];
        _cross = [.. Enumerable.Range(1, _receivers).Select(Spectra)];
        Complex[][] spectra = Spectra(_receivers);
        foreach ((Hrir[] heard, double weight) in responses.Zip(weights))
        {
            for (int column = 0; column < _receivers; column++)
            {
                Transform(heard[column], Math.Sqrt(weight), spectra[column]);
                for (int row = 0; row <= column; row++)
                {
                    AddCrossSpectrum(spectra[row], spectra[column], _cross[column][row]);
                }
            }
        }
    }

    /// <summary>For each receiver, the filters for as many independent noises of unit power.</summary>
    public float[][][] Filters(int taps) => _filters.GetOrAdd(taps, Design);

    private static void AddCrossSpectrum(Complex[] first, Complex[] second, Complex[] sum)
    {
        for (int bin = 0; bin < sum.Length; bin++)
        {
            sum[bin] += first[bin] * Complex.Conjugate(second[bin]);
        }
    }

    private void Transform(Hrir response, double gain, Complex[] spectrum)
    {
        _designer.Response(response.Taps).CopyTo(spectrum);
        Complex turn = Complex.FromPolarCoordinates(1, -Math.Tau * response.Delay / _designer.Size);
        Complex lag = gain;
        for (int bin = 0; bin < spectrum.Length; bin++, lag *= turn)
        {
            spectrum[bin] *= lag;
        }
    }

    private float[][][] Design(int taps)
    {
        lock (_designer)
        {
            return CovarianceMixer.Filters(_receivers, (bin, row, column) => _cross[column][row][bin], _designer, taps);
        }
    }
}
