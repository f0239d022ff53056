using CsCheck;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Cli.Tests;

/// <summary>
/// The text of short scenes that between them use everything that could carry state across a cut. Each choice shrinks toward its
/// first entry.
/// </summary>
internal static class RandomScenes
{
    private const string Box = "shoebox: [7, 6, 3]";
    private const string Passage =
        "floorPlan: [[0, 0], [7, 0], [7, 6], [0, 6], [0, 5.9], [-2, 5.9], [-2, 8], [-3, 8], [-3, 5], [0, 5]], height: 3";

    /// <summary>One runs along the passage, in and out of sight, and one is hidden at its end.</summary>
    private const string InThePassage = """
        , {signal: noise, trajectory: {line: {from: [2, 5.5, 1], to: [-2.8, 5.5, 1], speed: 6}}}, {signal: pink, position: [-2.5, 7.5, 1]}
        """;

    private static readonly Gen<string> Point = Gen.Select(Between(2, 5), Between(2, 4), Between(1, 2), (x, y, z) => $"[{x}, {y}, {z}]");

    private static readonly Gen<string> Still = Point.Select(point => $"position: {point}");

    private static readonly Gen<string> Place = Gen.OneOf(
        Still,
        Gen.Select(Point, Point, Between(1, 9), (from, to, speed) => $"trajectory: {{line: {{from: {from}, to: {to}, speed: {speed}}}}}"),
        Gen.Select(Point, Between(0.3, 1.5), Pick("2", "-7", "60"), (center, radius, speed) =>
            $"trajectory: {{circle: {{center: {center}, radius: {radius}, speed: {speed}}}}}"),
        Point.Select(center =>
            $"trajectory: {{spiral: {{center: {center}, radius: 0.2, endRadius: 1.5, climb: 0.5, turns: 2, speed: 6}}}}"),
        Gen.Select(Point, Point, (from, to) =>
            $"trajectory: {{keyframes: [{{time: 0.1, position: {from}}}, {{time: 0.9, position: {to}, orientation: {{yaw: 170}}}}]}}"));

    private static readonly Gen<string> Open = SceneOf(
        Pick("", "outdoor: {ground: grass, medium: fog}"), Place, Sources(Place, 1, 3), "ambisonics, order: 4");

    private static readonly Gen<string> InBox = SceneOf(Room(Box, Gen.Int[0, 3]), Place, Sources(Place, 1, 3), "ambisonics, order: 4");

    private static readonly Gen<string> InPassage = SceneOf(
        Room(Passage, Gen.Int[0, 3]), Place, Sources(Place, 1, 3).Select(sources => sources + InThePassage), "ambisonics, order: 4");

    /// <summary>Has enough paths for several source groups. A tail is folded unless a source moves.</summary>
    private static readonly Gen<string> Crowded = SceneOf(
        Room(Box, Gen.Const(8)), Pick(""), Gen.Select(Sources(Still, 4, 4), Sources(Place, 1, 1), (a, b) => $"{a}, {b}"), "ambisonics");

    public static Gen<string> Any { get; } = Gen.OneOf(Open, InBox, InPassage, Crowded);

    public static Scene Read(string text) => new MemoryFiles()
        .With("a.wav", Measure.Noise(7001, 1), 22050)
        .With("phones.csv", "20,-6\n900,0\n4000,7\n20000,-9")
        .Read(text);

    private static Gen<string> Pick(params string[] choices) => Gen.Int[0, choices.Length - 1].Select(index => choices[index]);

    private static Gen<double> Between(double low, double high) => Property.Between(low, high).Select(value => Math.Round(value, 4));

    private static Gen<string> Room(string shape, Gen<int> orders) =>
        from order in orders
        from reverb in Pick("none", "fdn", "schroeder")
        select $"room: {{{shape}, materials: {{floor: wool-carpet}}, reflectionOrder: {order}, reverb: {{type: {reverb}}}}}";

    private static Gen<string> Sources(Gen<string> places, int minCount, int maxCount)
    {
        Gen<string> source =
            from sound in Pick(
                "signal: noise", "signal: pink", "signal: sweep", "signal: clicks", "audio: a.wav", "audio: a.wav, loop: true")
            from start in Between(0, 0.3)
            from directivity in Pick("omni", "cardioid", "voice")
            from place in places
            select $"{{{sound}, start: {start}, directivity: {directivity}, {place}}}";
        return source.Array[minCount, maxCount].Select(sources => string.Join(", ", sources));
    }

    private static Gen<string> SceneOf(Gen<string> spaces, Gen<string> listeners, Gen<string> sourceLists, string ambisonics) =>
        from space in spaces
        from listener in listeners
        from sources in sourceLists
        from rate in Pick("48000", "44100", "16000", "96000")
        from duration in Between(0.8, 1.3)
        from hrtf in Pick(
            "", "", "set: structural, roomEcho: true", "interpolation: nearest", "interpolation: capr", "equalize: diffuse")
        from headphones in Pick("null", "phones.csv")
        from layout in hrtf is "" ? Pick("omni", ambisonics) : Pick("binaural")
        from normalize in Pick("false", "-1")
        select $$"""
            sampleRate: {{rate}}
            duration: {{duration}}
            {{space}}
            listener:
              {{listener}}
              hrtf: { {{hrtf}} }
              headphones: {{headphones}}
            sources: [{{sources}}]
            output: {layout: {{layout}}, normalize: {{normalize}} }
            """;
}
