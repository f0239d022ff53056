using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Routing;
using RenderFarm.Acoustics.Tracing;

namespace RenderFarm.Acoustics.Scenes;

/// <summary>Everything that decides the rendered samples. Immutable, and free of files.</summary>
public sealed record Scene
{
    public const int UsualSampleRate = 48000;

    public int SampleRate { get; init; } = UsualSampleRate;

    /// <summary>The output's length in seconds. <see cref="NaturalDuration"/> gives the one that cuts nothing off.</summary>
    public required double Duration { get; init; }

    public Air Air { get; init; } = new();

    /// <summary>A scene has a room, or is outdoors, or has neither and is in the free field.</summary>
    public Room? Room { get; init; }

    public Outdoor? Outdoor { get; init; }

    public required Listener Listener { get; init; }

    public required IReadOnlyList<Source> Sources { get; init; }

    public OutputFormat Output { get; init; } = new();

    /// <summary>If there are any, they stand in place of <see cref="Output"/>.</summary>
    public IReadOnlyList<SceneOutput> Outputs { get; init; } = [];

    /// <summary>The dBFS to scale the highest peak of all outputs to, by one gain.</summary>
    public double? NormalizePeak { get; init; }

    /// <summary>Whether the result is a folder of files, and not one file.</summary>
    public bool HasNamedOutputs => Outputs is [{ Name: not "" }, ..];

    /// <summary><see cref="Outputs"/>, or else the one that <see cref="Output"/> describes.</summary>
    public IReadOnlyList<SceneOutput> AllOutputs => Outputs is [] ? [new SceneOutput("", Output)] : Outputs;

    /// <summary>The output's length in samples for each channel.</summary>
    public long Frames => Math.Max((long)Math.Round(Duration * SampleRate), 1);

    /// <summary>Of each surface that a route can name. Soft ground has a filter of its own, so here it counts as rigid.</summary>
    internal IReadOnlyList<SurfaceReflection> Surfaces => Room is null
        ? [new SurfaceReflection((Outdoor?.Ground as HardGround ?? HardGround.Rigid).Absorption)]
        : PreparedRoom.Of(Room).Enclosure.Surfaces;

    internal RouteFinder Routes => Room is not null ? PreparedRoom.Of(Room).Enclosure.Routes
        : Outdoor?.Ground is not null ? new FixedRoutes([Route.Direct, Route.Direct.Then(0, Basis.Identity.Z, 0)])
        : new FixedRoutes([Route.Direct]);

    /// <summary>Null unless the room's decay time is stated.</summary>
    internal ImageLimit? ImageLimit => Room is null ? null : PreparedRoom.Of(Room).ImageLimit;

    /// <summary>The scene that has just one of the outputs' listener, format, sources and part.</summary>
    /// <remarks>A source's level is met at the whole scene's first output, so meet the levels before this is rendered.</remarks>
    public Scene HeardAt(SceneOutput output)
    {
        HashSet<string>? names = output.Sources?.ToHashSet();
        return this with
        {
            Listener = output.Listener ?? Listener,
            Sources = [.. Sources.Where(source => names?.Contains(source.Name) ?? true).Select(source => InPart(source, output.Part))],
            Output = output.Format,
            Outputs = [],
            NormalizePeak = null,
        };

        static Source InPart(Source source, SoundPart part) => part == SoundPart.All ? source : source with { Part = part };
    }

    /// <summary>Null if there is no tail. The first call may trace the room.</summary>
    internal ReverberantField? Field() => Room is null ? null : PreparedRoom.Of(Room).FieldFor(Air, Listener.Placement.Trajectory);

    /// <summary>Decibels, from the air and whatever else fills it.</summary>
    internal double LossPerMetre(double frequency) => Air.LossPerMetre(frequency) + ((Outdoor?.Medium.At(frequency) ?? 0) / 100);
}
