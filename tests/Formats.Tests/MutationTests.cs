using System.Text;
using System.Text.RegularExpressions;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats.Audio;
using RenderFarm.Formats.Heads;
using RenderFarm.Formats.Tables;

namespace RenderFarm.Formats.Tests;

/// <summary>Every parser, fed damaged copies of good input, gives a result or a clean error. Any other exception fails the test.</summary>
public partial class MutationTests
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

    private static readonly string[] Awkward =
        ["0", "-1", "1", "2", "1e308", "1e-300", "99999999999", "0.0001", "NaN", "", "~",
            "[]", "{}", "\"", "*first", "&a", "x", ",", ";", "\n", "\t", "é", "- ", ": ", "#"];

    [GeneratedRegex(@"[\w.-]+|\s+|.")]
    private static partial Regex Token { get; }

    [Fact]
    public void Scenes_that_are_accepted_also_render() => Survives(1500, random =>
    {
        Scene scene = new MemoryFiles().Read(Mutated(Scene, random));
        Assert.All(Renderer.For(scene with { Duration = 0.05 }).RenderAll()[0], sample => Assert.True(float.IsFinite(sample)));
    });

    [Fact]
    public void Tracks() => Survives(3000, random =>
        TrackReader.Read(
            Encoding.UTF8.GetBytes(Mutated("Take 1\nt (s),x,y,z,yaw\n0,1,2,3,4\n\n0.5,2,2,3,\"9\"\n1,3,2,1,0\n", random)), "track.csv"));

    [Fact]
    public void Frequency_tables() => Survives(1000, random =>
        Assert.All(
            ResponseReader.Read(Encoding.UTF8.GetBytes(Mutated("* REW\nfrequency;left;right\n20;1,5;2\n900;0;0\n5000;3;-4\n", random)),
                "hp.csv").Correction(),
            ear => Assert.True(double.IsFinite(ear.Min + ear.Max))));

    [Fact]
    public void Meshes() => Survives(1500, random =>
    {
        string mesh = Mutated(Obj.Box(0, 0, 8, 6, 0, 3, "brick") + Obj.Box(3, 2, 4, 3, 0, 2), random);
        Scene scene = new MemoryFiles().With("m.obj", mesh)
            .Read("room: {mesh: m.obj, reflectionOrder: 1}\noutput: {layout: omni}\nsources: [{signal: impulse, position: [1, 1, 1]}]");
        Assert.True(scene.Room!.Shape.Clearance(scene.Listener.Placement.Trajectory.At(0).Position) > 0);
    });

    [Fact]
    public void Wav_files()
    {
        using var wav = new MemoryStream();
        new AudioClip([Measure.Noise(20, 1), Measure.Noise(20, 2)], 8000).Write(wav, SampleEncoding.Pcm24);

        Survives(5000, random => AudioClip.Read(Mutated(wav.ToArray(), random), "take.wav", 1000));
    }

    [Fact]
    public void Sofa_files()
    {
        byte[] sofa = new SofaBuilder("SimpleFreeFieldHRIR").With("Data.SamplingRate", [48000], [1])
            .With("Data.IR", Measure.Noise(4 * 2 * 4, 1).Select(tap => (double)tap), [4, 2, 4])
            .With("SourcePosition", [0, 0, 1, 90, 0, 1, 180, 0, 1, 270, 40, 1], [4, 3], "spherical").ToBytes();

        Survives(1500, random => HrirSets.Open("head.sofa", new MemoryFiles().With("head.sofa", Mutated(sofa, random))));
    }

    /// <summary>Both outcomes must occur, or the mutations are too weak or too strong to show anything.</summary>
    private static void Survives(int trials, Action<Random> read)
    {
        int refused = 0;
        for (int seed = 0; seed < trials; seed++)
        {
            try
            {
                read(new Random(seed));
            }
            catch (InputException error)
            {
                Assert.Matches(@"^[\w.]+:", error.Message);
                refused++;
            }
            catch (Exception error)
            {
                Assert.Fail($"Seed {seed}: {error}");
            }
        }

        Assert.InRange(refused, trials / 50, trials - (trials / 50));
    }

    private static string Mutated(string text, Random random)
    {
        List<string> tokens = [.. Token.Matches(text).Select(match => match.Value)];
        for (int edits = random.Next(1, 3); edits > 0; edits--)
        {
            int at = random.Next(tokens.Count), number = tokens.FindIndex(at, token => char.IsDigit(token.LastOrDefault()));
            tokens[random.Next(2) == 0 || number < 0 ? at : number] = random.Next(4) == 0
                ? tokens[random.Next(tokens.Count)]
                : Awkward[random.Next(Awkward.Length)];
        }

        return string.Concat(tokens);
    }

    private static byte[] Mutated(byte[] bytes, Random random)
    {
        byte[] copy = bytes[..(random.Next(8) == 0 ? random.Next(1, bytes.Length) : bytes.Length)];
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            copy[random.Next(copy.Length)] = random.GetItems<byte>([0, 1, 0x7F, 0xFF, (byte)random.Next(256)], 1)[0];
        }

        return copy;
    }
}
