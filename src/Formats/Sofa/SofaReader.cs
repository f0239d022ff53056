using RenderFarm.Acoustics.Arrays;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Hrtf;

namespace RenderFarm.Formats.Sofa;

/// <summary>Reads the impulse responses of a head or a microphone array from a SOFA file (AES69).</summary>
internal static class SofaReader
{
    /// <summary>Radii within this ratio are one sphere of loudspeakers, measured with a tape.</summary>
    private const double SameRadius = 1.1;

    public static IReadOnlyList<string> CreditAttributes { get; } =
        ["Title", "DatabaseName", "ListenerShortName", "Organization", "AuthorContact", "License", "References"];

    /// <exception cref="InputException">The file is not a set of HRIRs.</exception>
    public static HrirSet Read(Stream stream, string name)
    {
        using var file = new SofaFile(stream, name);
        (MeasuredArray ears, double radius) = ReadResponses(file, "2 ears", receivers => receivers == 2);

        // Receiver 0 is the left ear. ReceiverPosition is no guide: many older files have its signs swapped.
        HrirPair[] pairs = [.. ears.Responses.Select(heard => new HrirPair(heard.Direction, heard.Microphones[0], heard.Microphones[1]))];
        return new HrirSet(ears.SampleRate, pairs, radius)
        {
            Credits = CreditAttributes.Select(key => (key, text: file.Attribute(null, key)))
                .Where(credit => credit.text != "").ToDictionary(),
        };
    }

    /// <exception cref="InputException">The file is not a set of impulse responses by direction.</exception>
    public static MeasuredArray ReadArray(Stream stream, string name)
    {
        using var file = new SofaFile(stream, name);
        return ReadResponses(file, $"1 to {MicrophoneArray.MaxCount} receivers", count => count <= MicrophoneArray.MaxCount).Array;
    }

    /// <param name="wanted">Says in words what <paramref name="isWanted"/> asks of the number of receivers.</param>
    private static (MeasuredArray Array, double Radius) ReadResponses(SofaFile file, string wanted, Func<int, bool> isWanted)
    {
        if (file.Attribute(null, "SOFAConventions") is not ("SimpleFreeFieldHRIR" or "GeneralFIR" or "") and var convention)
        {
            throw file.Problem(
                $"its convention is `{convention}`, which is not a set of HRIRs; use a SimpleFreeFieldHRIR or GeneralFIR file.");
        }

        SofaArray responses = file.Required("Data.IR", "use a SimpleFreeFieldHRIR or GeneralFIR file");
        if (responses.Shape is not [var count, var receivers, var taps] || !isWanted(receivers)
            || responses.Peak > 1e15)
        {
            throw file.Problem($"`Data.IR`, of {string.Join(" x ", responses.Shape)}, "
                + $"is not responses by direction, {wanted} and tap; is it a room response?");
        }

        double rate = file.SampleRate();
        double[] delays = file.Optional("Data.Delay")?.Values ?? [0];
        if (!new[] { 1, receivers, receivers * count }.Contains(delays.Length) || delays.Max() - delays.Min() > rate / 10)
        {
            throw file.Problem("`Data.Delay` must be in samples, for each receiver of the set or of each direction; export it again.");
        }

        Hrir Response(int index) => new(responses.Floats(index * taps, taps), delays[index % delays.Length]);
        Vec3[] sources = SourcesFromHead(file, count);
        double radius = FullestRadius(sources);
        ArrayResponse[] heard = [.. sources.Index().Where(source => IsAt(source.Item, radius)).Select(source =>
            new ArrayResponse(source.Item.Unit(), [.. Enumerable.Range(source.Index * receivers, receivers).Select(Response)]))];
        return (new MeasuredArray(rate, heard), radius);
    }

    private static bool IsAt(Vec3 source, double radius) => source.Length <= radius * SameRadius && source.Length >= radius / SameRadius;

    /// <summary>
    /// Of several radii, the one with most measurements, and of equals the farthest. The near field is computed from there.
    /// </summary>
    private static double FullestRadius(Vec3[] sources) =>
        sources.Select(source => Math.Round(source.Length, 2)).Distinct().OrderDescending().Take(500)
        .MaxBy(radius => sources.Count(source => IsAt(source, radius)));

    /// <summary>Some laboratories keep the loudspeaker still and turn the listener.</summary>
    private static Vec3[] SourcesFromHead(SofaFile file, int count)
    {
        Vec3[] sources = file.Positions("SourcePosition", count) ?? throw file.Problem("it has no `SourcePosition`; export it again.");
        Vec3[]? places = file.Positions("ListenerPosition", count), views = file.Positions("ListenerView", count);
        Vec3[]? ups = views is null ? null : file.Positions("ListenerUp", count, typeFrom: "ListenerView");
        return [.. sources.Select((source, i) =>
        {
            Vec3 offset = source - (places?[i] ?? Vec3.Zero), ahead = (views?[i] ?? Vec3.Forward).Unit();
            Vec3 left = (ups?[i].Cross(ahead) is { Length: > 1e-6 } across ? across : new Vec3(0, 0, 1).Cross(ahead)).Unit();
            return new Vec3(offset.Dot(ahead), offset.Dot(left), offset.Dot(ahead.Cross(left)));
        })];
    }
}
