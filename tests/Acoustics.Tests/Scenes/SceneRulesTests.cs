using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Acoustics.Motion;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Acoustics.Signals;
using RenderFarm.Formats;
using RenderFarm.Formats.Heads;

namespace RenderFarm.Acoustics.Tests.Scenes;

public class SceneRulesTests
{
    private static readonly Room Box = new(new Shoebox(new(8, 6, 3)), [.. Enumerable.Repeat(BandCurve.Flat(0.2), 6)])
    {
        ReflectionOrder = 1,
        Tail = new Tail(BandCurve.Flat(0.3)),
    };

    private static readonly Source Click = new("click", TestSignals.Impulse(48000, 1), new Placement(new FixedPosition(new(2, 2, 1))));

    private static readonly Scene Sound = new()
    {
        Duration = 0.3,
        Room = Box,
        Listener = new Listener(new Placement(new FixedPosition(new(5, 3, 1.6)))),
        Sources = [Click],
        Output = new OutputFormat(ChannelLayout.Omni),
    };

    private static readonly Dictionary<string, Scene> Wrong = new()
    {
        ["SampleRate: 48 is too low"] = Sound with { SampleRate = 48 },
        ["Duration: Infinity"] = Sound with { Duration = double.PositiveInfinity },
        ["Duration: NaN"] = Sound with { Duration = double.NaN },
        ["Air.Temperature: -300"] = Sound with { Air = new Air(Temperature: -300) },
        ["Air.Humidity: 120"] = Sound with { Air = new Air(Humidity: 120) },
        ["Air.Pressure: 0"] = Sound with { Air = new Air(Pressure: 0) },
        ["Outdoor: a scene cannot be both"] = Sound with { Outdoor = new Outdoor(null, BandCurve.Flat(0)) },
        ["Outdoor.Medium: -1"] = Sound with { Room = null, Outdoor = new Outdoor(null, BandCurve.Flat(-1)) },
        ["Outdoor.Ground: 0"] = Sound with { Room = null, Outdoor = new Outdoor(new SoftGround(0), BandCurve.Flat(0)) },
        ["Room.Shape: -6"] = Sound with { Room = Box with { Shape = new Shoebox(new(8, -6, 3)) } },
        ["Room.Absorption: there are 1 curves for 6"] = Sound with { Room = Box with { Absorption = [BandCurve.Flat(0.2)] } },
        ["Room.Absorption[5]: 20"] = Sound with { Room = Box with { Absorption = [.. Box.Absorption.Take(5), BandCurve.Flat(20)] } },
        ["Room.ReflectionOrder: -1"] = Sound with { Room = Box with { ReflectionOrder = -1 } },
        ["Room.Tail.Rt60: Infinity"] = Sound with { Room = Box with { Tail = new Tail(BandCurve.Flat(double.PositiveInfinity)) } },
        ["Room.Tail.Rt60: a frequency"] = Sound with { Room = Box with { Tail = new Tail(new BandCurve([(0, 1), (500, 2)])) } },
        ["Output.AmbisonicOrder: 8"] = Sound with { Output = new OutputFormat(ChannelLayout.Ambisonics) { AmbisonicOrder = 8 } },
        ["Listener.Head: binaural output needs"] = Sound with { Output = new OutputFormat() },
        ["Listener.Head: a set has at least 4"] = Heard(HrirSets.Kemar.Pairs.Take(3)),
        ["Listener.Head: its responses differ"] = Heard([.. HrirSets.Kemar.Pairs, new(Vec3.Forward, new([1]), new([1]))]),
        ["Listener.Placement: the listener is outside"] = Sound with { Listener = new(new Placement(new FixedPosition(new(9, 1, 1)))) },
        ["Sources[0].Gain: NaN"] = With(Click with { Gain = double.NaN }),
        ["Sources[0].Sound: a sample is NaN"] = With(Click with { Sound = new SampledSignal(new[] { 0, float.NaN }, 48000) }),
        ["Sources[0].Sound: its frequency would alias"] = With(Click with { Sound = TestSignals.Sine(8000, 100, 5000) }),
        ["Sources[0].Loop: an empty sound"] = With(Click with { Sound = new SampledSignal(Array.Empty<float>(), 48000), Loop = true }),
        ["Sources[0].Placement: source `click` would move at 400"] = Moving(new CircleTrajectory(new(4, 3, 1), 1, 400, 0)),
        ["Sources[0].Placement: source `click` leaves the room at 0.2 s"] = Moving(new LineTrajectory(new(6, 3, 1), new(9, 3, 1), 10)),
        ["Sources[0].Placement: a line's speed"] = Moving(new LineTrajectory(new(6, 3, 1), new(7, 3, 1), -1)),
        ["Sources[0].Placement: a position, a size"] = Moving(new CircleTrajectory(new(4, 3, 1), 0, 1, 0)),
        ["Sources[0].Placement: time 1 does not come after 2"] =
            Moving(new KeyframeTrajectory([(2, new(1, 1, 1)), (1, new(2, 1, 1))], KeyframeInterpolation.Spline)),
        ["Sources[0].Placement: an orientation is missing"] = With(Click with { Placement = Click.Placement with { Facing = new([]) } }),
    };

