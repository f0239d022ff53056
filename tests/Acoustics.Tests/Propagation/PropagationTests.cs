using System.Numerics;
using CsCheck;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Motion;
using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Acoustics.Tests.Propagation;

public class PropagationTests
{
    private const string AtOrigin = "listener: {position: [0, 0, 0]}\n";

    [Theory]
    [InlineData(48000, 20)]
    [InlineData(44100, -10)]
    [InlineData(16000, 35)]
    [InlineData(192000, 20)]
    public void Sound_arrives_after_r_over_c_at_one_over_r(int rate, double temperature)
    {
        float[] heard = Hear.Mono(AtOrigin + $$"""
            sampleRate: {{rate}}
            air: {temperature: {{temperature}}, absorption: false}
            output: {layout: omni}
            sources: [{signal: impulse, start: 0.01234, gain: 6, position: [3, 4, 12]}]
            """);
        double arrival = 0.01234 + (13 / (343.2 * Math.Sqrt((273.15 + temperature) / 293.15)));

        foreach (double frequency in new[] { 50, 1000, rate / 3.0 })
        {
            Complex expected = Complex.FromPolarCoordinates(Math.Pow(10, 0.3) / 13, -Math.Tau * frequency * arrival);
            Measure.Under(3e-4, ((Measure.Response(heard, frequency, rate) / expected) - 1).Magnitude);
        }
    }

    [Theory]
    [InlineData(true, 30, 5, 6000, -65)]
    [InlineData(false, 30, 5, 6000, -65)]
    [InlineData(true, 250, 80, 2000, -50)]
    public void A_fly_by_is_the_exact_Doppler_solution(bool sourceMoves, double speed, double gap, double frequency, double maxErrorDb)
    {
        string line = $"trajectory: {{line: {{from: [{-2 * speed}, {gap}, 0], to: [{9 * speed}, {gap}, 0], speed: {speed}}}}}";
        const string Still = "position: [0, 0, 0]";
        float[] heard = Hear.Mono(Hear.Bare + $$"""
            duration: 3
            listener: {{{(sourceMoves ? Still : line)}}}
            sources: [{signal: {type: sine, frequency: {{frequency}}}, {{(sourceMoves ? line : Still)}}}]
            """);

        // For a source on a straight line, (c d)² = (x - v d)² + gap² is a quadratic in the delay.
        double Exact(double t)
        {
            double x = speed * (t - 2), v = sourceMoves ? speed : 0, a = (Hear.C * Hear.C) - (v * v);
            double delay = (Math.Sqrt((x * v * x * v) + (a * ((x * x) + (gap * gap)))) - (x * v)) / a;
            return 0.5 * Math.Sin(Math.Tau * frequency * (t - delay)) / (Hear.C * delay);
        }

        Measure.Under(maxErrorDb, Measure.ErrorDb(heard[76800..140000], Enumerable.Range(76800, 63200).Select(n => Exact(n / 48000.0))));
    }

    [Fact]
    public void The_delay_is_solved_even_round_sharp_corners_near_the_speed_of_sound()
    {
        Gen.Select(Property.Between(0.01, 0.11), Gen.Int[0, 359], Gen.Int[-80, 80]).Array[1, 100].Holds(6, legs =>
        {
            var keys = new List<(double Time, Vec3 Position)> { (0, Vec3.Zero) };
            foreach ((double seconds, int azimuth, int elevation) in legs)
            {
                keys.Add((keys[^1].Time + seconds, keys[^1].Position + (Vec3.Toward(azimuth, elevation) * (341 * seconds))));
            }

            var zigzag = new KeyframeTrajectory(keys, KeyframeInterpolation.Linear);
            var listener = new MotionState(new Vec3(40, -30, 5), Vec3.Zero);
            for (double time = 0; time < keys[^1].Time + 1; time += 0.003)
            {
                double delay = Arrival.Solve(Route.Direct, zigzag, zigzag.At(time).Position, listener, time, Hear.C).Delay;
                Assert.Equal(Hear.C * delay, (listener.Position - zigzag.At(time - delay).Position).Length, 0.002);
            }
        });
    }

    /// <summary>ISO 9613-2, table 2, in decibels per kilometre at the exact mid-band frequencies.</summary>
    [Theory]
    [InlineData(10, 70, 1000, 3.7)]
    [InlineData(10, 70, 7943.3, 117)]
    [InlineData(20, 70, 501.2, 2.8)]
    [InlineData(20, 70, 3981.1, 22.9)]
    [InlineData(30, 70, 1995.3, 12.7)]
    [InlineData(15, 20, 3981.1, 88.8)]
    public void The_air_s_formula_rounds_to_the_table(double temperature, double humidity, double frequency, double perKilometre) =>
        Assert.Equal(perKilometre, Math.Round(1000 * new Air(temperature, humidity).LossPerMetre(frequency), perKilometre < 100 ? 1 : 0));

    [Fact]
    public void In_the_open_a_path_loses_what_the_air_s_formula_gives() =>
        Gen.Select(Property.Between(-20, 40), Property.Between(10, 100), Property.LogBetween(1, 2000)).Holds(60, weather =>
        {
            (double temperature, double humidity, double metres) = weather;
            float[] heard = Hear.Mono(AtOrigin + $$"""
                air: {temperature: {{temperature}}, humidity: {{humidity}}}
                output: {layout: omni}
                sources: [{signal: impulse, start: 0.02, position: [{{metres}}, 0, 0]}]
                """).TakeLast(9600).ToArray();

            foreach (double frequency in BandCurve.OctaveBands)
            {
                double loss = metres * new Air(temperature, humidity).LossPerMetre(frequency);
                if (loss < 60)
                {
                    Assert.Equal(-loss, Measure.GainDb(heard, frequency) + Measure.Db(metres * metres), 0.05);
                }
            }
        });

    [Fact]
    public void Each_material_colours_a_reflection_by_its_absorption_and_adds_nothing_before_it()
    {
        foreach ((string name, BandCurve absorption) in Materials.BuiltIn)
        {
            float[] heard = Hear.Mono(Hear.Bare + $$"""
                room: {shoebox: [40, 40, 40], materials: {default: 1, floor: {{name}}}, reflectionOrder: 1, reverb: {type: none} }
                listener: {position: [20, 20, 6]}
                sources: [{signal: impulse, position: [25, 20, 6]}]
                """);
            float[] reflection = heard.Seconds(0.03, 0.06);

            // A short filter rounds the corners of the strong absorbers' steep curves, most of all in the low bands.
            double Bound(double f) => Materials.OverridingNames.Contains(name) || f > 2000 ? 0.25 : f > 500 ? 0.4 : 0.85;
            Assert.All(BandCurve.OctaveBands, f =>
                Assert.Equal(Measure.Db((1 - absorption.At(f)) / 169), Measure.GainDb(reflection, f), Bound(f)));
            Measure.Under(-100, Measure.Db(Measure.Energy(heard.Seconds(0.02, 0.037)) / Measure.Energy(reflection)));
        }
    }

    [Fact]
    public void A_source_that_passes_through_the_head_stays_bounded()
    {
        float[][] ears = Hear.All(AtOrigin + """
            duration: 1
            sources: [{signal: {type: sine, frequency: 300}, trajectory: {line: {from: [0, 10, 0], to: [0, -10, 0], speed: 25}}}]
            """);

        // The tone's 0.5, times 11 from the floor on 1/r, times at most 8 for a source that touches the ear.
        Assert.All(ears, ear => Assert.InRange(ear.Max(Math.Abs), 1, 45));
    }
}
