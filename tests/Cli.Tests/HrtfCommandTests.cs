using System.Numerics;
using System.Numerics.Tensors;
using System.Text.Json;
using System.Xml.Linq;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Formats.Audio;
using RenderFarm.Formats.Heads;
using RenderFarm.Formats.Scenes;

namespace RenderFarm.Cli.Tests;

public sealed class HrtfCommandTests : IDisposable
{
    private const int Rate = 44100;

    private static readonly HrirSet LeftSide = HrirThinning.Closest(
        HrirSets.Kemar, [Vec3.Toward(0, 0), Vec3.Toward(45, 0), Vec3.Toward(90, 0), Vec3.Toward(130, 20), Vec3.Toward(60, -30)]);

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_first_signal_stops_a_long_fit_and_leaves_no_file()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs POSIX signals.");
        HrirSet mirrored = HrirSets.Kemar.With(HrirSets.Kemar.Pairs.Select(pair => pair with { Left = pair.Right, Right = pair.Left }));
        HrirSets.Write(mirrored, _folder["set"]);
        using var fit = new ChildProcess(
            Executable.Words("renderfarm", "hrtf capz set --poles 64 --zeros 256 --plot poles.svg".Split(' ')), _folder.Root);

        // The warning shows that the set has been read, and so that the fit has begun.
        await Wait.UntilAsync(() => fit.Errors.Contains("mirrored"), "the warning");
        fit.Signal(15);
        Outcome outcome = await Executable.FinishAsync(fit);

