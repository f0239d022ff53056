using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Hrtf;

/// <summary>
/// Takes each measured response's delay out of its taps, and brings it to the scene's rate. Mixing responses whose onsets differ would
/// make comb filters.
/// </summary>
internal static class ResponseAlignment
{
    /// <summary>128 taps at 48 kHz, counted from the onset.</summary>
    public const double RingSeconds = 128 / 48000.0;

    /// <summary>The most that is kept before the onset. Some sets ring for a millisecond there, and their ITD depends on it.</summary>
    private const double LongestLeadSeconds = 0.00125;

    private const int FadeInTaps = 4;

    /// <summary>The delays then count from the mean arrival, which is when the sound would pass the centre.</summary>
    /// <param name="weights">Each response's share of the whole set.</param>
    /// <param name="ringSeconds">How much is kept after the onset.</param>
    public static Hrir[] Align(Hrir[] responses, double[] onsets, double[] weights, double fromRate, int toRate, double ringSeconds)
    {
        double step = fromRate / toRate;
        var resampler = Resampler.For(fromRate, toRate);
        int longestLead = Math.Max((int)(LongestLeadSeconds * toRate), 4 * FadeInTaps);
        int ring = (int)Math.Ceiling(ringSeconds * toRate);
        int margin = resampler.Reach + (int)((longestLead + ring) * step) + 2;
        var padded = new float[responses[0].Taps.Length + (2 * margin)];

        // Resample so that every onset falls on tap `longestLead`, and note where the energy lies.
        var energy = new double[longestLead + ring];
        float[] Shifted(Hrir response, int index)
        {
            response.Taps.CopyTo(padded, margin);
            var taps = new float[energy.Length];
            for (int i = 0; i < taps.Length; i++)
            {
                double position = margin + onsets[index] + ((i - longestLead) * step);
                taps[i] = (float)step * resampler.ValueAt(padded, (int)position, position % 1);
                energy[i] += weights[index] * taps[i] * taps[i];
            }

            return taps;
        }

        float[][] shifted = [.. responses.Select(Shifted)];
        int skipped = Math.Clamp(SilentTaps(energy) - FadeInTaps, 0, longestLead - (2 * FadeInTaps));
        float[] window = [.. Enumerable.Range(0, energy.Length - skipped).Select(i =>
            (float)((1 - Windows.Taper(i + 1, 0, FadeInTaps + 1)) * Windows.Taper(i + skipped - longestLead, 0.75 * ring, ring)))];

        double Arrival(int index) => (onsets[index] + responses[index].Delay) / step;
        double flight = weights.Select((weight, index) => weight * Arrival(index)).Sum();
        return [.. shifted.Select((taps, index) =>
        {
            float[] kept = taps[skipped..];
            Samples.Multiply(kept, window);
            return new Hrir(kept, Arrival(index) - flight - (longestLead - skipped));
        })];
    }

    /// <summary>A weighted sum of aligned responses, and of their delays.</summary>
    public static Hrir Mean(IEnumerable<Hrir> aligned, double[] weights)
    {
        float[]? taps = null;
        double delay = 0;
        foreach ((Hrir response, double weight) in aligned.Zip(weights))
        {
            taps ??= new float[response.Taps.Length];
            for (int i = 0; i < taps.Length; i++)
            {
                taps[i] += response.Taps[i] * (float)weight;
            }

            delay += weight * response.Delay;
        }

        return new Hrir(taps ?? [], delay);
    }

    /// <summary>How many taps at the start hold under -50 dB of the energy.</summary>
    private static int SilentTaps(double[] energy)
    {
        double allowed = 1e-5 * energy.Sum();
        for (int tap = 0; tap < energy.Length; tap++)
        {
            allowed -= energy[tap];
            if (!(allowed > 0))
            {
                return tap;
            }
        }

        return energy.Length;
    }
}
