using System.Runtime.InteropServices;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Formats.Heads;
using RenderFarm.Reports.Answers;
using RenderFarm.Studio.Listening.Plans;
using RenderFarm.Studio.Listening.Stimuli;

namespace RenderFarm.Studio.Tests.Listening;

public sealed class StimulusTests
{
    [Fact]
    public void A_sound_on_the_left_has_the_set_s_time_and_level_differences()
    {
        float[][] ears = Ears(ToySets.Localization(ToySets.Inputs(), new Direction(90, 0)), trial: 0, "sound");

        Assert.Equal(500, Measure.ItdMicroseconds(ears[0], ears[1]), tolerance: 10);
        Assert.Equal(12, Measure.Db(Measure.Energy(ears[0]) / Measure.Energy(ears[1])), tolerance: 0.1);
    }

    [Fact]
    public void Sets_are_equally_loud_and_equally_long()
    {
        TestInputs inputs = ToySets.Inputs() with { Sets = [new("toy", ToySets.Impulses(0.01f)), new("kemar", HrirSets.Kemar)] };
        TestPlan plan = ToySets.Localization(inputs, new Direction(30, 0));
        (float[][] toy, float[][] kemar) = (Ears(plan, 0, "sound"), Ears(plan, 1, "sound"));

        Assert.Equal(toy[0].Length, kemar[0].Length);
        Assert.Equal(LoudnessDb(toy), LoudnessDb(kemar), tolerance: 0.01);
    }

    [Fact]
    public void The_headphones_response_is_undone_for_each_ear()
    {
        var brightOnTheLeft = new Headphones(new BandCurve([(2000, 0), (4000, 6), (20000, 6)]), BandCurve.Flat(0));
        TestInputs inputs = ToySets.Inputs() with { Headphones = new("bright", brightOnTheLeft) };
        float[][] ears = Ears(ToySets.Localization(inputs, new Direction(0, 0)), 0, "sound");

        Assert.Equal(0, Measure.BandDb(ears[0], 500, 1) - Measure.BandDb(ears[1], 500, 1), tolerance: 0.3);
        Assert.Equal(-6, Measure.BandDb(ears[0], 8000, 1) - Measure.BandDb(ears[1], 8000, 1), tolerance: 0.3);
    }

    [Fact]
    public void A_click_is_turned_down_rather_than_clipped()
    {
        var click = new float[48000];
        click[100] = 1;
        TestPlan plan = ToySets.Localization(ToySets.Inputs() with { Sound = new("click", click) }, new Direction(90, 0));

        Assert.InRange(Ears(plan, 0, "sound")[0].Max(Math.Abs), 0.5, 0.9);
    }

    [Fact]
    public void A_channel_check_is_in_its_ear_alone()
    {
        TestPlan plan = ToySets.Localization(ToySets.Inputs(), new Direction(0, 0));
        float[][] ears = Decode(plan.Renderer.Wav(plan.ChannelChecks["right"]));

        Measure.Over(70, Measure.Db(Measure.Energy(ears[1]) / Measure.Energy(ears[0])));
    }

    /// <summary>The tested direction is straight ahead, and its measurement, which the set holds twice, is that of the far left.</summary>
    [Theory]
    [InlineData(HrirInterpolation.Vbap, null)]
    [InlineData(HrirInterpolation.Vbap, 40)]
    [InlineData(HrirInterpolation.Nearest, null)]
    public void The_interpolated_response_is_made_without_the_measured_one(HrirInterpolation interpolation, int? keptCount)
    {
        HrirSet toy = ToySets.Impulses();
        HrirPair odd = toy.Pairs.MaxBy(pair => pair.Direction.Y)! with { Direction = Vec3.Forward };
        HrirSet set = toy.With([odd, odd with { Direction = Vec3.Toward(0.1, 0) }, .. toy.Pairs.Where(pair => pair.Direction.X < 0.999)]);
        TestInputs inputs = ToySets.Inputs() with { Sets = [new("odd", set)], Interpolation = interpolation };
        TestPlan plan = new AbxDesign(1, keptCount, false, [new(0, 0)]).Plan(inputs, Assert.Fail, Wait.Cancel);
        (float[][] measured, float[][] interpolated) = MeasuredAndInterpolated(plan, 0);

        Assert.Equal(500, Measure.ItdMicroseconds(measured[0], measured[1]), tolerance: 10);
        Assert.InRange(Measure.ItdMicroseconds(interpolated[0], interpolated[1]), -260, 260);
        Assert.InRange(((AbxTrial)plan.Trials[0]).NearestKeptDegrees, 29, 45);
    }

