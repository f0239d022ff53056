using System.Numerics;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Acoustics.Measuring;
using RenderFarm.Formats.Audio;

namespace RenderFarm.Studio.Listening.Stimuli;

/// <summary>Sends the source sound through responses and the headphones' equaliser. All that it makes has one length.</summary>
internal sealed class StimulusRenderer
{
    /// <summary>K-weighted, over both ears and without gating. It leaves room for the peaks of speech at the nearer ear.</summary>
    private const double TargetDecibels = -26;

    private const double MaxPeakDecibels = -1;
    private const double DitherPeakDecibels = -110;

    private readonly Lock _lock = new();
    private readonly FilterDesigner _transform;
    private readonly Complex[][] _sourceSpectra;
    private readonly int _frames;
    private double _limitingGain = 1;

    public StimulusRenderer(float[] sound, Headphones? headphones)
    {
        float[][] equalizers = headphones?.Filters(SourceSound.SampleRate) ?? [[1], [1]];
        _frames = sound.Length + equalizers[0].Length + TestHead.Taps;
        _transform = new FilterDesigner(_frames, SourceSound.SampleRate);
        Complex[] spectrum = _transform.Response(sound).ToArray();
        _sourceSpectra = Array.ConvertAll(equalizers, taps => Filtered(spectrum, taps));
    }

    /// <summary>
    /// Gives some responses the one gain that brings their mean loudness to the target. If any would then clip, all that this
    /// renderer makes is turned down alike.
    /// </summary>
    public Stimulus[] Calibrate(IReadOnlyList<float[][]> responses, CancellationToken cancel)
    {
        (double power, double peak) = (0, 0);
        foreach (float[][] ears in responses)
        {
            cancel.ThrowIfCancellationRequested();
            float[][] channels = Convolve(ears);
            power += channels.Sum(WeightedPower) / responses.Count;
            peak = Math.Max(peak, channels.Max(channel => Samples.Peak(channel)));
        }

        double gain = power > 0 ? Decibels.ToAmplitude(TargetDecibels) / Math.Sqrt(power) : 1;
        _limitingGain = Math.Min(_limitingGain, Decibels.ToAmplitude(MaxPeakDecibels) / (gain * peak));
        return [.. responses.Select(ears => new Stimulus(ears, gain))];
    }

    /// <summary>The dither is drawn afresh each time, so that two files are never equal, even if their stimulus is.</summary>
    public byte[] Wav(Stimulus stimulus)
    {
        double gain = stimulus.Gain * _limitingGain;
        double ditherPeak = Decibels.ToAmplitude(DitherPeakDecibels);
        float Scaled(float sample) => (float)((gain * sample) + (ditherPeak * ((2 * Random.Shared.NextDouble()) - 1)));
        float[][] channels = Array.ConvertAll(Convolve(stimulus.Ears), channel => Array.ConvertAll(channel, Scaled));
        using var wav = new MemoryStream();
        new AudioClip(channels, SourceSound.SampleRate).Write(wav);
        return wav.ToArray();
    }

    private static double WeightedPower(float[] channel)
    {
        var weighting = new KWeighting(SourceSound.SampleRate);
        double energy = 0;
        foreach (float sample in channel)
        {
            double weighted = weighting.Next(sample);
            energy += weighted * weighted;
        }

        return energy / channel.Length;
    }

    private float[][] Convolve(float[][] ears)
    {
        float[][] channels = [new float[_frames], new float[_frames]];
        lock (_lock)
        {
            for (int ear = 0; ear < channels.Length; ear++)
            {
                Span<double> samples = _transform.Impulse(Filtered(_sourceSpectra[ear], ears[ear]));
                for (int frame = 0; frame < _frames; frame++)
                {
                    channels[ear][frame] = (float)samples[frame];
                }
            }
        }

        return channels;
    }

    private Complex[] Filtered(Complex[] spectrum, float[] taps)
    {
        Complex[] product = _transform.Response(taps).ToArray();
        for (int bin = 0; bin < product.Length; bin++)
        {
            product[bin] *= spectrum[bin];
        }

        return product;
    }
}
