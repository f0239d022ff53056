using System.Numerics;
using CsCheck;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Signals;

namespace RenderFarm.Acoustics.Tests.Rendering;

public unsafe class DelayReaderTests
{
    private const int Hop = 704;

    [Theory]
    [InlineData(1000, 1.004, -95)]
    [InlineData(16000, 0.996, -75)]
    [InlineData(21000, 1.004, -55)]
    [InlineData(8000, 0.3, -90)]
    [InlineData(8000, 1.14, -90)]
    [InlineData(8000, 1.16, -90)]
    [InlineData(2000, 7.3, -85)]
    public void A_sine_read_at_a_speed_is_the_sine_at_those_positions(double frequency, double speed, double maxErrorDb)
    {
        // An hour in, where single precision could no longer tell one sample from the next.
        var position = new Cubic(172_800_000.37, speed * Hop, 0.4, -0.3);
        var gain = new Cubic(1, -0.5, 0.2, 0.1);
        IEnumerable<double> expected = Enumerable.Range(0, Hop).Select(n => (double)n / Hop)
            .Select(u => gain.At(u) * 0.5 * double.SinPi(2 * frequency * position.At(u) / Hear.Rate));

        Measure.Under(maxErrorDb, Measure.ErrorDb(Read(frequency, position, gain), expected));
    }

    [Theory]
    [InlineData(1.0 / 3, -75)]
    [InlineData(0.44, -55)]
    public void At_any_fraction_and_drift_the_error_is_bounded(double maxShareOfRate, double maxErrorDb) =>
        Gen.Select(Property.Between(0.001, maxShareOfRate), Property.Between(0, 1), Property.Between(-0.1, 0.1)).Holds(400, read =>
        {
            // The drift is cubed so that many reads hardly move, and hold one fraction's error throughout.
            (double share, double fraction, double drift) = read;
            var position = new Cubic(5000 + fraction, (1 + (100 * drift * drift * drift)) * Hop, 0, 0);
            IEnumerable<double> expected =
                Enumerable.Range(0, Hop).Select(n => 0.5 * double.SinPi(2 * share * position.At((double)n / Hop)));

            Measure.Under(maxErrorDb, Measure.ErrorDb(Read(share * Hear.Rate, position, new Cubic(1, 0, 0, 0)), expected));
        });

    /// <summary>The bends lie on both sides of those under which the read takes a parabola and the gain a line.</summary>
    [Fact]
    public void Slight_bends_of_the_drift_and_the_gain_are_followed_closely() =>
        Gen.Select(Property.LogBetween(1e-5, 1e-1), Property.LogBetween(1e-6, 1e-2), Property.Between(-3, 3)).Holds(300, read =>
        {
            (double bend, double gainBend, double drift) = read;
            (Cubic position, Cubic gain) = (new Cubic(5000.3, Hop + drift, 0.02, bend), new Cubic(1, 0.01, gainBend, gainBend));
            IEnumerable<double> expected = Enumerable.Range(0, Hop).Select(n => (double)n / Hop)
                .Select(u => gain.At(u) * 0.5 * double.SinPi(2 * 6000 * position.At(u) / Hear.Rate));

            Measure.Under(-88, Measure.ErrorDb(Read(6000, position, gain), expected));
        });

    /// <summary>The drifts and the bends lie on both sides of those up to which a read keeps its whole-sample offset for a run.</summary>
    [Fact]
    public void A_drift_that_bends_across_whole_samples_is_followed_alike_at_every_width() =>
        Gen.Select(Property.Between(0, 1), Property.Between(-3, 3), Property.Between(-0.12, 0.12), Property.Between(-0.04, 0.04))
            .Holds(600, read =>
            {
                (double fraction, double drift, double square, double cube) = read;
                var position = new Cubic(5000 + fraction, Hop + (drift * drift * drift) - square - cube, square, cube);
                (Cubic gain, Cubic emphasis) = (new Cubic(1, 0, 0, 0), new Cubic(0, 0.05, -0.05, 0));
                IEnumerable<double> expected =
                    Enumerable.Range(0, Hop).Select(n => 0.5 * double.SinPi(2 * position.At((double)n / Hop) / 3));

                Measure.Under(-75, Measure.ErrorDb(Read(Hear.Rate / 3.0, position, gain), expected));
                float[] narrowest = Read<Lanes128>(7000, position, gain, emphasis);
                Assert.Equal(narrowest, Read<Lanes256>(7000, position, gain, emphasis));
                Assert.Equal(narrowest, Read<Lanes512>(7000, position, gain, emphasis));
            });

