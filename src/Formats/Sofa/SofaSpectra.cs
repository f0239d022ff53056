using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Formats.Sofa;

/// <summary>Turns transfer functions at evenly spaced frequencies into impulse responses, at twice the highest frequency.</summary>
internal static class SofaSpectra
{
    /// <summary>What is kept before the loudest tap: more than a head is wide.</summary>
    private const double LeadSeconds = 0.0015;

    private const double ClearLagSeconds = 0.0002;

    /// <summary>Spectra may start this high. Below, the first frequency's level and delay are carried on to 0 Hz.</summary>
    private const double HighestStartHertz = 500;

    /// <param name="real">A row for each response, and a column for each frequency.</param>
    public static (double SampleRate, float[][] Taps) ImpulseResponses(SofaFile file, SofaArray real, SofaArray imaginary, int receivers)
    {
        int count = real.Shape[1];
        (double step, int firstBin) = Grid(file, count);
        int size = 2 * (firstBin + count - 1);
        double rate = Math.Round(size * step, 2);
        if (rate is < InputLimits.LowestSampleRate or > InputLimits.HighestRecordingRate)
        {
            throw file.Problem($"its spectra end at {rate / 2} Hz, which cannot be right; `N` is in hertz.");
        }

        Complex[] Spectrum(int row) =>
            [.. Enumerable.Range(row * count, count).Select(i => new Complex(real.Values[i], imaginary.Values[i]))];
        float[][] responses = [.. Enumerable.Range(0, real.Shape[0]).Select(row => Inverse(Spectrum(row), firstBin, size))];

        // Solvers whose time runs as exp(-iwt), Mesh2HRTF among them, store the conjugate, which is the response backwards.
        int lead = Math.Min(size / 4, (int)(LeadSeconds * rate));
        if (IsLouderReceiverLate(responses, receivers, rate) ?? RingsBeforeItsPeak(responses, lead))
        {
            Array.ForEach(responses, Array.Reverse);
        }

        // Time 0 is often the middle of the head, so that the nearer ear's sound has wrapped round to the end.
        int loudest = Enumerable.Range(0, size).MaxBy(tap => responses.Sum(taps => (double)taps[tap] * taps[tap]));
        int start = (loudest - lead + size) % size;
        return (rate, Array.ConvertAll<float[], float[]>(responses, taps => [.. taps[start..], .. taps[..start]]));
    }

    private static (double StepHertz, int FirstBin) Grid(SofaFile file, int count)
    {
        double[] hertz = file.Required("N", "export it again with its frequencies").Values;
        if (hertz.Length != count || count < 2)
        {
            throw file.Problem($"`N` has {hertz.Length} frequencies and the spectra have {count}; export it again.");
        }

        double step = (hertz[^1] - hertz[0]) / (count - 1);
        double firstBin = Math.Round(hertz[0] / step);
        bool isEven = step >= 0.1 && hertz.Index().All(bin => Math.Abs((bin.Item / step) - firstBin - bin.Index) < 0.01);
        return isEven && firstBin >= 0 && (firstBin <= 1 || hertz[0] <= HighestStartHertz)
            ? (step, (int)firstBin)
            : throw file.Problem($"its frequencies are not every multiple of one step, from {HighestStartHertz} Hz or lower, so they give "
                + "no impulse response; export it with even steps, or as SimpleFreeFieldHRIR.");
    }

    private static float[] Inverse(Complex[] spectrum, int firstBin, int size)
    {
        var bins = new Complex[size];
        spectrum.CopyTo(bins, firstBin);
        for (int bin = 0; bin < firstBin; bin++)
        {
            bins[bin] = Complex.FromPolarCoordinates(spectrum[0].Magnitude, spectrum[0].Phase * bin / firstBin);
        }

        for (int bin = 1; bin < size / 2; bin++)
        {
            bins[size - bin] = Complex.Conjugate(bins[bin]);
        }

        Fourier.Inverse(bins, FourierOptions.Matlab);
        return Array.ConvertAll(bins, tap => (float)tap.Real);
    }

    /// <summary>Of two ears, the one in the head's shadow hears a sound later. Null if levels and times do not differ enough.</summary>
    private static bool? IsLouderReceiverLate(float[][] responses, int receivers, double rate)
    {
        int size = responses[0].Length;
        int votes = 0;
        foreach (float[][] heard in responses.Chunk(receivers))
        {
            float[][] byLevel = [.. heard.OrderBy(taps => Samples.Energy(taps))];
            int lag = ((Samples.PeakIndex(byLevel[^1]) - Samples.PeakIndex(byLevel[0]) + size + (size / 2)) % size) - (size / 2);
            bool isClear = Samples.Energy(byLevel[^1]) > 2 * Samples.Energy(byLevel[0]) && Math.Abs(lag) > ClearLagSeconds * rate;
            votes += isClear ? Math.Sign(lag) : 0;
        }

        return 10 * Math.Abs(votes) > responses.Length / receivers ? votes > 0 : null;
    }

    /// <summary>A head's response rises at once and then rings. The taps next to the peak are the pulse, and do not count.</summary>
    private static bool RingsBeforeItsPeak(float[][] responses, int reach)
    {
        (double before, double after) = (0, 0);
        foreach (float[] taps in responses)
        {
            int peak = Samples.PeakIndex(taps);
            for (int offset = (reach / 6) + 1; offset <= reach; offset++)
            {
                before += Math.Pow(taps[(peak - offset + taps.Length) % taps.Length], 2);
                after += Math.Pow(taps[(peak + offset) % taps.Length], 2);
            }
        }

        return before > 2 * after;
    }
}
