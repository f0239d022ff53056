using System.Runtime.InteropServices;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats;
using RenderFarm.Studio.Scenes;
using RenderFarm.Studio.Sound;

namespace RenderFarm.Studio.Editor;

/// <summary>What is heard, and what is plotted of it. Each piece of work ends when the page gives up its request.</summary>
internal static class SoundRoutes
{
    public static void MapSoundRoutes(this IEndpointRouteBuilder app, Workspace workspace)
    {
        app.MapPost("/api/gains", (MixRequest request, CancellationToken aborted) =>
            MixGains.Measure(Mix.Find(workspace.Scene(request.Scene), request.Mix), aborted));
        app.MapPost("/api/trace", (MixRequest request, CancellationToken aborted) =>
            Traces.PrepareAll(Mix.Find(workspace.Scene(request.Scene), request.Mix).Rendered.Value.Scene, aborted));
        app.MapPost("/api/samples", (SamplesRequest request, CancellationToken aborted) =>
        {
            Mix mix = Mix.Find(workspace.Scene(request.Scene), request.Mix);
            float[] samples = workspace.PlaybackOf(request.Page).Read(mix, request.Frame, request.Gains, request.IsDraft, aborted);
            return Results.Bytes(BytesOf(samples));
        });
        app.MapPost("/api/reflections", (InstantRequest request) =>
        {
            (Scene scene, SceneOutput output, Source source) = Subject(workspace, request);
            return Reflections.At(scene, output, source, Math.Clamp(request.Seconds, 0, scene.Duration));
        });
        app.MapPost("/api/decay", (InstantRequest request, CancellationToken aborted) =>
        {
            (Scene scene, SceneOutput output, Source source) = Subject(workspace, request);
            return Decay.At(scene, output, source, Math.Clamp(request.Seconds, 0, scene.Duration), aborted);
        });
        app.MapPost("/api/correlation", (CorrelationRequest request, CancellationToken aborted) =>
            Correlate(workspace.Scene(request.Scene), request.Probe, aborted));
    }

    private static byte[] BytesOf(float[] samples) => MemoryMarshal.AsBytes(samples.AsSpan()).ToArray();

    private static (Scene, SceneOutput, Source) Subject(Workspace workspace, InstantRequest request)
    {
        LoadedScene loaded = workspace.Scene(request.Scene);
        return loaded.Scene.Sources.ElementAtOrDefault(request.Source) is { IsDiffuse: false } source
            ? (loaded.Scene, Mix.Find(loaded, request.Mix).Output, source)
            : throw new InputException("A diffuse source has no paths and no response; choose a source that has a place.");
    }

    private static CorrelationReply Correlate(LoadedScene loaded, AngleProbe probe, CancellationToken cancellation)
    {
        float[][] ears = (probe with { Seconds = Math.Clamp(probe.Seconds, 0, loaded.Scene.Duration) }).Render(loaded, cancellation);
        Correlation correlation = Correlation.Of(ears[0], ears[1], AngleProbe.SampleRate)
            ?? throw new InputException("No sound reaches the listener from there; choose another angle or a shorter distance.");
        return new CorrelationReply(correlation, AngleProbe.SampleRate, Array.ConvertAll(ears, BytesOf));
    }

    private sealed record MixRequest(string Scene, string Mix);

    /// <summary>Is answered with interleaved 32-bit floats, up to the end of the frame's block.</summary>
    private sealed record SamplesRequest(string Scene, string Mix, string Page, long Frame, MixGains Gains, bool IsDraft);

    private sealed record InstantRequest(string Scene, string Mix, int Source, double Seconds);

    private sealed record CorrelationRequest(string Scene, AngleProbe Probe);

    /// <param name="Ears">32-bit floats, which JSON holds in Base64.</param>
    private sealed record CorrelationReply(Correlation Correlation, int SampleRate, byte[][] Ears);
}
