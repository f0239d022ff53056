using System.Text.Json;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Benchmarks.Peers;
using RenderFarm.Formats.Audio;

namespace RenderFarm.Benchmarks.Targets;

/// <summary>A shoebox with two talkers, and where its microphones are centred. All in metres.</summary>
internal sealed record ClipRoom(double[] Size, double[] Centre, double[][] Talkers);

/// <summary>Clips as speech models are trained on, each in a room of its own, beside pyroomacoustics.</summary>
internal static class SpeechClips
{
    public const int Rate = 16000;
    public const double Rt60 = 0.4;
    public const double ArrayRadius = 0.1;

    private const int Clips = 400;
    private const int Seconds = 6;

    /// <summary>The peer renders only the first rooms, and its start-up is left out.</summary>
    private const int PeerClips = 20;

    /// <summary>How far a room's measured time may be from the stated one, as a share of it.</summary>
    private const double Tolerance = 0.1;

    public static IEnumerable<Row> Measure(Bench bench)
    {
        var random = new Random(1);
        ClipRoom[] rooms = [.. Enumerable.Range(0, Clips).Select(_ => Draw(random))];
        for (int talker = 0; talker < 2; talker++)
        {
            new AudioClip([Scenes.Noise(Seconds, talker)[..(Seconds * Rate)]], Rate).Write(Path.Combine(bench.Folder, $"talk{talker}.wav"));
        }

        Pyroomacoustics? peer = Pyroomacoustics.Find(bench, rooms[..PeerClips]);
        foreach ((int microphones, string what, string target) in new[] { (1, "one microphone", "10"), (6, "six microphones", "15") })
        {
            string folder = WriteScenes(bench, rooms, microphones);
            double[] seconds = Bench.Medians(
                () => bench.Render(folder, output: $"{Guid.NewGuid()}/").CpuSeconds / Clips,
                () => peer?.CpuSecondsPerClip(microphones) ?? 0);
            string beside = peer is null
                ? "; python3 cannot import pyroomacoustics, so there is no peer"
                : $": {seconds[1] / seconds[0]:0.0} times pyroomacoustics, which takes {1000 * seconds[1]:0}";
            yield return new Row($"Speech clips, {what}", $"{1000 * seconds[0]:0.0} CPU ms a clip{beside}", target);
        }

        if (peer is not null)
        {
            string[] responses = [.. Enumerable.Range(0, PeerClips).Select(clip => WriteResponse(bench, clip))];
            (double[] ours, double[] theirs) = peer.ReverberationTimes(responses);
            yield return new Row(
                "Their reverberation times", $"{Range(ours)} here, and {Range(theirs)} there", $"{Rt60} s, to {Tolerance:0%}");
        }
    }

    private static string Range(double[] times) =>
        $"{times.Min():0.00} to {times.Max():0.00} s{(times.All(time => Math.Abs((time / Rt60) - 1) <= Tolerance) ? "" : " (MISSED)")}";

    private static ClipRoom Draw(Random random)
    {
        double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());
        var size = new Vec3(Between(5, 10), Between(5, 10), Between(3, 4));
        var centre = new Vec3((size.X / 2) + 0.1, (size.Y / 2) - 0.1, 1.4);
        double[] Talker() => Numbers(centre + (Vec3.Toward(Between(0, 360), 5) * Between(0.7, 2)));
        return new ClipRoom(Numbers(size), Numbers(centre), [Talker(), Talker()]);
    }

    private static double[] Numbers(Vec3 point) => [point.X, point.Y, point.Z];

    private static string WriteScenes(Bench bench, ClipRoom[] rooms, int microphones)
    {
        string folder = Directory.CreateDirectory(Path.Combine(bench.Folder, $"clips{microphones}")).FullName;
        string output = microphones == 1 ? "layout: omni" : $"microphones: {{circle: {{count: {microphones}, radius: {ArrayRadius}}}}}";
        foreach ((int clip, ClipRoom room) in rooms.Index())
        {
            File.WriteAllText(Path.Combine(folder, $"{clip}.yaml"), $$"""
                sampleRate: {{Rate}}
                duration: {{Seconds}}
                room: {shoebox: {{JsonSerializer.Serialize(room.Size)}}, reverb: {rt60: {{Rt60}} } }
                listener: {position: {{JsonSerializer.Serialize(room.Centre)}} }
                output: { {{output}} }
                sources:
                  - {name: first, audio: ../talk0.wav, position: {{JsonSerializer.Serialize(room.Talkers[0])}} }
                  - {name: second, audio: ../talk1.wav, position: {{JsonSerializer.Serialize(room.Talkers[1])}} }
                """);
        }

        return folder;
    }

    private static string WriteResponse(Bench bench, int clip)
    {
        bench.Run([bench.Executable, "ir", $"clips1/{clip}.yaml", "--source", "first", "-o", $"response{clip}.wav"]);
        return $"response{clip}.wav";
    }
}
