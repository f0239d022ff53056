using RenderFarm.Formats.Audio;

namespace RenderFarm.Benchmarks.Peers;

/// <summary>ffmpeg's afir, convolving one source with a ready-made binaural response of a second.</summary>
internal static class Ffmpeg
{
    public static double SourceSecondsPerCpuSecond(Bench bench, int seconds)
    {
        new AudioClip([Scenes.Noise(1, 100), Scenes.Noise(1, 101)], 48000).Write(Path.Combine(bench.Folder, "response.wav"));
        string call = $"ffmpeg -nostdin -filter_complex_threads 1 -stream_loop -1 -t {seconds} -i noise0.wav -i response.wav "
            + "-filter_complex [0]channelmap=0|0:stereo[ears];[ears][1]afir=gtype=none -c:a pcm_f32le -y ffmpeg.wav";
        return seconds / bench.Run(call.Split(' ')).CpuSeconds;
    }
}
