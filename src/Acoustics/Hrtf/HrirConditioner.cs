using System.Numerics;
using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Hrtf;

/// <summary>
/// Sets a measured set's level, so that its diffuse-field response from 500 Hz to 2 kHz is 0 dB, and on request
/// removes what all its directions have in common: the loudspeaker, the ear canal and the missing bass.
/// </summary>
internal sealed class HrirConditioner
{
    /// <summary>Below this a head hardly colours sound, and a small measuring loudspeaker hardly makes any.</summary>
    private const double BassFrequency = 300;

    /// <summary>What lies further than this under the mid-band level is measurement noise, and is not lifted fully.</summary>
    private const double MaxBoostDecibels = 20;

    private const double SmoothingOctaves = 1.0 / 6;

    private readonly Hrir[] _responses;
    private readonly FilterDesigner _designer;
    private readonly double _gain;
    private readonly Complex[]? _equalizer;

    /// <param name="weights">Each response's share of the whole set.</param>
    public HrirConditioner(Hrir[] responses, double[] weights, double sampleRate, bool equalize)
    {
        _responses = responses;
        _designer = new FilterDesigner(Math.Max(2 * responses[0].Taps.Length, (int)(sampleRate / 50)), sampleRate);
        double[] power = DiffusePower(weights);
        double midPower = MeanBetween(power, 500, 2000);
        _gain = 1 / Math.Sqrt(midPower);
        if (equalize)
        {
            double minPower = midPower * Decibels.ToAmplitude(-2 * MaxBoostDecibels), spread = double.Exp2(SmoothingOctaves / 2);
            _equalizer = _designer.MinimumPhase(
                _designer.Frequencies.Select(f => 1 / Math.Sqrt(Math.Max(MeanBetween(power, f / spread, f * spread), minPower))));
        }
    }

    public Hrir[] Apply(double[] onsets) => [.. _responses.Zip(onsets, (response, onset) => response with
    {
        Taps = _equalizer is null
            ? Array.ConvertAll(response.Taps, tap => (float)(tap * _gain))
            : Equalized(response.Taps, onset, _equalizer),
    })];

    private int BinOf(double frequency) => Math.Min((int)Math.Round(frequency / _designer.Frequencies[1]), _designer.Size / 2);

    private double MeanBetween(double[] power, double low, double high) => power[BinOf(low)..(BinOf(high) + 1)].Average();

    private double[] DiffusePower(double[] weights)
    {
        var power = new double[_designer.Frequencies.Length];
        for (int i = 0; i < _responses.Length; i++)
        {
            Span<Complex> response = _designer.Response(_responses[i].Taps);
            for (int bin = 0; bin < power.Length; bin++)
            {
                (double re, double im) = (response[bin].Real, response[bin].Imaginary);
                power[bin] += weights[i] * ((re * re) + (im * im));
            }
        }

        return power;
    }

    private float[] Equalized(float[] taps, double onset, Complex[] equalizer)
    {
        Span<Complex> response = _designer.Response(taps);
        for (int bin = 0; bin < response.Length; bin++)
        {
            response[bin] *= equalizer[bin];
        }

        // The bass keeps the delay that it has at the corner, so the ITD carries on, while its gain goes to 1 at 0 Hz.
        int corner = BinOf(BassFrequency);
        double onsetPhase = -Math.Tau * corner * onset / _designer.Size;
        double phase = onsetPhase + (response[corner] * Complex.FromPolarCoordinates(1, -onsetPhase)).Phase;
        double gain = response[corner].Magnitude;
        for (int bin = 0; bin < corner; bin++)
        {
            double share = (double)bin / corner;
            response[bin] = Complex.FromPolarCoordinates(double.Lerp(1, gain, share * share), phase * share);
        }

        return _designer.CausalTaps(response, _designer.Size / 2);
    }
}
