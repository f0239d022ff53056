namespace RenderFarm.Formats.Sofa;

/// <summary>Turns cascades of second-order sections into impulse responses.</summary>
internal static class SofaSections
{
    private const int Coefficients = 6;
    private const double MaxSeconds = 0.05;

    /// <summary>A response ends where this share of its energy is left.</summary>
    private const double Residue = 1e-8;

    /// <param name="cascades">A row for each response, with b0, b1, b2, a0, a1, a2 of each section in turn.</param>
    public static (double SampleRate, float[][] Taps) ImpulseResponses(SofaFile file, SofaArray cascades)
    {
        if (cascades.Shape[1] % Coefficients != 0)
        {
            throw file.Problem($"`Data.SOS` has {cascades.Shape[1]} values for each filter, and a section has six; export it again.");
        }

        double rate = file.SampleRate();
        float[][] responses = [.. cascades.Values.Chunk(cascades.Shape[1]).Select(cascade =>
            ImpulseResponse(cascade, (int)(MaxSeconds * rate))
                ?? throw file.Problem("a filter in `Data.SOS` is unstable, or its a0 is zero; fit the sections again."))];
        int length = responses.Max(response => response.Length);
        return (rate, Array.ConvertAll<float[], float[]>(responses, taps => [.. taps, .. new float[length - taps.Length]]));
    }

    /// <returns>Null if it does not die away.</returns>
    private static float[]? ImpulseResponse(double[] cascade, int maxTaps)
    {
        var samples = new double[maxTaps];
        samples[0] = 1;
        foreach (double[] section in cascade.Chunk(Coefficients))
        {
            double[] c = Array.ConvertAll(section, coefficient => coefficient / section[3]);
            bool isStable = Math.Abs(c[5]) < 1 && Math.Abs(c[4]) < 1 + c[5];
            if (!isStable)
            {
                return null;
            }

            (double first, double second) = (0, 0);
            for (int n = 0; n < samples.Length; n++)
            {
                double input = samples[n];
                samples[n] = (c[0] * input) + first;
                first = (c[1] * input) - (c[4] * samples[n]) + second;
                second = (c[2] * input) - (c[5] * samples[n]);
            }
        }

        double spare = Residue * samples.Sum(sample => sample * sample);
        int length = samples.Length;
        while (length > 1 && spare >= samples[length - 1] * samples[length - 1])
        {
            length--;
            spare -= samples[length] * samples[length];
        }

        return Array.ConvertAll(samples[..length], sample => (float)sample);
    }
}
