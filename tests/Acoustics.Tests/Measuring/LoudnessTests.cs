using RenderFarm.Acoustics.Arrays;
using RenderFarm.Acoustics.Measuring;

namespace RenderFarm.Acoustics.Tests.Measuring;

public class LoudnessTests
{
    /// <summary>ITU-R BS.1770: a full-scale 997 Hz sine in one front channel reads -3.01.</summary>
    [Theory]
    [InlineData(48000, 0.01)]
    [InlineData(44100, 0.01)]
    [InlineData(192000, 0.03)]
    [InlineData(11025, 0.15)]
    [InlineData(8000, 0.25)]
    public void The_standard_s_own_tone_reads_as_it_says(int rate, double tolerance)
    {
        var meter = new LoudnessMeter(rate, [1]);
        meter.Add([.. Enumerable.Range(0, 5 * rate).Select(n => (float)Math.Sin(Math.Tau * 997 * n / rate))]);

        Assert.Equal(-3.01, meter.Loudness(), tolerance);
    }

    /// <summary>Cases 1 to 5 of EBU Tech 3341: a stereo 1 kHz sine, as pairs of dBFS and seconds.</summary>
    [Theory]
    [InlineData(-23, new[] { -23, 20.0 })]
    [InlineData(-33, new[] { -33, 20.0 })]
    [InlineData(-23, new[] { -36, 10.0, -23, 60, -36, 10 })]
    [InlineData(-23, new[] { -72, 10.0, -36, 10, -23, 60, -36, 10, -72, 10 })]
    [InlineData(-23, new[] { -26, 20, -20, 20.1, -26, 20 })]
    public void The_gates_pass_the_published_cases(double expected, double[] stretches)
    {
        var meter = new LoudnessMeter(48000, [1, 1]);
        foreach (double[] stretch in stretches.Chunk(2))
        {
            meter.Add(Tone([stretch[0], stretch[0]], stretch[1]));
        }

        Assert.Equal(expected, meter.Loudness(), 0.1);
    }

    /// <summary>Case 6, with a loud LFE beside it.</summary>
    [Fact]
    public void Surround_channels_weigh_more_and_the_LFE_nothing()
    {
        var meter = new LoudnessMeter(48000, SpeakerLayout.BuiltIn["5.1"].LoudnessWeights());
        meter.Add(Tone([-28, -28, -24, 0, -30, -30], 20));

        Assert.Equal(-23, meter.Loudness(), 0.1);
        Assert.Equal([1, 1, 1, 0, 1, 1, 1.41, 1.41, 1, 1, 1, 1], SpeakerLayout.BuiltIn["7.1.4"].LoudnessWeights());
    }

    [Theory]
    [InlineData(-120, -23)]
    [InlineData(0, -66)]
    public void The_gain_that_it_finds_meets_the_loudness_though_the_absolute_gate_moves(double level, double wanted)
    {
        LoudnessMeter Measured(double gain)
        {
            var meter = new LoudnessMeter(48000, [1]);
            meter.Add([.. Tone([level + gain], 3), .. Tone([level + gain - 8], 3)]);
            return meter;
        }

        Assert.Equal(wanted, Measured(Measured(0).GainFor(wanted)).Loudness(), 0.02);
    }

    private static float[] Tone(double[] decibels, double seconds)
    {
        float[] period =
            [.. Enumerable.Range(0, 48).SelectMany(n => decibels.Select(db => (float)(double.Exp10(db / 20) * double.SinPi(n / 24.0))))];
        return [.. Enumerable.Repeat(period, (int)Math.Round(1000 * seconds)).SelectMany(samples => samples)];
    }
}
