using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Hrtf;

/// <summary>Brown and Duda's model of a head: a shadow filter, the delay round a sphere, and five echoes off the pinna.</summary>
/// <param name="HeadRadius">Metres.</param>
/// <param name="Pinna">The five factors D by which elevation moves the echoes.</param>
public sealed record StructuralModel(double HeadRadius, IReadOnlyList<double> Pinna, double SpeedOfSound)
{
    /// <summary>The echoes' delays were published in samples at this rate.</summary>
    private const double PublishedRate = 44100;

    /// <summary>Room before the direct sound for the ringing of the echoes' fractional delays.</summary>
    private const int Lead = 16;

    private static readonly (double Gain, double Swing, double Offset)[] Echoes =
        [(0.5, 1, 2), (-1, 5, 4), (0.5, 5, 7), (-0.25, 5, 11), (0.25, 5, 13)];

    public static IReadOnlyList<double> UsualPinna { get; } = [1, 0.5, 0.5, 0.5, 0.5];

    /// <summary>The model every 5°, between which its delays move by a fraction of a sample.</summary>
    public HrirSet ToSet(int sampleRate)
    {
        const int Steps = 256;
        double[] kernel = [.. Enumerable.Range(0, (Lead * Steps) + 1).Select(step => Windows.KaiserSinc((double)step / Steps, 1, Lead, 6))];
        int taps = (2 * Lead) + (int)(0.002 * sampleRate);

        HrirPair At(Vec3 direction)
        {
            var pinna = new double[taps];
            pinna[Lead] = 1;
            foreach (((double gain, double swing, double offset), double d) in Echoes.Zip(Pinna))
            {
                double published = (swing * double.CosPi(direction.Azimuth / 360) * double.SinPi(d * (90 - direction.Elevation) / 180))
                    + offset;
                double delay = Lead + (published * sampleRate / PublishedRate);
                for (int n = Math.Max((int)Math.Ceiling(delay) - Lead, 0); n < delay + Lead; n++)
                {
                    pinna[n] += gain * kernel[(int)Math.Round(Math.Abs(n - delay) * Steps)];
                }
            }

            return new HrirPair(direction, Ear(pinna, direction.Y, sampleRate), Ear(pinna, -direction.Y, sampleRate));
        }

        return new HrirSet(sampleRate, [.. Sphere.Rings(5).Select(At)]);
    }

    /// <param name="sine">Of the lateral angle, positive toward this ear.</param>
    private Hrir Ear(double[] pinna, double sine, int sampleRate)
    {
        // The floor leaves the far ear some treble.
        double alpha = Math.Max(1 + sine, 0.1), beta = 2 * SpeedOfSound / HeadRadius / sampleRate;
        var taps = new float[pinna.Length];
        double input = 0, output = 0;
        for (int n = 0; n < taps.Length; n++)
        {
            output = ((((2 * alpha) + beta) * pinna[n]) + ((beta - (2 * alpha)) * input) - ((beta - 2) * output)) / (2 + beta);
            (taps[n], input) = ((float)output, pinna[n]);
        }

        return new Hrir(taps, HeadRadius / SpeedOfSound * sampleRate * (sine > 0 ? -sine : Math.Asin(Math.Min(-sine, 1))));
    }
}