    private static readonly Dictionary<string, Scene> BeyondFiles = new()
    {
        ["a low rate"] = Sound with { SampleRate = 1000, Sources = [Click with { Sound = TestSignals.Impulse(1000, 1) }] },
        ["a high rate"] = Sound with { SampleRate = 384000, Sources = [Click with { Sound = TestSignals.Impulse(384000, 1) }] },
        ["hot, thin air"] = Sound with { Air = new Air(150, 5, 5) },
        ["order 21"] = Sound with { Room = Box with { ReflectionOrder = 21 }, Duration = 0.1 },
        ["a decay of minutes"] = Sound with { Room = Box with { Tail = new Tail(BandCurve.Flat(120)) } },
        ["Ambisonic order 7"] = Sound with { Output = new OutputFormat(ChannelLayout.Ambisonics) { AmbisonicOrder = 7 } },
        ["a start before 0"] = With(Click with { Start = -0.005 }),
    };

    public static TheoryData<string> WrongScenes => [.. Wrong.Keys];

    public static TheoryData<string> ScenesBeyondFiles => [.. BeyondFiles.Keys];

    [Theory]
    [MemberData(nameof(WrongScenes))]
    public void A_scene_that_would_render_wrongly_is_refused_with_the_cause(string message)
    {
        InvalidSceneException error = Assert.Throws<InvalidSceneException>(() => Renderer.For(Wrong[message]));

        Assert.StartsWith(message, error.Message);
        Assert.Single(error.Problems);
    }

    [Theory]
    [MemberData(nameof(ScenesBeyondFiles))]
    public void What_only_exceeds_a_file_s_limits_is_rendered(string name)
    {
        Scene scene = BeyondFiles[name];
        float[] heard = Hear.All(scene)[0];
        double arrival = scene.Sources[0].Start + (new Vec3(3, 1, 0.6).Length / scene.Air.SpeedOfSound);

        Assert.Equal(arrival * scene.SampleRate, Array.FindIndex(heard, sample => sample > 0.3 * heard.Max()), 2.0);
    }

    [Fact]
    public void A_file_and_a_scene_built_in_code_get_the_same_words()
    {
        string fromFile = Assert.Throws<InputException>(() => new MemoryFiles().Read("""
            duration: 0.3
            room: {shoebox: [8, 6, 3]}
            sources: [{name: click, signal: impulse, trajectory: {line: {from: [6, 3, 1], to: [9, 3, 1], speed: 10}}}]
            """)).Message;

        Assert.EndsWith(Assert.Single(SceneRules.Check(Moving(new LineTrajectory(new(6, 3, 1), new(9, 3, 1), 10)))).Message, fromFile);
    }

    [Fact]
    public void Paths_need_a_sound_room_but_no_head()
    {
        Assert.Equal(7, new PathTable(Sound with { Output = new OutputFormat() }).At(Click, 0).Count);
        Assert.Throws<InvalidSceneException>(() => new PathTable(Moving(new FixedPosition(new(-1, 1, 1)))));
    }

    private static Scene With(Source source) => Sound with { Sources = [source] };

    private static Scene Moving(Trajectory trajectory) => With(Click with { Placement = new Placement(trajectory) });

    private static Scene Heard(IEnumerable<HrirPair> pairs) =>
        Sound with { Output = new OutputFormat(), Listener = Sound.Listener with { Head = new Head(HrirSets.Kemar.With(pairs), false) } };
}
