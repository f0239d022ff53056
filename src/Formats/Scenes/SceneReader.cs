using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Motion;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats.Documents;

namespace RenderFarm.Formats.Scenes;

/// <summary>Reads and checks a scene in YAML or JSON. A scene that it returns can be rendered.</summary>
public static class SceneReader
{
    /// <summary>The newest `version` of the scene format, and what a scene with none is read as.</summary>
    private const int FormatVersion = 1;

    private const double EarHeight = 1.6;

    /// <param name="fileName">For messages only.</param>
    /// <exception cref="InputException">With every problem found, one a line.</exception>
    public static Scene Read(string text, string fileName, ISceneFiles files) => Read(text, fileName, files, warn: _ => { });

    /// <inheritdoc cref="Read(string, string, ISceneFiles)"/>
    /// <param name="warn">Takes a line for each thing that is doubtful but not wrong, whether or not the scene is refused.</param>
    public static Scene Read(string text, string fileName, ISceneFiles files, Action<string> warn)
    {
        if (text.Length > SceneLimits.SceneBytes)
        {
            throw new InputException(
                $"{fileName}: the scene is over the limit of {SceneLimits.SceneBytes >> 20} MB; move long trajectories to track files.");
        }

        var problems = new Problems(fileName);
        Element root = DocumentParser.Parse(text, fileName);
        if (root is MapElement map && map["scene"] is not null && map["sources"] is null)
        {
            throw new InputException(
                $"{fileName}: this is a recipe, where a scene is needed; give it alone to `render`, `submit` or `report`.");
        }

        Scene? scene = new Field(root, root.Line, "", problems).Attempt<Scene?>(field => Read(field, files), null);
        problems.Warnings.ForEach(warn);
        return scene is not null && problems.Count == 0 ? scene : throw problems.Report();
    }

    /// <summary>The scene counts only if no problem was recorded.</summary>
    internal static Scene Read(Field root, ISceneFiles files)
    {
        RequireKnownVersion(root);
        Section keys = root.Section(
            "sources", "version", "sampleRate", "duration", "air", "room", "outdoor", "listener",
            "output", "outputs", "normalize", "$schema");
        int sampleRate = (int)keys.Optional(
            "sampleRate", field => field.Whole(SceneLimits.LowestSampleRate, SceneLimits.HighestSampleRate, "hertz"),
            Scene.UsualSampleRate);
        double? duration = keys["duration"]?.Attempt(Quantities.Duration, 1);
        Air air = keys.Optional("air", ReadAir, new Air());

        // A mesh's room is the air that the listeners are in, so they come first.
        var placements = new PlacementReader(files, air.SpeedOfSound);
        StatedListener listener = StatedListener.Read(keys["listener"], placements);
        StatedOutput[] outputs = new OutputReader(files, placements).Read(keys);
        Vec3[] places = [.. outputs.Select(output => output.Listener).Prepend(listener)
            .SelectMany(stated => stated?.Places(duration) ?? []).Distinct()];

        Room? room = keys.Optional<Room?>("room", field => RoomReader.Read(field, air, files, places), null);
        Outdoor? outdoor = keys.Optional<Outdoor?>("outdoor", OutdoorReader.Read, null);
        if (keys["room"] is not null)
        {
            keys["outdoor"]?.Report("`room` and `outdoor` exclude each other; keep one.");
        }

        Placement placement = listener.Or(new Placement(new FixedPosition(room?.Shape.DefaultListenerPosition ?? new(0, 0, EarHeight))));
        Head? HeadOf(StatedListener own, bool needed) => HeadReader.Read(own.Section, listener.Section, files, sampleRate, air, needed);
        static bool HasEars(StatedOutput stated) => stated.Output.Format.Layout == ChannelLayout.Binaural;
        SceneOutput Placed(StatedOutput stated) => stated.Listener is { } own
            ? stated.Output with { Listener = new Listener(own.Or(placement), HeadOf(own, HasEars(stated))) }
            : stated.Output;

        var sourceReader = new SourceReader(files, placements, placement, sampleRate, duration);
        List<StatedSource> sources = sourceReader.Read(keys.Required("sources", "[{audio: speech.wav, position: [2, 1, 1.6]}]"));
        var scene = new Scene
        {
            SampleRate = sampleRate,
            Duration = duration ?? 0,
            Air = air,
            Room = room,
            Outdoor = outdoor,
            Listener = new Listener(placement, HeadOf(listener, outputs.Any(output => output.Listener is null && HasEars(output)))),
            Sources = sources.ConvertAll(source => source.Source),
            Output = outputs[0].Output.Format,
            Outputs = outputs[0] is { Output: { Name: "", Sources: null, Part: SoundPart.All }, Listener: null } && outputs.Length == 1
                ? []
                : Array.ConvertAll(outputs, Placed),
            NormalizePeak = keys.Optional("normalize", OutputReader.Peak, null),
        };
        scene = duration is null && sources is not [] ? WithNaturalDuration(scene, root) : scene;
        new SceneChecks(scene, root, listener, outputs, sources).Report(sourceReader.Names);
        return scene;
    }

    private static Scene WithNaturalDuration(Scene scene, Field root)
    {
        // Tracing takes a while, and needs a listener in the room; a scene that is wrong anyway does without its tail.
        bool IsInside(SceneOutput output) =>
            MotionRules.Check(scene, "", (output.Listener ?? scene.Listener).Placement, isSource: false) is null;
        bool canTrace = root.Problems.Count == 0 && scene.AllOutputs.All(IsInside);
        Scene timed = canTrace || scene.Room is null ? scene : scene with { Room = scene.Room with { Tail = null } };
        double duration = NaturalDuration.Of(timed);
        if (duration > SceneLimits.Seconds && root.Problems.Count == 0)
        {
            root.Report($"the sound would last {duration:0} s, over the limit of {SceneLimits.Seconds} s; give the scene a `duration`.");
        }

        return scene with { Duration = duration };
    }

    /// <summary>Checked before all else, since a newer format's keys would otherwise be reported as misspellings.</summary>
    private static void RequireKnownVersion(Field root)
    {
        foreach ((string key, Field version) in root.Element is MapElement ? root.Entries("") : [])
        {
            if (key.Equals("version", StringComparison.OrdinalIgnoreCase) && version.Whole(1, int.MaxValue) > FormatVersion)
            {
                throw version.Reject($"this RenderFarm reads scenes up to version {FormatVersion}; install a newer one.");
            }
        }
    }

    private static Air ReadAir(Field field)
    {
        Section air = field.Section("temperature", "humidity", "pressure", "absorption");
        var usual = new Air();
        return new Air(
            air.Optional("temperature", value => value.Number(-70, 70, "degrees Celsius"), usual.Temperature),
            air.Optional("humidity", value => value.Number(PhysicalRange.Humidity, "percent"), usual.Humidity),
            air.Optional("pressure", value => value.Number(10, 200, "kilopascals"), usual.Pressure),
            air.Optional("absorption", value => value.Flag(), usual.Absorbs));
    }
}
