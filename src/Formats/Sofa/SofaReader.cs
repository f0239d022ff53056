using RenderFarm.Acoustics.Arrays;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Hrtf;

namespace RenderFarm.Formats.Sofa;

/// <summary>Reads the impulse responses of a head or a microphone array from a SOFA file (AES69).</summary>
internal static class SofaReader
{
    /// <summary>Radii within this ratio are one sphere of loudspeakers, measured with a tape.</summary>
    private const double SameRadius = 1.1;

    private static readonly string[] Conventions =
    [
        "", "SimpleFreeFieldHRIR", "SimpleFreeFieldHRTF", "SimpleFreeFieldTF", "SimpleFreeFieldHRSOS", "SimpleFreeFieldSOS",
        "FreeFieldHRIR", "FreeFieldHRTF", "GeneralFIR", "GeneralFIR-E", "GeneralTF", "GeneralTF-E", "GeneralSOS",
    ];

    public static IReadOnlyList<string> CreditAttributes { get; } =
        ["Title", "DatabaseName", "ListenerShortName", "Organization", "AuthorContact", "License", "References"];

    /// <exception cref="InputException">The file is not a set of HRIRs.</exception>
    public static Warned<HrirSet> Read(Stream stream, string name)
    {
        using var file = new SofaFile(stream, name);
        (MeasuredArray ears, double radius) = ReadResponses(file, "2 ears", receivers => receivers == 2);

        // Receiver 0 is the left ear. ReceiverPosition is no guide: many older files have its signs swapped.
        HrirPair[] pairs = [.. ears.Responses.Select(heard => new HrirPair(heard.Direction, heard.Microphones[0], heard.Microphones[1]))];
        var set = new HrirSet(ears.SampleRate, pairs, radius)
        {
            Credits = CreditAttributes.Select(key => (key, text: file.Attribute(null, key)))
                .Where(credit => credit.text != "").ToDictionary(),
        };
        return new(set, file.Warnings);
    }

    /// <exception cref="InputException">The file is not a set of impulse responses by direction.</exception>
    public static Warned<MeasuredArray> ReadArray(Stream stream, string name)
    {
        using var file = new SofaFile(stream, name);
        string wanted = $"1 to {MicrophoneArray.MaxCount} receivers";
        return new(ReadResponses(file, wanted, count => count <= MicrophoneArray.MaxCount).Array, file.Warnings);
    }

    /// <param name="wanted">Says in words what <paramref name="isWanted"/> asks of the number of receivers.</param>
    private static (MeasuredArray Array, double Radius) ReadResponses(SofaFile file, string wanted, Func<int, bool> isWanted)
    {
        if (!Conventions.Contains(file.Convention))
        {
            string remedy = file.Convention == SofaHeadphones.Convention
                ? "name it as the listener's `headphones`"
                : "use a SimpleFreeFieldHRIR, SimpleFreeFieldHRTF or GeneralFIR file";
            throw file.Problem($"its convention is `{file.Convention}`, which is not a set of HRIRs; {remedy}.");
        }

        if (file.HoldsHarmonics("EmitterPosition"))
        {
            throw file.Problem("it holds spherical harmonics, not directions; evaluate it on a grid, and export that.");
        }

        var data = SofaResponses.Read(file, wanted, isWanted);
        Vec3[] sources = SourcesFromHead(file, data.Measurements, data.Emitters);
        double radius = FullestRadius(sources);
        ArrayResponse[] heard = [.. sources.Zip(data.Responses.Chunk(data.Receivers))
            .Where(source => IsAt(source.First, radius))
            .Select(source => new ArrayResponse(source.First.Unit(), source.Second))];
        if (heard.Length < sources.Length)
        {
            file.Warnings.Add($"of its {sources.Length} directions, the {sources.Length - heard.Length} that are over 10% from the radius "
                + $"of {radius} m are left out; to use another radius, export that alone.");
        }

        return (new MeasuredArray(data.SampleRate, heard), radius);
    }

    private static bool IsAt(Vec3 source, double radius) => source.Length <= radius * SameRadius && source.Length >= radius / SameRadius;

    /// <summary>
    /// Of several radii, the one with most measurements, and of equals the farthest. The near field is computed from there.
    /// </summary>
    private static double FullestRadius(Vec3[] sources) =>
        sources.Select(source => Math.Round(source.Length, 2)).Distinct().OrderDescending().Take(500)
        .MaxBy(radius => sources.Count(source => IsAt(source, radius)));

    /// <summary>Some laboratories turn the listener and not the loudspeaker, and some list an arc's loudspeakers as emitters.</summary>
    private static Vec3[] SourcesFromHead(SofaFile file, int measurements, int emitters)
    {
        bool hasEmitters = emitters > 1 || file.Convention.StartsWith("FreeField", StringComparison.Ordinal);
        Vec3[] sources = file.Positions("SourcePosition", measurements, unstatedRadius: emitters > 1 ? 0 : 1)
            ?? throw file.Problem("it has no `SourcePosition`; export it again.");
        Vec3[]? offsets = hasEmitters ? file.Positions("EmitterPosition", emitters, unstatedRadius: 0) : null;
        Basis[]? sourceAxes = offsets is null ? null : file.Axes("Source", measurements);
        Vec3[]? places = file.Positions("ListenerPosition", measurements, unstatedRadius: 0);
        Basis[] headAxes = file.Axes("Listener", measurements);
        return
        [
            .. from m in Enumerable.Range(0, measurements)
               from e in Enumerable.Range(0, emitters)
               let emitter = sourceAxes is null ? sources[m] : sources[m] + sourceAxes[m].ToWorld(offsets![e])
               select headAxes[m].ToLocal(emitter - (places?[m] ?? Vec3.Zero)),
        ];
    }
}
