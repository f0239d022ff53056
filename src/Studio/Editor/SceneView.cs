using RenderFarm.Acoustics.Scenes;
using RenderFarm.Studio.Editing;
using RenderFarm.Studio.Scenes;
using RenderFarm.Studio.Sound;
using RenderFarm.Studio.Text;

namespace RenderFarm.Studio.Editor;

/// <param name="IsFivePointOne">Whether a browser knows how to mix its channels down to two.</param>
internal sealed record MixView(string Id, string Label, int Channels, bool IsFivePointOne, bool IsPreview, bool NeedsMeasuring);

/// <summary>All that the page shows of a scene, apart from what changes with time.</summary>
/// <param name="Sounds">What a new source is offered: the signals, and the recordings that the scene names already.</param>
/// <param name="LevelledSources">The names of those that have a level to meet.</param>
internal sealed record SceneView(
    string Id,
    int SampleRate,
    long Frames,
    RoomView? Room,
    bool HasGround,
    bool IsTraced,
    BodyView[] Bodies,
    MixView[] Mixes,
    Choice[] Choices,
    IReadOnlyDictionary<string, string[]> Options,
    string[] Sounds,
    string[] LevelledSources)
{
    /// <summary>Shared among all that move.</summary>
    private const int RoutePoints = 40_000;

    public static SceneView Of(LoadedScene loaded)
    {
        Scene scene = loaded.Scene;
        Body[] bodies = [.. Body.AllOf(loaded)];
        int pointsEach = Math.Clamp(RoutePoints / Math.Max(bodies.Count(body => !body.Placement.IsStill), 1), 8, 600);
        return new SceneView(
            loaded.Id,
            scene.SampleRate,
            scene.Frames,
            scene.Room is null ? null : RoomView.Of(loaded, scene.Room.Shape),
            scene.Outdoor?.Ground is not null,
            scene.Room?.Tail?.IsTraced == true,
            Array.ConvertAll(bodies, body => BodyView.Of(body, scene.Duration, pointsEach)),
            [.. Mix.AllOf(loaded).Select(Of)],
            [.. Editing.Choices.AllOf(loaded)],
            Editing.Choices.Options,
            [.. NewSource.Signals.Union(bodies.Select(body => body.Keys["audio"].AsText()).OfType<string>())],
            [.. scene.Sources.Where(source => source.Level is not null).Select(source => source.Name)]);
    }

    private static MixView Of(Mix mix)
    {
        OutputFormat format = mix.Output.Format;
        bool isFivePointOne = format is { Channels: 6, ChannelMask: not 0 };
        return new MixView(mix.Id, mix.Label, format.Channels, isFivePointOne, mix.IsPreview, mix.NeedsMeasuring);
    }
}
