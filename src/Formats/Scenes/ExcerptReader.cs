using RenderFarm.Acoustics.Signals;
using RenderFarm.Formats.Documents;

namespace RenderFarm.Formats.Scenes;

/// <summary>Reads a source's `trim` and `fade`.</summary>
internal static class ExcerptReader
{
    /// <summary>A length that was rounded up to the millisecond still names the recording's end.</summary>
    private const double SlackSeconds = 0.001;

    public static Signal Read(Section source, Signal sound)
    {
        (long first, long count) = source["audio"] is null
            ? (0, sound.Length)
            : source.Optional("trim", field => Trim(field, sound), (0, sound.Length));
        double fade = source.Optional("fade", field => Fade(field, (double)count / sound.SampleRate), 0);
        return count == sound.Length && fade == 0 ? sound : sound.Excerpt(first, count, fade);
    }

    private static (long First, long Count) Trim(Field field, Signal sound)
    {
        if (field.Items("[from, to]") is not [var fromField, var toField])
        {
            throw field.Reject($"{field.Shown} is not two times; write it as [from, to], in seconds of the file.");
        }

        double from = fromField.Number(0, 1e9, "seconds");
        double to = toField.Number(0, 1e9, "seconds");
        double length = (double)sound.Length / sound.SampleRate;
        long first = (long)Math.Round(from * sound.SampleRate);
        long end = Math.Min((long)Math.Round(to * sound.SampleRate), sound.Length);
        return to > length + SlackSeconds ? throw field.Reject($"the recording lasts {length:0.###} s; end the stretch by then.")
            : end <= first ? throw field.Reject("the stretch is empty; write [from, to], with the later time second.")
            : (first, end - first);
    }

    private static double Fade(Field field, double soundSeconds) =>
        field.Number(0, SceneLimits.Seconds, "seconds") is var fade && 2 * fade <= soundSeconds + SlackSeconds
            ? fade
            : throw field.Reject($"the sound lasts {soundSeconds:0.###} s, so its two fades would overlap; make them shorter.");
}