        Assert.Equal((1, ""), (outcome.Status, outcome.Output));
        Assert.EndsWith("Stopped.\n", outcome.Errors);
        Assert.Equal(["set"], _folder.Names);
    }

    [Theory]
    [InlineData("--seconds 1")]
    [InlineData("--seconds 1.5 --mls")]
    public async Task A_head_measured_through_a_poor_loudspeaker_in_a_room_comes_back_within_1_dB(string signal)
    {
        await Run($"hrtf sweep -o played.wav --rate {Rate} {signal}");
        float[] speaker = Loudspeaker(WavFile.Samples(_folder["played.wav"]));
        foreach ((int i, HrirPair pair) in LeftSide.Pairs.Index())
        {
            new AudioClip(
                [Record(speaker, pair.Left.Taps, 300 + (211 * i), i), Record(speaker, pair.Right.Taps, 300 + (211 * i), 50 + i)], Rate)
                .Write(_folder[$"takes/{Stem(pair)}.wav"]);
        }

        new AudioClip([Record(speaker, [1], 500, 99)], Rate).Write(_folder["speaker.wav"]);
        await Run("hrtf measure takes --excitation played.wav --loudspeaker speaker.wav --window 11 --mirror -o mine");

        AssertIsKemar("mine", 9);
    }

    [Fact]
    public async Task A_head_from_analyser_tables_comes_back()
    {
        double[] frequencies = [.. Enumerable.Range(0, 400).Select(i => 100 * Math.Pow(200, i / 399.0))];
        static double Speaker(double f) => 80 + (6 * Math.Sin(Math.Log(f)));
        _folder.Write("speaker.csv", string.Concat(frequencies.Select(f => $"{f},{Speaker(f)}\n")));
        foreach (HrirPair pair in LeftSide.Pairs)
        {
            string Row(double f)
            {
                (Complex left, Complex right) = (Measure.Response(pair.Left.Taps, f, Rate), Measure.Response(pair.Right.Taps, f, Rate));
                return $"{f}\t{Speaker(f) + (20 * Math.Log10(left.Magnitude))}\t{Speaker(f) + (20 * Math.Log10(right.Magnitude))}\t"
                    + $"{(left / right).Phase * 180 / Math.PI}\n";
            }

            _folder.Write($"tables/{Stem(pair)}.txt", "Hz\tLeft (dB)\tRight (dB)\tPhase (deg)\n" + string.Concat(frequencies.Select(Row)));
        }

        await Run($"hrtf measure tables --loudspeaker speaker.csv --rate {Rate} --mirror -o mine");

        // Each ear gets half of the far ear's ragged treble phase, and the window smears that into the level.
        AssertIsKemar("mine", 9, maxErrorDb: 3);
    }

    [Fact]
    public async Task A_set_written_as_WAV_files_keeps_its_credit_and_renders_as_the_original()
    {
        await Run("hrtf convert kemar -o wavs");
        foreach (string set in new[] { "wavs", "kemar" })
        {
            _folder.Write($"{set}.yaml",
                $"listener: {{hrtf: {{set: {set}, equalize: diffuse}}}}\nsources: [{{signal: impulse, position: [2, 2, 1.6]}}]");
        }

        await Run("render wavs.yaml kemar.yaml");

        Measure.Under(-50, Measure.ErrorDb(WavFile.Samples(_folder["wavs.wav"]), WavFile.Samples(_folder["kemar.wav"])));
        Assert.Contains("Gardner", File.ReadAllText(_folder["wavs/credits.txt"]));
    }

    [Fact]
    public async Task A_set_written_as_SOFA_is_accepted_by_libmysofa_and_ffmpeg_and_reads_back()
    {
        Outcome written = await Executable.RunAsync(_folder, "hrtf", "reduce", "kemar", "--count", "80", "-o", "small.sofa");
        Assert.SkipWhen(written.Errors.Contains("netCDF library"), "Needs the netCDF library.");

        Tools.Run(_folder, "mysofa2json -c small.sofa");
        Tools.Run(_folder, "ffmpeg -v error -nostdin -f lavfi -i sine=d=0.2 -af sofalizer=sofa=small.sofa heard.wav");
        AssertIsKemar("small.sofa", 80);
        JsonElement info = JsonElement.Parse(await Run("hrtf info small.sofa --json"));
        Assert.Equal(
            (1.4, "MIT"), (info.GetProperty("radius").GetDouble(), info.GetProperty("credits").GetProperty("DatabaseName").GetString()));
    }

    [Fact]
    public async Task Plots_are_SVG_in_which_a_file_name_stays_text()
    {
        _folder.Write("a&b_{c}.csv", "20,-3\n1000,0\n8000,6");
        await Run("hrtf headphones a&b_{c}.csv -o eq.wav --plot eq.svg");
        await Run("hrtf plot kemar -o ring.svg");
        string fit = await Run("hrtf capz kemar --poles 12 --zeros 30 --plot fit.svg");
        string Text(string file) => XElement.Load(_folder[file]).Value.Replace("\u200B", "");

        Assert.Contains("a&b_{c}.csv: left ear", Text("eq.svg"));
        Assert.Contains("Left ear earlier", Text("ring.svg"));
        Assert.Contains("12 common poles", Text("fit.svg"));
        Assert.StartsWith("P = 12, Q = 30 on 128 taps: J = -", fit);
    }

    private static string Stem(HrirPair pair) => $"az{pair.Direction.Azimuth:0.###}_el{pair.Direction.Elevation:0.###}";

    /// <summary>One per cent of distortion, a weak bass and a resonance.</summary>
    private static float[] Loudspeaker(float[] played)
    {
        double bass = 0, last = 0, beforeLast = 0;
        return Array.ConvertAll(played, x =>
        {
            double bent = x + (0.04 * x * x) + (0.05 * x * x * x);
            bass += 0.02 * (bent - bass);
            (beforeLast, last) = (last, bent - bass + (1.3 * last) - (0.7 * beforeLast));
            return (float)(0.2 * last);
        });
    }

    /// <summary>Through an ear, after some latency, with a wall's echo at 14 ms and noise.</summary>
    private static float[] Record(float[] sound, float[] ear, int latency, int seed)
    {
        float[] heard = Array.ConvertAll(Measure.Noise(sound.Length + 3000, seed), noise => 3e-4f * noise);
        foreach ((int delay, float gain) in new[] { (latency, 1), (latency + 620, 0.4f) })
        {
            for (int k = 0; k < ear.Length; k++)
            {
                Span<float> into = heard.AsSpan(delay + k, sound.Length);
                TensorPrimitives.MultiplyAdd(sound, gain * ear[k], into, into);
            }
        }

        return heard;
    }

    private void AssertIsKemar(string name, int directions, double maxErrorDb = 1)
    {
        using var files = new DiskSceneFiles(_folder.Root);
        HrirSet set = HrirSets.Open(name, files);
        Assert.Equal(directions, set.Pairs.Count);
        foreach (HrirPair pair in set.Pairs.Take(9))
        {
            HrirPair truth = HrirSets.Kemar.Pairs.Single(other => (other.Direction - pair.Direction).Length < 1e-3);
            Assert.Equal(Measure.ItdMicroseconds(truth.Left.Taps, truth.Right.Taps, Rate),
                Measure.ItdMicroseconds(pair.Left.Taps, pair.Right.Taps, Rate), 15.0);
            Assert.All(from ear in new[] { 0, 1 } from band in HrirCues.Bands select (ear, band), at =>
                Assert.Equal(Measure.BandDb(truth[at.ear].Taps, at.band, 0.33, Rate),
                    Measure.BandDb(pair[at.ear].Taps, at.band, 0.33, Rate), maxErrorDb));
        }
    }

    private async Task<string> Run(string call)
    {
        Outcome outcome = await Executable.RunAsync(_folder, call.Split(' '));
        Assert.Equal((0, ""), (outcome.Status, outcome.Errors));
        return outcome.Output;
    }
}
