using CsCheck;
using RenderFarm.Acoustics.Signals;

namespace RenderFarm.Acoustics.Tests.Signals;

public class SignalTests
{
    [Fact]
    public void A_sample_is_the_same_whatever_stretch_it_is_read_in()
    {
        Signal recording = new SampledSignal(Measure.Noise(9001, 3), 44100);
        Signal[] signals =
        [
            TestSignals.Noise(48000, 30000, 5), TestSignals.Pink(48000, 30000, 5), TestSignals.Sweep(48000, 30000, 20, 20000),
            TestSignals.Clicks(48000, 30000, 700), ResampledSignal.At(48000, recording),
            ResampledSignal.At(16000, new LoopedSignal(recording)),
        ];
        foreach (Signal signal in signals)
        {
            float[] whole = Read(signal, -1000, 33000);
            Assert.Contains(whole, sample => sample != 0);
            Gen.Select(Gen.Int[0, 33000], Gen.Int[0, 33000]).Holds(20, ends =>
            {
                (int start, int end) = (Math.Min(ends.Item1, ends.Item2), Math.Max(ends.Item1, ends.Item2));
                Assert.Equal(whole[start..end], Read(signal, start - 1000, end - start));
            });
        }
    }

    [Fact]
    public void Between_any_rates_a_tone_up_to_43_percent_of_the_lower_keeps_its_level_and_time() =>
        Gen.Select(Gen.Int[8000, 192000], Gen.Int[8000, 192000], Property.Between(0.001, 0.43)).Holds(40, tone =>
            Resampling_keeps_a_tone_in_level_and_in_time(tone.Item1, tone.Item2, tone.Item3 * Math.Min(tone.Item1, tone.Item2)));

    [Theory]
    [InlineData(44100, 48000, 19000)]
    [InlineData(8000, 48000, 3500)]
    [InlineData(96000, 48000, 21000)]
    [InlineData(44101, 16000, 440)]
    public void Resampling_keeps_a_tone_in_level_and_in_time(int from, int to, double frequency)
    {
        const long Start = 3_000_000_000;
        float[] resampled = Read(ResampledSignal.At(to, TestSignals.Sine(from, Signal.Endless, frequency)), Start, 5000);

        Measure.Under(
            -90, Measure.ErrorDb(resampled, Enumerable.Range(0, 5000).Select(n => 0.5 * double.SinPi(2 * frequency * (Start + n) / to))));
    }

    [Fact]
    public void Resampling_down_removes_what_the_lower_rate_cannot_hold()
    {
        float[] resampled = Read(ResampledSignal.At(48000, TestSignals.Sine(96000, Signal.Endless, 24200)), 1000, 5000);

        Measure.Under(-100, Measure.Db(Measure.Energy(resampled) / 5000));
    }

    [Fact]
    public void Noise_is_white_or_pink_at_minus_20_dB_and_seeds_are_independent()
    {
        const int Count = 1 << 19;
        float[] white = Read(TestSignals.Noise(48000, Count, 0), 0, Count), pink = Read(TestSignals.Pink(48000, Count, 0), 0, Count);
        float[] other = Read(TestSignals.Noise(48000, Count, 1), 0, Count);

        Assert.Equal(-20, Measure.Db(Measure.Energy(white) / Count), 0.05);
        Assert.Equal(-20, Measure.Db(Measure.Energy(pink) / Count), 0.3);
        Assert.Equal(0, Measure.BandDb(white, 100, 1) - Measure.BandDb(white, 12800, 1), 0.6);
        Assert.Equal(7 * 3.01, Measure.BandDb(pink, 100, 1) - Measure.BandDb(pink, 12800, 1), 0.6);
        Assert.Equal(0, white.Zip(other, (a, b) => (double)a * b).Sum() / Measure.Energy(white), 0.01);
    }

    [Fact]
    public void A_sweep_spends_equal_time_in_each_octave()
    {
        float[] sweep = Read(TestSignals.Sweep(48000, 4 * 48000, 500, 8000), 0, 4 * 48000);
        double CyclesIn(float[] x) => x.Zip(x.Skip(1)).Count(pair => pair.First < 0 && pair.Second >= 0);

        for (int octave = 0; octave < 4; octave++)
        {
            Assert.Equal(500 * Math.Pow(2, octave) / Math.Log(2), CyclesIn(sweep.Seconds(octave, octave + 1)), 1.5);
        }
    }

    [Fact]
    public void Clicks_keep_time_when_their_period_is_not_whole_samples()
    {
        float[] clicks = Read(TestSignals.Clicks(48000, 48000, 7), 0, 50000);

        Assert.Equal([0, 6857, 13714, 20571, 27429, 34286, 41143], clicks.Index().Where(x => x.Item == 1).Select(x => x.Index));
    }

    private static float[] Read(Signal signal, long start, int count)
    {
        float[] samples = [.. Enumerable.Repeat(float.NaN, count)];
        signal.Read(start, samples);
        return samples;
    }
}
