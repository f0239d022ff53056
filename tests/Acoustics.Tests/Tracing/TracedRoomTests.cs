using CsCheck;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Acoustics.Tests.Tracing;

/// <summary>The energy that a traced room gives, against time and place.</summary>
public class TracedRoomTests
{
    /// <summary>A dry room at low x and a live one, with a door between them.</summary>
    private const string TwoRooms = """
        room:
          floorPlan: [[0, 0], [4, 0], [4, 2], [4.2, 2], [4.2, 0], [11, 0], [11, 7], [4.2, 7], [4.2, 3], [4, 3], [4, 5], [0, 5]]
          height: 3
          materials: {default: 0.06, wall0: 0.8, wall1: 0.8, wall9: 0.8, wall10: 0.8, wall11: 0.8}

        """;

    [Fact]
    public void Decay_level_and_clarity_are_the_plain_tracer_s() =>
        Gen.Select(
            Property.Between(2.6, 6), Property.LogBetween(1, 5).Array[2], Property.LogBetween(0.12, 0.8).Array[6],
            Property.Between(0.1, 0.7))
        .Holds(12, room =>
        {
            (double height, double[] ratios, double[] a, double scattering) = room;
            var size = new Vec3((height * ratios[0]) + 2, height * ratios[1], height);
            (Vec3 source, Vec3 listener) = (new(0.2 * size.X, 0.6 * size.Y, 1.4), new(0.7 * size.X, 0.4 * size.Y, 1.2));
            Scene scene = new MemoryFiles().Read(Hear.Bare + Clap(source, listener) + $$"""
                room:
                  shoebox: [{{size.X}}, {{size.Y}}, {{size.Z}}]
                  scattering: {{scattering}}
                  materials: {wall3: {{a[0]}}, wall1: {{a[1]}}, wall0: {{a[2]}}, wall2: {{a[3]}}, floor: {{a[4]}}, ceiling: {{a[5]}} }
                """);
            float[] heard = Measure.Band(Hear.All(scene)[0], 8000, 2);
            double[] energies = new ReferenceTracer(size, a, scattering).Trace(source, listener, 0.7 * scene.Duration, 100_000);
            float[] expected = [.. energies.Select(energy => (float)Math.Sqrt(energy))];
            double late = ((source - listener).Length / Hear.C) + 0.05;
            double Clarity(float[] response, int rate) =>
                Measure.Db(Measure.Energy(response[..(int)(late * rate)]) / Measure.Energy(response[(int)(late * rate)..]));

            Assert.Equal(1, Measure.T30(heard) / Measure.T30(expected, 1000), 0.1);
            Assert.Equal(Measure.Db(energies.Sum()), Measure.BandDb(Hear.All(scene)[0], 8000, 2), 1.0);
            Assert.Equal(Clarity(expected, 1000), Clarity(heard, Hear.Rate), 1.5);

            // This one is for the whole room and leaves out the image sources, so it is further from the time at one place.
            Assert.Equal(1, DecayTime.Of(scene)!.At(8000) / Measure.T30(expected, 1000), 0.2);
        });

    [Theory]
    [InlineData("traced")]
    [InlineData("0.4")]
    public void A_corridor_does_not_fall_silent_between_echoes(string rt60)
    {
        float[] heard = Hear.Mono(Hear.Bare + Clap(new(3, 0.8, 1.5), new(9, 1.2, 1.3))
            + $"room: {{shoebox: [30, 2, 2.5], materials: 0.2, reverb: {{rt60: {rt60}}}}}");
        double[] levels =
            [.. Measure.Band(heard, 4000, 3).Seconds(0.03, 0.35).Chunk(960).Select(frame => Measure.Db(Measure.Energy(frame)))];

        // No 20 ms lies far under both all that came before and something that comes after.
        Assert.All(levels[..^1].Index(), frame => Measure.Over(-6, frame.Item - levels[(frame.Index + 1)..].Max()));
    }

    [Theory]
    [InlineData("[30, 2, 2.5]", 0.4)]
    [InlineData("[5, 4, 2.7]", 0.15)]
    [InlineData("[10, 8, 3]", 0.2)]
    [InlineData("[25, 20, 3]", 0.5)]
    public void A_short_stated_time_is_the_time(string size, double rt60)
    {
        float[] heard = Hear.Mono(
            Hear.Bare + Clap(new(1, 0.8, 1.5), new(4, 1.3, 1.2)) + $"room: {{shoebox: {size}, reverb: {{rt60: {rt60}}}}}");

        Assert.Equal(1, Measure.T30(Measure.Band(heard, 2000, 3)) / rt60, 0.12);
    }

    [Theory]
    [InlineData("traced")]
    [InlineData("0.8")]
    public void Nothing_comes_through_a_wall(string rt60)
    {
        // The two stand 1.4 m apart, and the way round the wall's end is over 16 m.
        float[] heard = Hear.Mono(Hear.Bare + Clap(new(1, 1.4, 1.5), new(1, 2.8, 1.5)) + $$"""
            room:
              floorPlan: [[0, 0], [11, 0], [11, 4.2], [0, 4.2], [0, 2.2], [9, 2.2], [9, 2], [0, 2]]
              height: 3
              reverb: {rt60: {{rt60}} }
            """);

        Measure.Under(-50, Measure.Db(Measure.Energy(heard.Seconds(0, 15 / Hear.C)) / Measure.Energy(heard)));
        Measure.Over(-30, Measure.BandDb(heard, 1000, 2));
    }

