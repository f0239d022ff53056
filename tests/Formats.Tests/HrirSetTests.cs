using System.Text;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Formats.Audio;
using RenderFarm.Formats.Heads;
using RenderFarm.Formats.Responses;
using RenderFarm.Formats.Scenes;

namespace RenderFarm.Formats.Tests;

/// <summary>
/// A made-up head, saved as laboratories save theirs. Its ITD is 600 µs and its ILD 12 dB times the sine of the lateral angle.
/// </summary>
/// <remarks>Alone, since a test beside it could push its set out of those that the process remembers.</remarks>
[Collection(nameof(HrirSetTests))]
[CollectionDefinition(nameof(HrirSetTests), DisableParallelization = true)]
public class HrirSetTests
{
    private const int Taps = 200;

    private static readonly Vec3[] Everywhere = [.. Sphere.Rings(15)];

    public static TheoryData<string> Forms =>
        ["spherical", "cartesian", "delays", "low rate", "radii", "repeats",
            "irregular with holes", "ring", "turning listener", "swapped and empty"];

    [Theory]
    [MemberData(nameof(Forms))]
    public void Every_form_gives_the_same_head(string form)
    {
        HrirSet set = Open(Save(form));
        Vec3[] probes = [Vec3.Toward(37, 0), Vec3.Toward(-100, 0), Vec3.Toward(172, 0)];
        HrirSet heard = HrirComparison.Interpolate(set, [.. probes, new Vec3(0, 0, -1)]);
        HrirCues[] cues = HrirCues.Of(heard.Pairs, heard.SampleRate);

        Assert.Equal(2, set.Radius!.Value, 0.01);
        Assert.Equal([.. probes.Select(p => 600 * p.Y), 0], cues.Select(cue => cue.ItdMicroseconds), (a, b) => Math.Abs(a - b) < 25);
        Assert.Equal([.. probes.Select(p => 12 * p.Y), 0], cues.Select(cue => cue.IldDecibels), (a, b) => Math.Abs(a - b) < 0.5);
    }

    [Fact]
    public void What_is_not_a_set_is_refused_with_the_reason()
    {
        float[] noise = Measure.Noise(8 * 2 * 4000, 1);
        SofaBuilder Room(string convention) => new SofaBuilder(convention).With("Data.SamplingRate", [48000], [1])
            .With("Data.IR", noise.Select((x, i) => i % 4000 == 0 ? 3.0 : x), [8, 2, 4000])
            .With("SourcePosition", Sphere.Lattice(8).SelectMany(d => new[] { d.Azimuth, d.Elevation, 2 }), [8, 3], "spherical");
        byte[] good = Save("spherical");
        (byte[] File, string Reason)[] cases =
        [
            (Room("SingleRoomDRIR").ToBytes(), "its convention is `SingleRoomDRIR`"), (Room("GeneralFIR").ToBytes(), "room responses"),
            (Room("GeneralFIR").With("Data.IR", new double[160], [8, 2, 10]).ToBytes(), "all zeros"),
            (Room("GeneralFIR").With("SourcePosition", [0, 0, 1], [1, 3], "spherical").ToBytes(), "different directions"),
            (Room("GeneralFIR").With("Data.SamplingRate", [44.1], [1]).ToBytes(), "is in hertz"),
            (good[..(good.Length / 2)], "truncated"), ("<html>404</html>"u8.ToArray(), "not a SOFA file"), ([], "not a SOFA file"),
        ];

        Assert.All(
            cases, bad => Assert.Matches($"^head.sofa: .*{bad.Reason}", Assert.Throws<InputException>(() => Open(bad.File)).Message));
    }

    [Fact]
    public void One_file_is_read_once_for_any_number_of_scenes()
    {
        byte[] file = Save("ring");

        Assert.Same(Open(file), Open([.. file]));
    }

    [Theory]
    [InlineData("H10e090a.wav", -90, 10)]
    [InlineData("elev-40/L-40e006a.wav", -6, -40)]
    [InlineData("az-22.5_el15.wav", -22.5, 15)]
    [InlineData("azi_30,0_ele_-17,5.wav", 30, -17.5)]
    [InlineData("Subject 4 elevation 20 azimuth 100.WAV", 100, 20)]
    [InlineData("IRC_1002_C_R0195_T030_P345.wav", 30, -15)]
    public void A_name_gives_its_direction(string name, double azimuth, double elevation) =>
        Measure.Under(1e-9, (DirectionNames.Parse(name)!.Value.Direction - Vec3.Toward(azimuth, elevation)).Length);

    [Fact]
    public void A_folder_in_MIT_s_compact_form_is_mirrored_and_one_in_its_full_form_is_paired()
    {
        using var folder = new TempFolder();
        foreach (int clockwise in new[] { 0, 60, 90, 180, 240 })
        {
            float[][] ears =
                [.. new[] { 1, -1 }.Select(side => Ear(side * Vec3.Toward(-clockwise, 0).Y, 48000, true).Select(x => (float)x).ToArray())];
            new AudioClip([ears[0]], 48000).Write(folder[$"full/elev0/L0e{clockwise:000}a.wav"]);
            new AudioClip([ears[1]], 48000).Write(folder[$"full/elev0/R0e{clockwise:000}a.wav"]);
            new AudioClip(ears, 48000).Write(folder[$"{(clockwise <= 180 ? "compact" : "spare")}/elev0/H0e{clockwise:000}a.wav"]);
        }

        using var files = new DiskSceneFiles(folder.Root);
        foreach ((string name, int count) in new[] { ("compact", 6), ("full", 5) })
        {
            HrirSet set = HrirSets.Open(name, files);
            Assert.Equal(count, set.Pairs.Count);
            Assert.Equal(set.Pairs.Select(pair => 600 * pair.Direction.Y), HrirCues.Of(set.Pairs, 48000)
                .Select(cue => cue.ItdMicroseconds), (a, b) => Math.Abs(a - b) < 2);
        }
    }

