using CsCheck;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Jobs;

namespace RenderFarm.Cli.Tests.Outputs;

public class StemTests
{
    private const string Hall = """
        sampleRate: 16000
        duration: 1.5
        air: {absorption: false}
        listener: {position: [9, 2, 1.5]}

        """;

    private const string Box = "room: {shoebox: [14, 10, 4], reverb: {rt60: 0.6}}\n";

    private const string Corner =
        "room: {floorPlan: [[0, 0], [12, 0], [12, 4], [4, 4], [4, 12], [0, 12]], height: 3, reverb: {rt60: 0.6}}\n";

    private const string Three = """
        sources:
          - {name: still, signal: {type: noise, seed: 1}, position: [2, 8, 1.2]}
          - {name: moving, signal: {type: noise, seed: 2}, trajectory: {line: {from: [3, 1, 1], to: [1, 9, 2], speed: 5}}}
          - {name: hum, signal: {type: pink, seed: 3}, diffuse: true}

        """;

    [Theory]
    [InlineData(Box, "layout: binaural")]
    [InlineData(Box, "speakers: 5.1")]
    [InlineData(Corner, "microphones: ortf")]
    public void Sources_and_parts_sum_to_the_scene_that_is_rendered_whole(string room, string layout)
    {
        var stems = Rendered.Of(Hall + room + Three + $$"""
            outputs:
              mix: &heard { {{layout}} }
              each: {<<: *heard, each: source}
              early: {<<: *heard, part: early}
              late: {<<: *heard, part: late}
              chosen: {<<: *heard, sources: [moving]}
            """);
        float[] whole = Rendered.Of(Hall + room + Three + $"output: {{{layout}}}")[""];
        float[] alone = Rendered.Of(Hall + room + Three + $"output: {{{layout}, sources: [moving]}}")[""];

        Measure.Under(-100, Measure.ErrorDb(stems["mix"], whole));
        Measure.Under(-100, Measure.ErrorDb(stems.Sum("each/still", "each/moving", "each/hum"), whole));
        Measure.Under(-100, Measure.ErrorDb(stems.Sum("early", "late"), whole));
        Measure.Under(-100, Measure.ErrorDb(stems["chosen"], alone));
    }

    [Fact]
    public void The_direct_part_is_the_free_field_and_another_listener_hears_its_own_scene()
    {
        var stems = Rendered.Of(Hall + Box + Three + "outputs: {direct: {part: direct}, seat: {listener: {position: [5, 5, 2]}}}");

        Measure.Under(-90, Measure.ErrorDb(stems["direct"], Rendered.Of(Hall + Three)[""]));
        Measure.Under(-100, Measure.ErrorDb(stems["seat"], Rendered.Of(Hall.Replace("[9, 2, 1.5]", "[5, 5, 2]") + Box + Three)[""]));
    }

    /// <summary>A moving source is cut path by path, so what each reflection leaves under 20 Hz stays with it.</summary>
    [Theory]
    [InlineData(Box, "position: [2, 8, 1.2]", -100)]
    [InlineData(Corner, "position: [3.5, 11, 1.2]", -100)]
    [InlineData(Box, "trajectory: {line: {from: [2, 8, 1.2], to: [2, 9, 1.2], speed: 0.01}}", -15)]
    [InlineData(Corner, "trajectory: {line: {from: [3.5, 11, 1.2], to: [3, 11, 1.2], speed: 0.01}}", -15)]
    public void The_early_part_ends_50_ms_after_the_direct_sound_even_round_a_corner(string room, string place, double strayDb)
    {
        Scene scene = new MemoryFiles().Read(Hall + room + $$"""
            sources: [{signal: impulse, {{place}} }]
            outputs: {early: {layout: omni, part: early}, late: {layout: omni, part: late} }
            """);
        var stems = new Rendered(scene);
        double direct = new PathTable(scene).Leading(scene.Sources[0], 0).Path.Delay;
        (int before, int after) = ((int)((direct + 0.047) * 16000), (int)((direct + 0.053) * 16000));
        float[] Audible(string name) => Measure.Band(stems[name], 1000, 5, 16000);

        Measure.Under(strayDb, Measure.Db(Measure.Energy(stems["early"][after..]) / Measure.Energy(stems["late"][after..])));
        Measure.Under(-35, Measure.Db(Measure.Energy(Audible("early")[after..]) / Measure.Energy(Audible("late")[after..])));
        Measure.Under(-50, Measure.Db(Measure.Energy(stems["late"][..before]) / Measure.Energy(stems["early"][..before])));
    }