    /// <summary>The mean of two delays that are a step apart is duller than either, and the emphasis is there to make up for that.</summary>
    [Fact]
    public void The_emphasis_undoes_the_loss_of_a_fade_between_two_delays() =>
        Gen.Select(Gen.OneOf(16000, 48000, 96000, 192000), Property.Between(2e-6, 8e-6), Property.Between(0.5, 1), Property.Between(-9, 9))
            .Holds(300, read =>
            {
                (int rate, double stepSeconds, double height, double drift) = read;
                (double step, double share) = (stepSeconds * rate, height * Math.Min(12_000.0 / rate, 0.25));
                var position = new Cubic(5000.3, Hop + drift, 0, 0);
                var emphasis = new Cubic(0, step * step / 2, -step * step / 2, 0);
                double radians = Math.Tau * share * step * position.C1 / Hop;
                double Kept(double u) => (1 - u + Complex.FromPolarCoordinates(u, radians)).Magnitude;
                double[] plain = [.. Enumerable.Range(0, Hop).Select(n => 0.5 * double.SinPi(2 * share * position.At((double)n / Hop)))];
                float[] heard = Read<Lanes128>(share * Hear.Rate, position, new Cubic(1, 0, 0, 0), emphasis);

                // Without the emphasis, the error is up to -30 dB.
                Measure.Under(-55, Measure.ErrorDb(heard.Select((x, n) => (float)(x * Kept((double)n / Hop))), plain));
            });

    [Fact]
    public void At_any_speed_what_stays_in_the_band_is_kept() =>
        Gen.Select(Property.LogBetween(1.1, 20), Property.Between(0.02, 0.3)).Holds(200, read =>
        {
            (double speed, double heardShare) = read;
            var position = new Cubic(50_000.2, speed * Hop, 0, 0);
            IEnumerable<double> expected =
                Enumerable.Range(0, Hop).Select(n => 0.5 * double.SinPi(2 * heardShare / speed * position.At((double)n / Hop)));

            Measure.Under(-70, Measure.ErrorDb(Read(heardShare / speed * Hear.Rate, position, new Cubic(1, 0, 0, 0)), expected));
        });

    /// <summary>The tone would fold back to under 70% of Nyquist.</summary>
    [Fact]
    public void What_Doppler_lifts_well_past_Nyquist_is_removed_and_not_folded_back() =>
        Gen.Select(Property.LogBetween(1.35, 20), Property.Between(0, 1)).Holds(200, read =>
        {
            double share = double.Lerp(0.65 / read.Item1, 0.49, read.Item2);
            float[] heard = Read(share * Hear.Rate, new Cubic(50_000.2, read.Item1 * Hop, 0, 0), new Cubic(1, 0, 0, 0));

            Measure.Under(-90, Measure.Db(Measure.Energy(heard) / Hop));
        });

    private static float[] Read(double frequency, Cubic position, Cubic gain) => Read<Lanes128>(frequency, position, gain, default);

    private static float[] Read<T>(double frequency, Cubic position, Cubic gain, Cubic emphasis)
        where T : unmanaged, ILanes<T>
    {
        var reader = new DelayReader<T>(Hop);
        var output = new AlignedBuffer(Hop + FarrowInterpolator<T>.Overrun);
        (long first, int count) = DelayReader<T>.Stretch(position.C0, position.End);
        TestSignals.Sine(Hear.Rate, Signal.Endless, frequency).Read(first, reader.Input(count));
        reader.Load(first);
        reader.Read(position, gain, emphasis, output.At(0, output.Length), 0, Hop);
        GC.KeepAlive(reader);
        return output.Span[..Hop].ToArray();
    }
}
