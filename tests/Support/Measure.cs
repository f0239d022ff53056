using System.Numerics;
using FftFlat;

namespace RenderFarm.Tests.Support;

/// <summary>Measurements on sound, in double precision and with none of the engine's code.</summary>
internal static class Measure
{
    public static double Db(double power) => 10 * Math.Log10(Math.Max(power, 1e-40));

    public static double Energy(IEnumerable<float> samples) => samples.Sum(sample => (double)sample * sample);

    public static double ErrorDb(IEnumerable<float> actual, IEnumerable<float> expected) =>
        ErrorDb(actual, expected.Select(sample => (double)sample));

    public static double ErrorDb(IEnumerable<float> actual, IEnumerable<double> expected)
    {
        (float[] a, double[] e) = ([.. actual], [.. expected]);
        Assert.Equal(e.Length, a.Length);
        Assert.Contains(e, sample => sample != 0);
        return Db(a.Zip(e, (x, y) => (x - y) * (x - y)).Sum() / e.Sum(y => y * y));
    }

    public static void Under(double limit, double value) => Assert.InRange(value, double.NegativeInfinity, limit);

    public static void Over(double limit, double value) => Assert.InRange(value, limit, double.PositiveInfinity);

    public static float[] Noise(int count, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ => random.NextSingle() - 0.5f)];
    }

    /// <summary>The Fourier transform at one frequency.</summary>
    public static Complex Response(float[] samples, double frequency, double rate = 48000) =>
        samples.Select((x, n) => Complex.FromPolarCoordinates(x, -Math.Tau * frequency * n / rate)).Aggregate(Complex.Add);

    public static double GainDb(float[] samples, double frequency, double rate = 48000) =>
        20 * Math.Log10(Response(samples, frequency, rate).Magnitude);

    /// <summary>The mean power of the spectrum over a band, in decibels: 0 for a unit impulse.</summary>
    public static double BandDb(float[] samples, double centre, double octaves, double rate = 48000)
    {
        Complex[] bins = Spectrum(samples, 1 << 13);
        int Bin(double sign) => (int)Math.Round(centre * Math.Pow(2, sign * octaves / 2) * bins.Length / rate);
        return Db(bins[Bin(-1)..(Bin(1) + 1)].Average(bin => bin.Magnitude * bin.Magnitude));
    }

    /// <summary>A band of a signal, with no delay and the skirts of an eighth-order filter.</summary>
    public static float[] Band(float[] samples, double centre, double octaves, double rate = 48000)
    {
        Complex[] bins = Spectrum(samples, 2 * samples.Length);
        for (int k = 0; k < bins.Length; k++)
        {
            double away = Math.Log2(Math.Min(k, bins.Length - k) * rate / bins.Length / centre) / (octaves / 2);
            bins[k] /= Math.Sqrt(1 + Math.Pow(away, 16));
        }

        new FastFourierTransform(bins.Length).Inverse(bins);
        return [.. bins.Take(samples.Length).Select(bin => (float)bin.Real)];
    }

    /// <summary>Schroeder's backward integral, fitted from -5 to -35 dB.</summary>
    public static double T30(float[] response, double rate = 48000)
    {
        double total = Energy(response), left = total;
        var points = new List<(double Time, double Level)>();
        for (int n = 0; n < response.Length && Db(left / total) > -35; left -= (double)response[n] * response[n], n++)
        {
            if (Db(left / total) < -5)
            {
                points.Add((n / rate, Db(left / total)));
            }
        }

        (double time, double level) = (points.Average(p => p.Time), points.Average(p => p.Level));
        return -60 * points.Sum(p => (p.Time - time) * (p.Time - time)) / points.Sum(p => (p.Time - time) * (p.Level - level));
    }

    /// <summary>The worst 85 ms frame's energy outside a band, against the mean frame's: where a click would show.</summary>
    public static double SplatterDb(float[] samples, double low, double high)
    {
        const int Size = 4096;
        var frames = new List<(double Away, double All)>();
        for (int start = 0; start + Size <= samples.Length; start += Size / 4)
        {
            float[] frame = [.. samples.Skip(start).Take(Size).Select((x, n) => x * (float)Math.Pow(Math.Sin(Math.PI * n / Size), 6))];
            double[] power = [.. Spectrum(frame, Size).Take(Size / 2).Select(bin => bin.Magnitude * bin.Magnitude)];
            frames.Add((power.Where((_, k) => k * 48000.0 / Size < low || k * 48000.0 / Size > high).Sum(), power.Sum()));
        }

        return Db(frames.Max(frame => frame.Away) / frames.Average(frame => frame.All));
    }

    /// <summary>Microseconds by which the left ear leads, from the cross-correlation between 200 and 1500 Hz.</summary>
    public static double ItdMicroseconds(float[] left, float[] right, double rate = 48000)
    {
        (double F, Complex Cross)[] bins = [.. Enumerable.Range(4, 27).Select(k => k * 50.0)
            .Select(f => (f, Response(right, f, rate) * Complex.Conjugate(Response(left, f, rate))))];
        return Enumerable.Range(-1100, 2201)
            .MaxBy(lag => bins.Sum(bin => (bin.Cross * Complex.FromPolarCoordinates(1, Math.Tau * bin.F * lag * 1e-6)).Real));
    }

    private static Complex[] Spectrum(float[] samples, int minSize)
    {
        var bins = new Complex[BitOperations.RoundUpToPowerOf2((uint)Math.Max(samples.Length, minSize))];
        for (int n = 0; n < samples.Length; n++)
        {
            bins[n] = samples[n];
        }

        new FastFourierTransform(bins.Length).Forward(bins);
        return bins;
    }
}
