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

    private static float[] Read(double frequency, Cubic position, Cubic gain)
    {
        var reader = new DelayReader<Lanes128>(Hop);
        var output = new AlignedBuffer(Hop);
        (long first, int count) = DelayReader<Lanes128>.Stretch(position.C0, position.End);
        TestSignals.Sine(Hear.Rate, Signal.Endless, frequency).Read(first, reader.Input(count));
        reader.Load(first);
        reader.Read(position, gain, output.Row(0, Hop), 0, Hop);
        GC.KeepAlive(reader);
        return output.Span.ToArray();
    }
}
