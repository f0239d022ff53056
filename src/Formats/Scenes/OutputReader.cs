using RenderFarm.Acoustics.Arrays;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats.Documents;

namespace RenderFarm.Formats.Scenes;

/// <summary>An output as it was read, before its listener has been placed in the room.</summary>
/// <param name="Section">Null for the default output.</param>
/// <param name="Listener">Null if it has none of its own.</param>
internal sealed record StatedOutput(SceneOutput Output, Section? Section, StatedListener? Listener);

/// <summary>Reads a scene's `output` or `outputs`.</summary>
internal sealed class OutputReader(ISceneFiles files, PlacementReader placements)
{
    private static readonly StatedOutput Usual = new(new SceneOutput("", new OutputFormat()), null, null);

    /// <summary>Outputs that name one listener by an alias share it, and so share their work.</summary>
    private readonly Dictionary<Element, StatedListener> _listeners = new(ReferenceEqualityComparer.Instance);

    /// <summary>A peak in dBFS, or null for `false`.</summary>
    public static double? Peak(Field value) => value.IsNumber ? value.Number(-200, 0, "dBFS")
        : value.Is("false") || value.Is("no") || value.Is("off") ? null
        : throw value.Reject($"{value.Shown} is not a level; write the peak in dBFS, such as -1, or false.");

    /// <summary>At least one.</summary>
    public StatedOutput[] Read(Section scene)
    {
        if (scene["outputs"] is null)
        {
            return [scene.Optional("output", field => ReadOne("", field), Usual)];
        }

        scene["output"]?.Report("`output` and `outputs` exclude each other; keep one.");
        return scene.Optional<StatedOutput[]>("outputs", Named, [Usual]);
    }

    private static void RequireLayout(Section output, ChannelLayout layout, ChannelLayout wanted, string key)
    {
        if (layout != wanted)
        {
            output[key]?.Report($"this belongs to another layout; add `layout: {wanted.ToString().ToLowerInvariant()}`, or remove it.");
        }
    }

    private static OutputFormat WithFileKeys(OutputFormat format, Section output)
    {
        FileFormat file = output.Optional("format", value => value.Choice<FileFormat>(), FileFormat.Wav);
        SampleEncoding usual = file == FileFormat.Flac ? SampleEncoding.Pcm24 : SampleEncoding.Float32;
        SampleEncoding encoding = output.Optional("encoding", value => value.Choice<SampleEncoding>(), usual);
        if (file == FileFormat.Flac && encoding == SampleEncoding.Float32)
        {
            output["encoding"]!.Report("FLAC holds integers; write pcm24 or pcm16, or `format: wav`.");
        }

        format = format with { Encoding = encoding, FileFormat = file };
        static double? Loudness(Field map) => map.Section("lufs").Required("lufs", "-23").Loudness();
        return output["normalize"] is { Element: MapElement }
            ? format with { NormalizeLoudness = output.Optional("normalize", Loudness, null) }
            : format with { NormalizePeak = output.Optional("normalize", Peak, null) };
    }

    private StatedOutput[] Named(Field map)
    {
        (string Name, Field Value)[] entries = [.. map.Entries("{mix: {layout: binaural}}")];
        if (entries.Length is 0 or > SceneLimits.Files)
        {
            throw map.Reject($"there are {entries.Length} outputs; a scene has from 1 to {SceneLimits.Files}.");
        }

        return entries.Any(entry => string.IsNullOrWhiteSpace(entry.Name))
            ? throw map.Reject("an output has an empty name; give it one, which names its file.")
            : Array.ConvertAll(entries, entry => entry.Value.Attempt(field => ReadOne(entry.Name, field), Usual));
    }

    private StatedOutput ReadOne(string name, Field field)
    {
        Section output = field.Section(
            "layout", "order", "microphones", "sphere", "speakers", "encoding", "format", "normalize",
            "listener", "sources", "each", "part");
        if (name == "")
        {
            output["each"]?.Report("this makes several files; write `outputs: {NAME: ...}` in place of `output`.");
            output["format"]?.Report("a single `output` takes its format from the file's name; remove this, and give -o NAME.flac.");
        }

        static string[] Names(Field list) => Array.ConvertAll(list.Items("[talker, other]"), item => item.Text("a source's name"));
        var read = new SceneOutput(name, WithFileKeys(Channels(output), output))
        {
            Sources = output.Optional<string[]?>("sources", Names, null),
            EachSource = output.Optional("each", value => value.Word("source") is not null, false),
            Part = output.Optional("part", value => value.Choice<SoundPart>(), SoundPart.All),
        };
        StatedListener? listener =
            output["listener"] is { } own ? _listeners.GetOrAdd(own.Element, () => StatedListener.Read(own, placements)) : null;
        return new StatedOutput(read, output, listener);
    }

    private OutputFormat Channels(Section output)
    {
        ChannelLayout implied = output["microphones"] is not null ? ChannelLayout.Microphones
            : output["speakers"] is not null ? ChannelLayout.Speakers
            : ChannelLayout.Binaural;
        ChannelLayout layout = output.Optional("layout", value => value.Choice<ChannelLayout>(), implied);
        int order = (int)output.Optional("order", value => value.Whole(1, 7), 1);
        if (order != 1 && layout != ChannelLayout.Ambisonics)
        {
            output["order"]!.Report(
                "this is the Ambisonic order; add `layout: ambisonics`, or use `room.reflectionOrder` if that was meant.");
        }

        RequireLayout(output, layout, ChannelLayout.Microphones, "microphones");
        RequireLayout(output, layout, ChannelLayout.Microphones, "sphere");
        RequireLayout(output, layout, ChannelLayout.Speakers, "speakers");
        MicrophoneArray ReadMicrophones(Field _) =>
            ArrayReader.Microphones(output.Required("microphones", "ortf"), output["sphere"], files);
        SpeakerLayout ReadSpeakers(Field _) => ArrayReader.Speakers(output.Required("speakers", "5.1"));
        return new OutputFormat(layout)
        {
            AmbisonicOrder = order,
            Microphones = layout == ChannelLayout.Microphones ? output.Whole.Attempt(ReadMicrophones, MicrophoneArray.Ortf) : null,
            Speakers = layout == ChannelLayout.Speakers ? output.Whole.Attempt(ReadSpeakers, SpeakerLayout.BuiltIn["stereo"]) : null,
        };
    }
}
