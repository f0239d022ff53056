using System.Text.Json;
using RenderFarm.Benchmarks.Targets;
using RenderFarm.Tests.Support;

namespace RenderFarm.Benchmarks.Peers;

/// <summary>The speech clips in pyroomacoustics, through the script beside this file.</summary>
internal sealed class Pyroomacoustics(Bench bench)
{
    private readonly string _script = Path.GetFullPath("benchmarks/Peers/speech_clips.py");

    /// <summary>Null if Python cannot import it.</summary>
    public static Pyroomacoustics? Find(Bench bench, ClipRoom[] rooms)
    {
        if (ChildProcess.Run(["/usr/bin/env", "python3", "-c", "import pyroomacoustics"], bench.Folder).Status != 0)
        {
            return null;
        }

        var job = new { SpeechClips.Rate, SpeechClips.Rt60, SpeechClips.ArrayRadius, rooms };
        File.WriteAllText(Path.Combine(bench.Folder, "rooms.json"), JsonSerializer.Serialize(job, JsonSerializerOptions.Web));
        var peer = new Pyroomacoustics(bench);
        peer.Ask<double[]>("calibrate");
        return peer;
    }

    public double CpuSecondsPerClip(int microphones) => Ask<double>("render", $"{microphones}");

    /// <summary>T30 of RenderFarm's responses and of the peer's own, by one measure.</summary>
    public (double[] Ours, double[] Theirs) ReverberationTimes(string[] responses) =>
        (Ask<double[]>(["measure", .. responses]), Ask<double[]>("times"));

    private TAnswer Ask<TAnswer>(params string[] words)
    {
        (int status, string output, string errors) = ChildProcess.Run(["python3", _script, .. words], bench.Folder);
        return status == 0
            ? JsonSerializer.Deserialize<TAnswer>(output)!
            : throw new InvalidOperationException($"{_script} failed: {errors}");
    }
}
