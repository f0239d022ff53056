using System.Security.Cryptography;
using BitFaster.Caching.Lru;
using RenderFarm.Acoustics.Arrays;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Formats.Sofa;

namespace RenderFarm.Formats.Responses;

/// <summary>Makes HRIR sets and measured arrays from their files or their model, and keeps the last few.</summary>
internal static class HrirSetLoader
{
    /// <summary>A dry response has under a thousandth of its energy this late.</summary>
    private const double MaxLateShare = 0.05;

    private const int MaxKept = 4;

    /// <summary>The sets used last, so that a thousand scenes with one head read and prepare it once.</summary>
    private static readonly ClassicLru<string, object> Recent = new(MaxKept);

    public static HrirSet Structural(StructuralModel model, int sampleRate) =>
        Cached($"{sampleRate} {model.HeadRadius} {model.SpeedOfSound} {string.Join(' ', model.Pinna)}", () => model.ToSet(sampleRate));

    /// <summary>Refuses what would render, but not as a head.</summary>
    public static HrirSet RequireUsable(HrirSet set, string name) =>
        (set.Defect ?? WhyNotAnechoic(set.Pairs.Count, set.LateShare())) is { } problem
            ? throw new InputException($"{name}: {problem}")
            : set;

    public static Warned<MeasuredArray> ReadArray(byte[] content, string name) => Cached($"array {HashOf(content)}", () =>
    {
        Warned<MeasuredArray> read = SofaReader.ReadArray(new MemoryStream(content), name);
        MeasuredArray array = read.Value;
        IEnumerable<float[]> responses = array.Responses.SelectMany(heard => heard.Microphones).Select(hrir => hrir.Taps);
        string? problem = array.Defect ?? WhyNotAnechoic(array.Responses.Count, HrirSet.LateShare(responses, array.SampleRate));
        return problem is null ? read : throw new InputException($"{name}: {problem}");
    });

    public static Warned<HrirSet> Read(byte[] content, string name) => Cached(HashOf(content), () =>
    {
        Warned<HrirSet> read = content is [(byte)'P', (byte)'K', ..]
            ? new(WavFolder.Read(content, name), [])
            : SofaReader.Read(new MemoryStream(content), name);
        return DoubtAboutSides(RequireUsable(read.Value, name)) is { } doubt ? read with { Warnings = [.. read.Warnings, doubt] } : read;
    });

    /// <summary>Sound from one side reaches that side's ear first, and louder. A few of the most lateral directions show it.</summary>
    private static string? DoubtAboutSides(HrirSet set)
    {
        HrirPair[] lateral =
            [.. set.Pairs.Where(pair => Math.Abs(pair.Direction.Y) > 0.5).OrderByDescending(pair => Math.Abs(pair.Direction.Y)).Take(6)];
        if (lateral is [])
        {
            return null;
        }

        HrirCues[] cues = HrirCues.Of(lateral, set.SampleRate);
        double itd = cues.Zip(lateral, (cue, pair) => cue.ItdMicroseconds * Math.Sign(pair.Direction.Y)).Average();
        double ild = cues.Zip(lateral, (cue, pair) => cue.IldDecibels * Math.Sign(pair.Direction.Y)).Average();
        return itd < -150 || ild < -3
            ? $"left and right seem to be mirrored: from the left, the ITD is {itd:0} µs and the ILD {ild:0.0} dB, and both should be "
                + "positive. It is used as it is; put the left ear first, and count azimuth counter-clockwise."
            : null;
    }

    private static string HashOf(byte[] content) => Convert.ToHexString(SHA256.HashData(content));

    private static string? WhyNotAnechoic(int directions, double lateShare) =>
        directions > HrirSet.MaxDirections
            ? $"it has {directions} directions, and the limit is {HrirSet.MaxDirections}; export it on a coarser grid."
        : lateShare > MaxLateShare
            ? $"{100 * lateShare:0}% of its energy comes over 15 ms after the direct sound, "
                + "so these are room responses; use an anechoic set."
        : null;

    private static T Cached<T>(string key, Func<T> make)
        where T : class
    {
        // Threads that want one set at once wait for the first, and then share its preparation too.
        lock (Recent)
        {
            return (T)Recent.GetOrAdd(key, _ => make());
        }
    }
}