    [Fact]
    public void Neither_level_nor_latency_tells_the_two_apart()
    {
        // Straight ahead, the measurement is that of every other direction, but 20 dB louder and 30 samples later.
        HrirSet set = Diotic(direction => direction.X > 0.999 ? Echoed(onset: 70, 10, 5) : Echoed(onset: 40, 1, 0.5f));
        TestPlan plan = ToySets.Abx(ToySets.Inputs() with { Sets = [new("late", set)] }, 1, new Direction(0, 0));
        (float[][] measured, float[][] interpolated) = MeasuredAndInterpolated(plan, 0);

        Measure.Under(-60, Measure.ErrorDb(interpolated[0], measured[0]));
    }

    [Fact]
    public void Both_go_through_one_diffuse_field_equaliser()
    {
        // The response from behind colours the whole set's diffuse field, and is taken out of the part that is kept.
        HrirSet set = Diotic(direction => direction.X < -0.999 ? Echoed(onset: 40, 10, -9) : Echoed(onset: 40, 1, 0.5f));
        TestInputs inputs = ToySets.Inputs() with { Sets = [new("coloured", set)], Equalization = Equalization.Diffuse };
        TestPlan plan = ToySets.Abx(inputs, 2, new(0, 0), new(180, 0));
        int ahead = plan.Trials.Single(trial => trial.Presented.AzimuthDegrees == 0).Presented.Trial - 1;
        (float[][] measured, float[][] interpolated) = MeasuredAndInterpolated(plan, ahead);

        Measure.Under(-45, Measure.ErrorDb(interpolated[0], measured[0]));
    }

    [Fact]
    public void With_a_real_head_the_two_differ_but_not_in_loudness_length_or_header()
    {
        TestPlan plan = ToySets.Abx(ToySets.Inputs() with { Sets = [new("kemar", HrirSets.Kemar)] }, trialsPerSet: 3);
        foreach (AbxTrial trial in plan.Trials.Cast<AbxTrial>())
        {
            (float[][] measured, float[][] interpolated) = MeasuredAndInterpolated(plan, trial.Presented.Trial - 1);
            byte[][] files = [.. trial.Sounds.Values.Select(plan.Renderer.Wav)];

            Assert.Equal(LoudnessDb(measured), LoudnessDb(interpolated), tolerance: 0.01);
            Assert.InRange(Measure.ErrorDb(interpolated.SelectMany(ear => ear), measured.SelectMany(ear => ear)), -45, -3);
            Assert.Single(files.DistinctBy(file => (file.Length, Convert.ToHexString(file, 0, DataOffset(file)))));
            Assert.Equal(3, files.DistinctBy(Convert.ToHexString).Count());
        }
    }

    private static HrirSet Diotic(Func<Vec3, Hrir> responseAt) =>
        new(48000, [.. Sphere.Rings(30).Select(direction => new HrirPair(direction, responseAt(direction), responseAt(direction)))]);

    private static Hrir Echoed(int onset, float direct, float echo)
    {
        var taps = new float[256];
        (taps[onset], taps[onset + 3]) = (direct, echo);
        return new Hrir(taps);
    }

    private static (float[][] Measured, float[][] Interpolated) MeasuredAndInterpolated(TestPlan plan, int trial) =>
        ((AbxTrial)plan.Trials[trial]).Measured == AbxChoice.A
            ? (Ears(plan, trial, "a"), Ears(plan, trial, "b"))
            : (Ears(plan, trial, "b"), Ears(plan, trial, "a"));

    private static float[][] Ears(TestPlan plan, int trial, string sound) => Decode(plan.Renderer.Wav(plan.Trials[trial].Sounds[sound]));

    private static int DataOffset(byte[] wav) => wav.AsSpan().IndexOf("data"u8) + 8;

    private static float[][] Decode(byte[] wav)
    {
        float[][] frames = [.. MemoryMarshal.Cast<byte, float>(wav.AsSpan(DataOffset(wav))).ToArray().Chunk(2)];
        return [Array.ConvertAll(frames, frame => frame[0]), Array.ConvertAll(frames, frame => frame[1])];
    }

    /// <summary>With the coefficients that ITU-R BS.1770 gives for <see cref="SourceSound.SampleRate"/>.</summary>
    private static double LoudnessDb(float[][] ears) => Measure.Db(ears.Sum(ear =>
    {
        double[] samples = Array.ConvertAll(ear, sample => (double)sample);
        samples = Biquad(samples, [1.53512485958697, -2.69169618940638, 1.19839281085285], [-1.69065929318241, 0.73248077421585]);
        samples = Biquad(samples, [1, -2, 1], [-1.99004745483398, 0.99007225036621]);
        return samples.Average(sample => sample * sample);
    }));

    private static double[] Biquad(double[] input, double[] b, double[] a)
    {
        double[] x = [0, 0, .. input];
        var y = new double[x.Length];
        for (int n = 2; n < x.Length; n++)
        {
            y[n] = (b[0] * x[n]) + (b[1] * x[n - 1]) + (b[2] * x[n - 2]) - (a[0] * y[n - 1]) - (a[1] * y[n - 2]);
        }

        return y[2..];
    }
}
