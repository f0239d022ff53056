using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Signals;
using RenderFarm.Formats;
using RenderFarm.Formats.Audio;
using RenderFarm.Formats.Scenes;

namespace RenderFarm.Studio.Listening.Stimuli;

/// <summary>The mono sound that a test places, at <see cref="SampleRate"/>.</summary>
internal static class SourceSound
{
    public const int SampleRate = 48_000;
    public const string Speech = "speech";
    public const string Noise = "noise";

    private const double MinSeconds = 0.02;
    private const double MaxSeconds = 10;
    private const double FadeSeconds = 0.005;
    private const double SilentPeak = 1e-6;

    /// <param name="name">`speech`, `noise` or a recording, whose channels are averaged.</param>
    /// <exception cref="InputException">The recording cannot be read, or does not suit a test.</exception>
    public static float[] Open(string name, DiskSceneFiles files) => name.ToLowerInvariant() switch
    {
        Speech => Faded(BuiltInSpeech()),
        Noise => NoiseBursts(),
        _ when !name.Contains('.') && !File.Exists(name) => throw new InputException(
            PlainText.Line($"--sound: `{name}` is neither a file nor a built-in sound; {Spelling.Suggest(name, [Speech, Noise])}")),
        _ => Recorded(files.OpenRecording(name, channel: null), name),
    };

    private static float[] Recorded(Signal recording, string name)
    {
        double seconds = (double)recording.Length / recording.SampleRate;
        if (seconds is < MinSeconds or > MaxSeconds)
        {
            throw new InputException(
                $"{name}: it lasts {seconds:0.###} s, and a test's sound lasts {MinSeconds} to {MaxSeconds} s; cut it, or choose another.");
        }

        float[] samples = Faded(recording);
        return Samples.Peak(samples) > SilentPeak
            ? samples
            : throw new InputException($"{name}: the mean of its channels is silent; choose another sound.");
    }

    /// <summary>The examples' guest2.wav, which eSpeak NG speaks.</summary>
    private static SampledSignal BuiltInSpeech()
    {
        using Stream resource = typeof(SourceSound).Assembly.GetManifestResourceStream("speech.wav")!;
        var content = new byte[resource.Length];
        resource.ReadExactly(content);
        AudioClip clip = AudioClip.Read(content, Speech, content.Length);
        return new SampledSignal(clip.Channels[0], clip.SampleRate);
    }

    /// <summary>Three bursts of 250 ms, 100 ms apart.</summary>
    private static float[] NoiseBursts()
    {
        (int burstLength, int period) = (SampleRate / 4, SampleRate * 35 / 100);
        var samples = new float[(2 * period) + burstLength];
        var noise = new PinkNoise(SampleRate, samples.Length, seed: 1);
        for (int start = 0; start < samples.Length; start += period)
        {
            noise.Excerpt(start, burstLength, FadeSeconds).Read(0, samples.AsSpan(start, burstLength));
        }

        return samples;
    }

    private static float[] Faded(Signal signal)
    {
        Signal resampled = ResampledSignal.At(SampleRate, signal);
        var samples = new float[resampled.Length];
        resampled.Excerpt(0, samples.Length, FadeSeconds).Read(0, samples);
        return samples;
    }
}