    [Fact]
    public void A_floor_alone_gives_no_tail()
    {
        float[] heard = Hear.Mono(Hear.Bare + Clap(new(2, 2, 1.5), new(6, 4, 1.5))
            + "duration: 1\nroom: {shoebox: [8, 6, 4], scattering: 0.3, materials: {default: 1, floor: 0.05}}");
        float[] audible = Measure.Band(heard, 2000, 5);

        // What the floor scatters has all come when sound has gone to its far corner and back.
        Measure.Under(-70, Measure.Db(Measure.Energy(audible.Seconds(0.08, 1)) / Measure.Energy(audible)));
    }

    [Theory]
    [InlineData("traced", 0, 3, 1.7, 3)]
    [InlineData("traced", 0, 0, 1.7, 6)]
    [InlineData("traced", 0, 0, 0, 9)]
    [InlineData("1.5", 0, 0, 0, 9)]
    public void A_source_on_a_boundary_gains_what_Waterhouse_found(string rt60, double x, double y, double z, double gainDb)
    {
        double LateDb(Vec3 source) => Measure.BandDb(
            Hear.Mono(Hear.Bare + Clap(source, new(6, 4, 1.8)) + $"room: {{shoebox: [9, 7, 4], materials: 0.1, reverb: {{rt60: {rt60}}}}}")
                .Seconds(0.15, 0.9), 2000, 3);

        Assert.Equal(gainDb, LateDb(new(x, y, z)) - LateDb(new(2.5, 3, 1.7)), 0.7);
    }

    [Fact]
    public void Each_of_two_coupled_rooms_has_its_own_early_decay()
    {
        double FallDb(Vec3 source, Vec3 listener)
        {
            float[] heard = Measure.Band(Hear.Mono(Hear.Bare + TwoRooms + Clap(source, listener)), 2000, 3);
            return Measure.Db(Measure.Energy(heard) / Measure.Energy(heard[(Hear.Rate / 5)..]));
        }

        Measure.Over(14, FallDb(new(1, 1, 1.5), new(2, 4, 1.3)));
        Measure.Under(10, FallDb(new(6, 6, 1.5), new(9, 2, 1.3)));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Walking_through_a_door_sounds_all_along_as_standing_there(bool listenerWalks)
    {
        const string Walk = "trajectory: {line: {from: [1.5, 2.5, 1.5], to: [7.5, 2.5, 1.5], speed: 0.5}}";
        const string Stand = "position: [9, 5.5, 1.4]";
        float[] heard = Hear.Mono(Hear.Bare + TwoRooms + $$"""
            duration: 11.5
            listener: { {{(listenerWalks ? Walk : Stand)}} }
            sources: [{signal: noise, {{(listenerWalks ? Stand : Walk)}} }]
            """);
        double sourceDb = Measure.BandDb(
            Hear.Mono(Hear.Bare + "duration: 1\nlistener: {position: [0, 0, 0]}\nsources: [{signal: noise, position: [1, 0, 0]}]")
                .Seconds(0.2, 0.7), 4000, 2);

        foreach (double time in new[] { 2.0, 4, 7, 9, 11 })
        {
            float[] still = Hear.Mono(Hear.Bare + TwoRooms + Clap(new(1.5 + (0.5 * time), 2.5, 1.5), new(9, 5.5, 1.4)));
            double level = Measure.BandDb(heard.Seconds(time - 0.15, time + 0.35), 4000, 2) - sourceDb;
            Assert.Equal(Measure.BandDb(still, 4000, 2), level, 1.5);
        }
    }

    [Fact]
    public void The_survey_gives_the_strength_and_clarity_that_are_rendered()
    {
        var source = new Vec3(8, 5, 1.5);
        var survey = new RoomSurvey(new MemoryFiles().Read(Hear.Bare + TwoRooms + Clap(source, new(9, 2, 1.2))), source);

        foreach (Vec3 point in new Vec3[] { new(9, 2, 1.2), new(6, 1, 1.2), new(2, 2.5, 1.2) })
        {
            float[] heard = Hear.Mono(Hear.Bare + TwoRooms + Clap(source, point));
            int late = (int)((((source - point).Length / Hear.C) + 0.08) * Hear.Rate);
            Assert.Equal(Measure.BandDb(heard, 4000, 3) + 20, survey.At(point).Strength, 1.0);
            Assert.Equal(Measure.BandDb(heard[..late], 4000, 3) - Measure.BandDb(heard[late..], 4000, 3), survey.At(point).Clarity, 1.5);
        }
    }

    internal static string Clap(Vec3 source, Vec3 listener) => $$"""
        listener: {position: [{{listener.X}}, {{listener.Y}}, {{listener.Z}}]}
        sources: [{signal: impulse, position: [{{source.X}}, {{source.Y}}, {{source.Z}}]}]

        """;
}
