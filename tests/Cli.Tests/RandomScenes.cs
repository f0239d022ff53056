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
            $"trajectory: {{keyframes: [{{time: 0.1, position: {Point()}}}, {{time: 0.9, position: {Point()}, orientation: {{yaw: 170}}}}]}}");
        string Sound() => Pick("signal: noise", "signal: pink", "signal: sweep", "signal: clicks", "audio: a.wav", "audio: a.wav, loop: true");

        bool crowded = random.Next(3) == 0;
        string tail = Pick("fdn", "fdn", "none");
        string room = crowded || random.Next(4) > 0
            ? $"room: {{shoebox: [7, 6, 3], materials: {{floor: wool-carpet}}, reflectionOrder: {(crowded ? 8 : random.Next(4))}, reverb: {{type: {tail}}}}}"
            : "";
        IEnumerable<string> sources = Enumerable.Range(0, crowded ? 5 : random.Next(1, 4))
            .Select(_ => $"{{{Sound()}, start: {Between(0, 0.3)}, {(crowded ? $"position: {Point()}" : Place())}}}");
        return new MemoryFiles().With("a.wav", Measure.Noise(7001, 1), 22050).Read($$"""
            sampleRate: {{Pick("48000", "44100", "16000", "96000")}}
            duration: {{Between(0.8, 1.3)}}
            {{room}}
            listener: { {{(crowded ? "" : Place())}} }
            sources: [{{string.Join(", ", sources)}}]
            output: {layout: {{Pick("binaural", "binaural", "omni")}}, normalize: {{Pick("false", "-1")}} }
            """);
    }
}
