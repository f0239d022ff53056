using RenderFarm.Acoustics.Motion;
using RenderFarm.Acoustics.Radiation;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Acoustics.Signals;
using RenderFarm.Formats.Audio;
using RenderFarm.Formats.Documents;
using RenderFarm.Formats.Sofa;

namespace RenderFarm.Formats.Scenes;

/// <summary>A source with its place in the document.</summary>
/// <param name="Against">The name of the source that its level is against, if it is.</param>
internal sealed record StatedSource(Source Source, Section Section, Field? Against);

/// <summary>Reads a scene's `sources`, and gives each a name of its own.</summary>
/// <param name="duration">The scene's, if it states one.</param>
internal sealed class SourceReader(ISceneFiles files, PlacementReader placements, Placement listener, int sampleRate, double? duration)
{
    private readonly HashSet<string> _names = [];
    private readonly Dictionary<string, Directivity> _patterns = [];

    /// <summary>Of all sources so far, those that could not be read too.</summary>
    public IReadOnlyCollection<string> Names => _names;

    /// <summary>The sources that could be read.</summary>
    public List<StatedSource> Read(Field list)
    {
        Field[] items = list.Items("[{audio: speech.wav, position: [2, 1, 1.6]}]");
        if (items.Length is 0 or > SceneLimits.Sources)
        {
            throw list.Reject($"there are {items.Length} sources; a scene has from 1 to {SceneLimits.Sources}.");
        }

        // Names that the user chose are taken first, so that no default name can use one up.
        Section[] sections = [.. items.Select(item => item.Attempt<Section?>(Keys, null)).OfType<Section>()];
        string?[] names = Array.ConvertAll(sections, section => section.Optional<string?>("name", ChosenName, null));
        var sources = new List<StatedSource>();
        foreach ((int i, Section section) in sections.Index())
        {
            if (ReadOne(section, names[i], i) is { } source)
            {
                sources.Add(source);
            }
        }

        return sources;
    }

    private static Section Keys(Field item) => item.Section(
        "name", "audio", "signal", "channel", "trim", "fade", "gain", "level", "start", "loop", "class",
        "position", "trajectory", "diffuse", "orientation", "directivity");

    private static int? Channel(Field field) => field.Is("mix") ? null
        : field.IsNumber ? (int)field.Whole(1, ushort.MaxValue)
        : throw field.Reject($"{field.Shown} is not a channel; write `mix`, or a number from 1.");

    private string ChosenName(Field field) =>
        field.Text("a name") is var name && _names.Add(name) ? name : throw field.Reject($"another source is called `{name}`; rename one.");

    private string UniqueName(string stem)
    {
        string name = stem;
        for (int copy = 2; !_names.Add(name); copy++)
        {
            name = $"{stem}#{copy}";
        }

        return name;
    }

    private StatedSource? ReadOne(Section source, string? name, int index)
    {
        double start = source.Optional("start", field => field.Number(0, SceneLimits.Seconds, "seconds"), 0);
        double gain = source.Optional("gain", Quantities.Gain, 0);
        bool loop = source.Optional("loop", field => field.Flag(), false);
        if (loop && duration is null)
        {
            source["loop"]!.Report("a loop never ends; give the scene a `duration`.");
        }

        (string stem, Signal? sound) = source.Whole.Attempt<(string, Signal?)>(
            _ => Sound(source, start, index), ($"source {index + 1}", null));
        name ??= UniqueName(stem);
        sound = sound is null ? null : ExcerptReader.Read(source, sound);
        (SourceLevel? level, Field? against) = source.Optional("level", field => LevelReader.Read(field, source, name, sound), default);
        string? kind = source.Optional<string?>("class", field => field.Text("a class"), null);
        bool isDiffuse = source.Optional("diffuse", field => field.Flag(), false);
        Source? placed = isDiffuse ? Diffuse(source, name, sound) : Point(source, name, sound);
        return placed is null
            ? null
            : new StatedSource(placed with { Gain = gain, Level = level, Start = start, Loop = loop, Class = kind }, source, against);
    }

    private static Source? Diffuse(Section source, string name, Signal? sound)
    {
        foreach (string key in (string[])["position", "trajectory", "orientation", "directivity"])
        {
            source[key]?.Report("a diffuse source comes from everywhere; remove this, or `diffuse`.");
        }

        return sound is null ? null : Source.Diffuse(name, sound);
    }

    private Source? Point(Section source, string name, Signal? sound)
    {
        Placement? placement = source.Whole.Attempt<Placement?>(_ => placements.ReadSource(source, $"source `{name}`", listener), null);
        Directivity pattern = source.Optional("directivity", Pattern, Directivity.Omni);
        return sound is null || placement is null ? null : new Source(name, sound, placement) { Directivity = pattern };
    }

    private Directivity Pattern(Field field) => field.Scalar?.Contains('.') != true
        ? Directivity.BuiltIn[field.Word([.. Directivity.BuiltIn.Keys])]
        : field.File(name => _patterns.GetOrAdd(
            name, () => DirectivityReader.Read(new MemoryStream(files.ReadAllBytes(name)), name).Tell(name, field.Warn)));

    private (string Stem, Signal Sound) Sound(Section source, double start, int index)
    {
        (string kind, Field field) = source.OneOf("audio", "signal")
            ?? throw source.Missing("the source has no sound; give it `audio` or a `signal`.");
        if (kind == "signal")
        {
            source["channel"]?.Report("this applies to `audio`, not to a signal; remove it.");
            source["trim"]?.Report("this applies to `audio`; give the signal a `duration` instead.");
            return SignalReader.Read(field, sampleRate, duration - start, defaultSeed: index);
        }

        int? channel = source.Optional("channel", Channel, null);
        Signal recording = field.File(name => files.OpenRecording(name, channel));
        field.Warn((recording as Recording)?.Warnings ?? []);
        if (recording is Recording { FileChannels: > 2 } many && source["channel"] is null)
        {
            field.Warn($"its {many.FileChannels} channels are mixed down to one; choose one with `channel`, or write `channel: mix`.");
        }

        return (field.Scalar![(field.Scalar.AsSpan().LastIndexOfAny('/', '\\') + 1)..], recording);
    }
}
