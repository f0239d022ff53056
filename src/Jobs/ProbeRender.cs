using System.Runtime.InteropServices;
using System.Security.Cryptography;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Signals;
using RenderFarm.Formats.Scenes;

namespace RenderFarm.Jobs;

/// <summary>
/// A short render by which two processes tell whether they make the same bits. Equal versions are not enough, since the samples
/// also depend on the processor's fused multiply-add and on the C library.
/// </summary>
internal static class ProbeRender
{
    /// <summary>Members of different releases compare its hash, so it may change only together with the engine's version.</summary>
    private const string Text = """
        sampleRate: 44100
        duration: 0.2
        room: {shoebox: [5, 4, 3], materials: wood-panel, reflectionOrder: 1}
        listener: {position: [2.6, 1.9, 1.6]}
        sources:
          - {signal: noise, trajectory: {circle: {center: [2.5, 2, 1.5], radius: 1.2, speed: 4}}}
          - {signal: sweep, position: [1, 3, 1.2]}
        """;

    private static readonly Lazy<string> Rendered = new(Render);

    /// <summary>The SHA-256 of the samples. The first use renders them.</summary>
    public static string Hash => Rendered.Value;

    private static string Render()
    {
        float[][] channels = Renderer.For(SceneReader.Read(Text, "probe", new NoFiles())).RenderAll();
        float[] samples = [.. channels.SelectMany(channel => channel)];
        return Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(samples.AsSpan())));
    }

    private sealed class NoFiles : ISceneFiles
    {
        public byte[] ReadAllBytes(string name) => throw new FileNotFoundException(name);

        public Signal OpenRecording(string name, int? channel) => throw new FileNotFoundException(name);
    }
}
