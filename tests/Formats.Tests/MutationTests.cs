using System.Text;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats.Audio;
using RenderFarm.Formats.Heads;
using RenderFarm.Formats.Responses;
using RenderFarm.Formats.Tests.Tracks;
using RenderFarm.Formats.Tracks;

namespace RenderFarm.Formats.Tests;

/// <summary>Every parser, fed damaged copies of good input, gives a result or a clean error. Any other exception fails the test.</summary>
public class MutationTests
{
    private const string Scene = """
        sampleRate: 16000
        duration: 0.1
        air: {temperature: 20, humidity: 50}
        room:
          floorPlan: [[0, 0], [9, 0], [9, 4], [4, 4], [4, 8], [0, 8]]
          height: 3
          materials: {default: 0.2, floor: wool-carpet, wall1: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6], ceiling: {125: 0.1, 4000: 0.5}}
          reflectionOrder: 1
          reverb: {type: fdn, rt60: 0.5, gain: 0}
        listener:
          trajectory: {spiral: {center: [2, 2, 1], radius: 1, endRadius: 0.5, climb: 1, turns: 2, speed: 1}}
          orientation: forward
        sources:
          - &first {signal: {type: sweep, from: 100, to: 4000}, start: 0.01, directivity: cardioid, position: [7, 2, 1]}
          - {<<: *first, name: "second", gain: -3}
          - signal: clicks
            trajectory:
              keyframes: [{time: 0, position: [1, 6, 1], orientation: {yaw: 10}}, {time: 2, position: [2, 7, 2]}]
        output: {layout: omni, normalize: -1}
        """;

    private const string MeshScene = """
        duration: 0.3
        room: {mesh: m.obj, reflectionOrder: 1}
        output: {layout: omni}
        sources: [{signal: impulse, position: [1, 1, 1]}]
        """;

    private static readonly string Mesh = Obj.Box(0, 0, 8, 6, 0, 3, "brick") + Obj.Box(3, 2, 4, 3, 0, 2);

    [Fact]
    public void Scenes_that_are_accepted_also_render() => Mutations.Of(Scene).AreReadOrRefused(1500, text =>
    {
        Scene scene = new MemoryFiles().Read(text);
        float[] heard = Renderer.For(scene with { Duration = Math.Min(scene.Duration, 0.05) }).RenderAll()[0];
        Assert.All(heard, sample => Assert.True(float.IsFinite(sample)));
    });

    [Theory]
    [InlineData("Take 1\nt (s),x,y,z,yaw\n0,1,2,3,4\n\n0.5,2,2,3,\"9\"\n1,3,2,1,0\n")]
    [InlineData("# timestamp tx ty tz qx qy qz qw\n1305031098.6 1 2 3 0 0 0 1\n1305031098.7 1 2 3 0 1 0 0\n")]
    [InlineData(TrackerExportTests.Motive)]
    [InlineData(TrackerExportTests.Vicon)]
    public void Tracks(string track) => Mutations.Of(track)
        .AreReadOrRefused(1500, text => TrackReader.Read("track.csv", _ => Encoding.UTF8.GetBytes(text), new TrackSettings()));

    [Fact]
    public void Equalizers() => Mutations.Of("Preamp: -3\nChannel: L\nFilter 1: ON LS Fc 90 Hz Gain 3 dB Q 0.7\nGraphicEQ: 20 1; 900 2\n")
        .AreReadOrRefused(300, text => FrequencyResponseReader.Read(Encoding.UTF8.GetBytes(text), "phones.txt"));

    [Fact]
    public void Frequency_tables() => Mutations.Of("* REW\nfrequency;left;right\n20;1,5;2\n900;0;0\n5000;3;-4\n")
        .AreReadOrRefused(1000, text => Assert.All(
            ResponseReader.Read(Encoding.UTF8.GetBytes(text), "hp.csv").Correction(),
            ear => Assert.True(double.IsFinite(ear.Min + ear.Max))));

    [Fact]
    public void Meshes_that_are_accepted_can_be_traced() => Mutations.Of(Mesh).AreReadOrRefused(100, mesh =>
    {
        float[] heard = Renderer.For(new MemoryFiles().With("m.obj", mesh).Read(MeshScene)).RenderAll()[0];
        Assert.All(heard, sample => Assert.True(float.IsFinite(sample)));
    });

    [Fact]
    public void Meshes() => Mutations.Of(Mesh).AreReadOrRefused(1500, mesh =>
    {
        Scene scene = new MemoryFiles().With("m.obj", mesh).Read(MeshScene);
        Assert.True(scene.Room!.Shape.Clearance(scene.Listener.Placement.Trajectory.At(0).Position) > 0);
    });

    [Fact]
    public void Wav_files()
    {
        using var wav = new MemoryStream();
        new AudioClip([Measure.Noise(20, 1), Measure.Noise(20, 2)], 8000).Write(wav, SampleEncoding.Pcm24);

        Mutations.Of(wav.ToArray()).AreReadOrRefused(5000, bytes => AudioClip.Read(bytes, "take.wav", 1000));
    }

    [Fact]
    public void Sofa_files()
    {
        byte[] sofa = new SofaBuilder("SimpleFreeFieldHRIR").With("Data.SamplingRate", [48000], [1])
            .With("Data.IR", Measure.Noise(4 * 2 * 4, 1).Select(tap => (double)tap), [4, 2, 4])
            .With("SourcePosition", [0, 0, 1, 90, 0, 1, 180, 0, 1, 270, 40, 1], [4, 3], "spherical").ToBytes();

        Mutations.Of(sofa).AreReadOrRefused(1500, bytes => HrirSets.Open("head.sofa", new MemoryFiles().With("head.sofa", bytes)));
    }
}
