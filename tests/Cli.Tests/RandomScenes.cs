using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Cli.Tests;

/// <summary>Short scenes that between them use everything that could carry state across a cut.</summary>
internal static class RandomScenes
{
    public static Scene Next(Random random)
    {
        string Pick(params string[] choices) => choices[random.Next(choices.Length)];
        double Between(double low, double high) => Math.Round(double.Lerp(low, high, random.NextDouble()), 4);
        string Point() => $"[{Between(2, 5)}, {Between(2, 4)}, {Between(1, 2)}]";
        string Place() => Pick(
            $"position: {Point()}",
            $"trajectory: {{line: {{from: {Point()}, to: {Point()}, speed: {Between(1, 9)}}}}}",
            $"trajectory: {{circle: {{center: {Point()}, radius: {Between(0.3, 1.5)}, speed: {Pick("2", "-7", "60")}}}}}",
            $"trajectory: {{spiral: {{center: {Point()}, radius: 0.2, endRadius: 1.5, climb: 0.5, turns: 2, speed: 6}}}}",
            $"trajectory: {{keyframes: [{{time: 0.1, position: {Point()}}}, "
            + $"{{time: 0.9, position: {Point()}, orientation: {{yaw: 170}}}}]}}");
        string Sound() =>
            Pick("signal: noise", "signal: pink", "signal: sweep", "signal: clicks", "audio: a.wav", "audio: a.wav, loop: true");

        bool crowded = random.Next(3) == 0;
        string shape = crowded || random.Next(2) == 0
            ? "shoebox: [7, 6, 3]"
            : "floorPlan: [[0, 0], [7, 0], [7, 6], [0, 6], [0, 5.9], [-2, 5.9], [-2, 8], [-3, 8], [-3, 5], [0, 5]], height: 3";
        string keys = $"materials: {{floor: wool-carpet}}, reflectionOrder: "
            + $"{(crowded ? 8 : random.Next(4))}, reverb: {{type: {Pick("fdn", "schroeder", "none")}}}";
        string room = crowded || random.Next(4) > 0 ? $"room: {{{shape}, {keys}}}" : Pick("", "outdoor: {ground: grass, medium: fog}");

        // In the room with a passage, one source runs along it, in and out of sight.
        string[] runner = room.Contains("floorPlan")
            ? ["{signal: noise, trajectory: {line: {from: [2, 5.5, 1], to: [-2.8, 5.5, 1], speed: 6}}}",
                "{signal: pink, position: [-2.5, 7.5, 1]}"]
            : [];
        IEnumerable<string> sources = Enumerable.Range(0, crowded ? 5 : random.Next(1, 4))
            .Select(_ => $"{{{Sound()}, start: {Between(0, 0.3)}, directivity: "
                + $"{Pick("omni", "cardioid", "voice")}, {(crowded ? $"position: {Point()}" : Place())}}}")
            .Concat(runner);
        MemoryFiles files =
            new MemoryFiles().With("a.wav", Measure.Noise(7001, 1), 22050).With("phones.csv", "20,-6\n900,0\n4000,7\n20000,-9");
        return files.Read($$"""
            sampleRate: {{Pick("48000", "44100", "16000", "96000")}}
            duration: {{Between(0.8, 1.3)}}
            {{room}}
            listener:
              {{(crowded ? "" : Place())}}
              hrtf: { {{Pick("", "interpolation: nearest", "interpolation: capr", "set: structural, roomEcho: true")}} }
              headphones: {{Pick("null", "phones.csv")}}
            sources: [{{string.Join(", ", sources)}}]
            output: {layout: {{Pick("binaural", "binaural", "omni", crowded ? "ambisonics" : "ambisonics, order: 4")}},
              normalize: {{Pick("false", "-1")}} }
            """);
    }
}