    [Theory]
    [InlineData("frequency,raw,smoothed,error\n20.00,-3,9,9\n1000.00,0,9,9\n8000.00,6,9,9\n")]
    [InlineData("* Measurement data measured by REW V5.31\n* Format: 256k Log Swept Sine, "
        + "1 sweep at -12.0 dBFS\n* Freq(Hz) SPL(dB) Phase(degrees)\n0 1 0\n20 -3 5\n1000 0 5\n8000 6 5\n")]
    [InlineData("Level (dB);Frequency (kHz)\n6;8\n0;1\n-3;0,02\n")]
    [InlineData("20\t-3\n1000\t0\n8000\t6")]
    public void A_frequency_table_reads_the_same_from_any_program(string text)
    {
        Headphones headphones = ResponseReader.Read(Encoding.UTF8.GetBytes(text), "hp.txt");

        Assert.Equal([-3, 0, 2, 6], new[] { 20, 1000, 2000, 16000 }.Select(f => Math.Round(headphones.Right.At(f), 9)));
    }

    [Theory]
    [InlineData("frequency,raw\nNaN,1\n", "2: the frequency is `NaN`")]
    [InlineData("frequency,raw\n20,loud\n30,\n", "2: the level is `loud`")]
    [InlineData("frequency,raw\n,1\n", "2: there is no value for the frequency")]
    [InlineData("#DIV/0!,1\n", "1: the frequency is `#DIV/0!`")]
    public void A_spoilt_first_row_of_a_response_is_not_taken_for_its_header(string start, string message) => Assert.StartsWith(
        $"hp.csv:{message}",
        Assert.Throws<InputException>(() => ResponseReader.Read(Encoding.UTF8.GetBytes($"{start}100,1\n9000,2"), "hp.csv")).Message);

    [Fact]
    public void A_title_with_a_number_in_it_is_no_row() =>
        Assert.Equal(1, ResponseReader.Read("Take 2\n100 1\n9000 2"u8.ToArray(), "hp.txt").Left.At(20));

    private static HrirSet Open(byte[] file) => HrirSets.Open("head.sofa", new MemoryFiles().With("head.sofa", file));

    /// <summary>A smooth pulse, early and loud on the side toward the source.</summary>
    private static IEnumerable<double> Ear(double sine, double rate, bool withDelay) => Enumerable.Range(0, Taps)
        .Select(n => Math.Pow(10, 0.3 * sine) * Math.Exp(-Math.Pow(n - (rate * (0.002 - (withDelay ? 300e-6 * sine : 0))), 2) / 3));

    private static byte[] Save(string form)
    {
        var random = new Random(1);
        Vec3[] directions = form switch
        {
            "ring" => [.. Enumerable.Range(0, 72).Select(i => Vec3.Toward(5 * i, 0))],
            "radii" or "repeats" => [.. Everywhere, .. Everywhere[..100]],
            "irregular with holes" => [.. Sphere.Lattice(900)
                .Where(d => random.Next(3) > 0 && d.Z > -0.6 && d.Dot(Vec3.Toward(0, 60)) < 0.9)],
            _ => Everywhere,
        };
        (double rate, ulong count) = (form == "low rate" ? 32000 : 48000, (ulong)directions.Length);

        // What comes after the first sphere is wrong on purpose, and must be left out.
        double Sine(Vec3 direction, int i) => form is "radii" or "repeats" && i >= Everywhere.Length ? -direction.Y : direction.Y;
        SofaBuilder sofa = new SofaBuilder(form == "cartesian" ? "GeneralFIR" : "SimpleFreeFieldHRIR")
            .With("Data.SamplingRate", [rate], [1])
            .With("Data.IR", directions.Select(Sine)
            .SelectMany(s => Ear(s, rate, form != "delays").Concat(Ear(-s, rate, form != "delays"))), [count, 2, Taps])
            .With(
                "SourcePosition",
                directions.SelectMany((d, i) => new[]
                {
                    (d.Azimuth + 360) % 360, d.Elevation, form == "radii" && i >= Everywhere.Length ? 0.5 : 2,
                }),
                [count, 3],
                form == "swapped and empty" ? "" : "spherical");
        return (form switch
        {
            "cartesian" =>
                sofa.With("SourcePosition", directions.SelectMany(d => new[] { 2 * d.X, 2 * d.Y, 2 * d.Z }), [count, 3], "cartesian"),
            "delays" => sofa.With("Data.Delay", directions.SelectMany(d => new[] { 50 - (14.4 * d.Y), 50 + (14.4 * d.Y) }), [count, 2]),
            "turning listener" => sofa.With("ListenerPosition", [1, 1, 0], [1, 3], "cartesian")
                .With("SourcePosition", directions.SelectMany(d => new[] { 1 + (2 * Math.Sqrt(1 - (d.Z * d.Z))), 1, 2 * d.Z }),
                    [count, 3], "cartesian")
                .With("ListenerView", directions.SelectMany(d => new[] { -d.Azimuth, 0, 1 }), [count, 3], "spherical"),
            "swapped and empty" => sofa.With("ReceiverPosition", [0, -0.09, 0, 0, 0.09, 0], [2, 3, 1], ""),
            _ => sofa.With("Data.Delay", [7, 7], [1, 2]),
        }).ToBytes();
    }
}
