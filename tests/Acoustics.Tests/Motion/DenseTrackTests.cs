using CsCheck;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Motion;

namespace RenderFarm.Acoustics.Tests.Motion;

/// <summary>Tracks as trackers record them: many rows a second, with noise or rounding.</summary>
public class DenseTrackTests
{
    private static readonly Gen<double> RowRates = Property.LogBetween(20, 1000);

    [Fact]
    public void A_corner_takes_about_a_fifth_of_a_second_at_any_row_rate() =>
        Gen.Select(RowRates, Property.Between(1, 20), Property.Between(0.8, 1.2)).Holds(40, drawn =>
        {
            (double rate, double speed, double corner) = drawn;
            KeyframeTrajectory walk = Tracked(rate, 2, t => new Vec3(Math.Min(t, corner), Math.Max(t - corner, 0), 0) * speed);

            Assert.InRange(Yaws(walk, 2).Count(yaw => yaw is > 1 and < 89), 150, 350);
        });

    [Fact]
    public void Rounding_to_centimetres_turns_the_head_by_under_5_degrees() =>
        Gen.Select(RowRates, Property.LogBetween(0.15, 3), Property.Between(-170, 170)).Holds(60, drawn =>
        {
            (double rate, double speed, double heading) = drawn;
            Vec3 velocity = Vec3.Toward(heading, 0) * speed;
            KeyframeTrajectory walk = Tracked(rate, 3, t => new Vec3(Math.Round(velocity.X * t, 2), Math.Round(velocity.Y * t, 2), 0));

            Measure.Under(5, Yaws(walk, 3).Max(yaw => Math.Abs(yaw - heading)));
        });

    [Fact]
    public void Standing_still_with_a_millimetre_of_noise_keeps_the_heading() => RowRates.Holds(20, rate =>
    {
        var random = new Random(1);
        KeyframeTrajectory walk = Tracked(rate, 9, t => new Vec3(0, Math.Clamp(t - 3, 0, 1), 0) + Jitter(random, 0.001));

        Measure.Under(8, Yaws(walk, 9).Max(yaw => Math.Abs(yaw - 90)));
    });

    [Fact]
    public void A_crawl_has_its_heading_too() =>
        Assert.All(Yaws(Tracked(100, 20, t => new Vec3(0, -0.005 * t, 0)), 20), yaw => Assert.Equal(-90, yaw, 1e-6));

    /// <summary>A displacement of x along the path shifts a tone's phase by kx, which adds the power (kx)² to it.</summary>
    [Theory]
    [InlineData(100)]
    [InlineData(240)]
    [InlineData(1000)]
    public void A_trackers_noise_adds_no_more_to_a_tone_than_that_motion_would(int rate)
    {
        const double Metres = 0.0002;
        var random = new Random(rate);
        string rows = string.Join('\n', Enumerable.Range(0, 3 * rate)
            .Select(_ => new Vec3(2, 0, 1.6) + Jitter(random, Metres)).Select((p, row) => $"{(double)row / rate},{p.X},{p.Y},{p.Z}"));
        float[] Heard(string place) => Hear.Mono(
            $"{Hear.Bare}duration: 2.5\nsources: [{{signal: {{type: sine, frequency: 2000}}, {place}}}]",
            new MemoryFiles().With("t.csv", rows)).Seconds(0.1, 2.4);

        double added = Measure.ErrorDb(Heard("trajectory: {file: t.csv}"), Heard("position: [2, 0, 1.6]"));

        Measure.Under(Measure.Db(Math.Pow(Math.Tau * 2000 / Hear.C * Metres, 2)) + 1.5, added);
    }

    /// <summary>Uniform on each axis, with the given standard deviation.</summary>
    private static Vec3 Jitter(Random random, double metres) =>
        new Vec3(random.NextDouble() - 0.5, random.NextDouble() - 0.5, random.NextDouble() - 0.5) * (metres * Math.Sqrt(12));

    private static KeyframeTrajectory Tracked(double rate, double seconds, Func<double, Vec3> path) => new(
        [.. Enumerable.Range(0, (int)(seconds * rate) + 1).Select(row => (row / rate, path(row / rate)))], KeyframeInterpolation.Spline);

    /// <summary>One for each millisecond.</summary>
    private static IEnumerable<double> Yaws(Trajectory path, double seconds) =>
        Enumerable.Range(0, (int)(1000 * seconds)).Select(ms => path.HeadingAt(ms / 1000.0).Axes.X.Azimuth);
}