    [Fact]
    public void A_mix_and_its_stems_render_no_part_of_a_source_twice()
    {
        BusLayout layout = BusLayout.Of(new MemoryFiles().Read(Hall + Box + Three + """
            outputs:
              mix: {microphones: {circle: {count: 6, radius: 0.1}}}
              whole: {microphones: {circle: {count: 6, radius: 0.1}}, each: source, sources: [still, moving], format: flac}
              early: {microphones: {circle: {count: 6, radius: 0.1}}, each: source, sources: [still, moving], part: early}
            """));

        Assert.Equal(["still", "still", "moving", "moving", "hum"], Assert.Single(layout.Receivers).Sources.Select(source => source.Name));
        Assert.Equal([false, true, false, true, false], layout.Buses.Select(bus => bus.HasReverb));
    }

    [Fact]
    public void Any_cut_gives_the_same_files()
    {
        string[] layouts = ["layout: omni", "layout: binaural", "microphones: ortf", "microphones: tetrahedral", "speakers: stereo"];
        string[] contents = ["", "each: source", "sources: [moving]", "listener: {position: [3, 3, 2]}", "format: flac"];
        string[] parts = ["all", "direct", "early", "late"];
        string[] scalings = ["", "normalize: -3", "normalize: {lufs: -20}"];
        Gen<string> output = Gen.Select(Gen.Int[0, 4], Gen.Int[0, 4], Gen.Int[0, 3], Gen.Int[0, 2], (layout, content, part, scaling) =>
            $"{layouts[layout]}, {contents[content]}, part: {parts[part]}, {scalings[scaling]}".Replace(", ,", ","));
        List<JobPlan> plans = [];

        Gen.Select(output.Array[1, 4], Gen.Bool, Property.Between(0.001, 0.7)).Holds(12, sample =>
        {
            (string[] outputs, bool hasLevels, double segment) = sample;
            string sources = hasLevels ? Three.Replace("name: moving,", "name: moving, level: {snr: 4, against: hum},") : Three;
            Scene scene = new MemoryFiles().Read(
                Hall + Box + sources + $"outputs: {{{string.Join(", ", outputs.Select((keys, i) => $"o{i}: {{{keys}}}"))}}}");
            Dictionary<string, byte[]> whole = new Rendered(scene, 1000, threads: 1).Bytes;

            Assert.Equal(whole, new Rendered(scene, segment, threads: 3).Bytes);
            plans.Add(JobPlanner.Plan(scene, segment));
        });

        Assert.Contains(plans, plan => plan is { Groups: > 1, HasReverb: true, Segments: > 2 });
        Assert.Contains(plans, plan => plan.Groups == 1);
    }

    [Fact]
    public void A_bus_that_is_cut_between_groups_loses_no_source()
    {
        IEnumerable<string> crowd = Enumerable.Range(0, 7).Select(i => $"{{name: s{i}, signal: noise, position: [{i + 1}, 3, 1]}}");
        string scene = Hall + Box.Replace("reverb", "reflectionOrder: 8, reverb") + $"sources: [{string.Join(", ", crowd)}]\n";
        Scene stems = new MemoryFiles().Read(scene + "outputs: {a: {sources: [s0, s2, s4]}, b: {sources: [s1, s3, s5, s6]}}");

        Assert.Equal(4, JobPlanner.Plan(stems, null).Groups);
        Measure.Under(-100, Measure.ErrorDb(new Rendered(stems).Sum("a", "b"), Rendered.Of(scene)[""]));
    }
}
