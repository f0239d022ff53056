using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Radiation;

namespace RenderFarm.Acoustics.Tests.Radiation;

public class DirectivityTests
{
    private static readonly Vec3[] Microphones = [.. Sphere.Lattice(300)];

    [Theory]
    [InlineData("subcardioid", 0.75)]
    [InlineData("cardioid", 0.5)]
    [InlineData("hypercardioid", 0.25)]
    [InlineData("figure8", 0)]
    public void A_reflection_leaves_at_the_mirrored_angle_and_a_rear_lobe_is_inverted(string pattern, double k)
    {
        float[] heard = Hear.Mono(Hear.Bare + $$"""
            room: {shoebox: [20, 20, 20], materials: {default: 1, wall3: 0}, reflectionOrder: 1, reverb: {type: none} }
            listener: {position: [3, 18, 10]}
            sources: [{signal: impulse, position: [3, 10, 10], directivity: {{pattern}}, orientation: {yaw: 20} }]
            """);
        double Expected(Vec3 leaving) => (k + ((1 - k) * leaving.Unit().Dot(Vec3.Toward(20, 0)))) / leaving.Length;

        Assert.Equal(Expected(new(0, 8, 0)), heard.Seconds(0, 0.026).Sum(), 1e-5);

        // The notch at 0 Hz has begun to take from the reflection.
        Assert.Equal(Expected(new(-6, 8, 0)), heard.Seconds(0.026, 0.04).Sum(), 1e-4);
    }

    [Fact]
    public void The_orientation_is_that_at_the_moment_of_emission()
    {
        // By the time the click arrives, the source has turned its back.
        float[] heard = Hear.Mono(Hear.Bare + """
            listener: {position: [343.2, 0, 0]}
            sources:
              - signal: impulse
                start: 0.1
                directivity: cardioid
                trajectory:
                  keyframes:
                    - {time: 0.3, position: [0, 0, 0], orientation: {yaw: 0}}
                    - {time: 0.6, position: [0, 0, 0], orientation: {yaw: 180}}
            """);

        Assert.Equal(1, heard.Sum() * 343.2, 1e-3);
    }

    [Fact]
    public void A_voice_is_flat_ahead_and_duller_behind()
    {
        Assert.All(new[] { 125, 1000, 8000 }, f => Assert.Equal(0, GainDb("voice", 0, f), 0.02));
        Assert.Equal([-2, -8, -23], new[] { 125, 1000, 8000 }.Select(f => GainDb("voice", 180, f)), (a, b) => Math.Abs(a - b) < 1);
        Assert.Equal(-18.0 / 3, GainDb("voice", 90, 4000), 0.6);
    }

    [Theory]
    [InlineData("cardioid", 1.0 / 3)]
    [InlineData("hypercardioid", 1.0 / 4)]
    [InlineData("balloon.sofa", 1.0 / 3)]
    public void The_tail_follows_the_radiated_power(string pattern, double power)
    {
        double Tail(string directivity) => Measure.BandDb(Hear.Mono(Hear.Bare + $$"""
            room: {shoebox: [9, 7, 4], reflectionOrder: 0}
            sources: [{signal: impulse, position: [3, 3, 2], directivity: {{directivity}}}]
            """, Files()).Seconds(0.1, 0.5), 6000, 1);

        Assert.Equal(Measure.Db(power), Tail(pattern) - Tail("omni"), 0.15);
    }

    [Theory]
    [InlineData("balloon.sofa")]
    [InlineData("responses.sofa")]
    [InlineData("harmonics.sofa")]
    public void A_measured_cardioid_in_any_form_is_a_cardioid(string file) => Assert.All(new[] { 0, 50, 90, -120 }, angle =>
        Assert.Equal(20 * Math.Log10(0.5 + (0.5 * double.CosPi(angle / 180.0))), GainDb(file, angle, 6000), 0.3));

    [Fact]
    public void A_measured_pattern_keeps_its_change_with_frequency() => Assert.Equal(0, GainDb("balloon.sofa", 120, 150), 1.0);

    private static double GainDb(string pattern, double yaw, double frequency) => Measure.GainDb(Hear.Mono(Hear.Bare + $$"""
        listener: {position: [1, 0, 0]}
        sources: [{signal: impulse, position: [0, 0, 0], directivity: {{pattern}}, orientation: {yaw: {{yaw}}} }]
        """, Files()), frequency);

    /// <summary>The balloon is omnidirectional below 1 kHz; each file has a scale of its own.</summary>
    private static MemoryFiles Files()
    {
        double[] bands = [.. Directivity.ThirdOctaves];
        ulong count = (ulong)Microphones.Length, bins = (ulong)bands.Length;
        return new MemoryFiles()
            .With("balloon.sofa", new SofaBuilder("FreeFieldDirectivityTF")
                .With("N", bands, [bins])
                .With("Data.Real", Microphones.SelectMany(m => bands.Select(f => f < 1000 ? 7 : 3 * (1 + m.X))), [1, count, bins])
                .With("Data.Imag", Microphones.SelectMany(m => bands.Select(f => f < 1000 ? 0 : 4 * (1 + m.X))), [1, count, bins])
                .With("ReceiverPosition", Microphones.SelectMany(m => new[] { m.Azimuth, m.Elevation, 2 }), [count, 3], "spherical")
                .ToBytes())
            .With("responses.sofa", new SofaBuilder("GeneralFIR")
                .With("Data.SamplingRate", [48000], [1])
                .With("Data.IR", Microphones.SelectMany(m => Enumerable.Range(0, 64).Select(n => n == 9 ? 1 + m.X : 0)), [1, count, 64])
                .With("ReceiverPosition", Microphones.SelectMany(m => new[] { m.X, m.Y, m.Z }), [count, 3, 1], "cartesian").ToBytes())
            .With("harmonics.sofa", new SofaBuilder("GeneralTF-E")
                .With("N", bands, [bins])
                .With("Data.Real", bands.SelectMany(_ => new[] { 1, 0, 0, 1 / Math.Sqrt(3) }), [1, 1, bins, 4])
                .With("EmitterPosition", new double[12], [4, 3], "spherical harmonics").ToBytes());
    }
}
