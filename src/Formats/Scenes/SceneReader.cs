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
        Scene? scene = new Field(root, root.Line, "", problems).Attempt<Scene?>(field => Read(field, files), null);
        problems.Warnings.ForEach(warn);
        return scene is not null && problems.Count == 0 ? scene : throw problems.Report();
    }

    private static Scene Read(Field root, ISceneFiles files)
    {
        RequireKnownVersion(root);
        Section keys =
            root.Section("sources", "version", "sampleRate", "duration", "air", "room", "outdoor", "listener", "output", "$schema");
        int sampleRate = (int)keys.Optional(
            "sampleRate", field => field.Whole(SceneLimits.LowestSampleRate, SceneLimits.HighestSampleRate, "hertz"),
            Scene.UsualSampleRate);
        double? duration = keys["duration"]?.Attempt(Quantities.Duration, 1);
        Air air = keys.Optional("air", ReadAir, new Air());
        OutputFormat output = keys.Optional("output", ReadOutput, new OutputFormat());

        // A mesh's room is the air that the listener is in, so the listener comes first.
        var placements = new PlacementReader(files, air.SpeedOfSound);
        Section? listener = keys.Optional<Section?>(
            "listener", field => field.Section("position", "trajectory", "orientation", "hrtf", "headphones"), null);
        Placement? placement = listener?.Whole.Attempt<Placement?>(_ => placements.Read(listener, "the listener", Vec3.Zero), null);
        Trajectory? stated = (listener?["position"] ?? listener?["trajectory"]) is null ? null : placement?.Trajectory;

        Room? room = keys.Optional<Room?>("room", field => RoomReader.Read(field, air, files, Places(stated, duration)), null);
        Outdoor? outdoor = keys.Optional<Outdoor?>("outdoor", OutdoorReader.Read, null);
        if (keys["room"] is not null)
        {
            keys["outdoor"]?.Report("`room` and `outdoor` exclude each other; keep one.");
        }

        Trajectory trajectory = stated ?? new FixedPosition(room?.Shape.DefaultListenerPosition ?? new Vec3(0, 0, EarHeight));
        placement = placement is null ? new Placement(trajectory) : placement with { Trajectory = trajectory };
        Head? head = HeadReader.Read(listener, files, sampleRate, air, needed: output.Layout == ChannelLayout.Binaural);

        List<(Source Source, Section Section)> sources = new SourceReader(files, placements, sampleRate, duration)
            .Read(keys.Required("sources", "[{audio: speech.wav, position: [2, 1, 1.6]}]"));
        var scene = new Scene
        {
            SampleRate = sampleRate,
            Duration = duration ?? 0,
            Air = air,
            Room = room,
            Outdoor = outdoor,
            Listener = new Listener(placement, head),
            Sources = sources.ConvertAll(source => source.Source),
            Output = output,
        };
        if (duration is null && sources is not [])
        {
            // Tracing takes a while, and needs a listener in the room; a scene that is wrong anyway does without its tail.
            bool canTrace = root.Problems.Count == 0 && MotionRules.Check(scene, "", placement, isSource: false) is null;
            Scene timed = canTrace || room is null ? scene : scene with { Room = room with { Tail = null } };
            scene = scene with { Duration = NaturalDuration.Of(timed) };
            if (scene.Duration > SceneLimits.Seconds && root.Problems.Count == 0)
            {
                root.Report(
                    $"the sound would last {scene.Duration:0} s, over the limit of {SceneLimits.Seconds} s; give the scene a `duration`.");
            }
        }

        ReportBrokenRules(scene, root, listener, sources);
        sources.ForEach(read => WarnIfSealedOff(scene, read.Source, read.Section));
        return scene;
    }

    /// <summary>Where a trajectory starts, and then some places along it.</summary>
    private static Vec3[] Places(Trajectory? trajectory, double? duration)
    {
        const int Steps = 32;
        double end = Math.Clamp(trajectory?.SeenAllBy ?? 0, 0, duration ?? SceneLimits.Seconds);
        return trajectory is null
            ? []
            : [.. Enumerable.Range(0, Steps + 1).Select(i => trajectory.At(end * i / Steps).Position).Distinct()];
    }

    private static void WarnIfSealedOff(Scene scene, Source source, Section section)
    {
        Trajectory trajectory = source.Placement.Trajectory;
        if (scene.Room?.Shape is Polyhedron { IsDrawn: true } shape
            && trajectory.LeavesAt(shape.AudibleClearance, scene.Duration) is { } time)
        {
            string when = trajectory.TopSpeed == 0 ? "so it is silent" : $"where it is at {time:0.##} s, so it is silent there";
            (section["position"] ?? section["trajectory"])!.Warn(
                $"no sound can reach the listener from source `{source.Name}` at {trajectory.At(time).Position}, {when}; "
                + $"move it into the listener's air, which spans {shape.Bounds.Low} to {shape.Bounds.High}.");
        }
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

    private static OutputFormat ReadOutput(Field field)
    {
        static double? Peak(Field value) => value.IsNumber ? value.Number(-200, 0, "dBFS")
            : value.Is("false") || value.Is("no") || value.Is("off") ? null
            : throw value.Reject($"{value.Shown} is not a level; write the peak in dBFS, such as -1, or false.");

        Section output = field.Section("layout", "order", "encoding", "normalize");
        ChannelLayout layout = output.Optional("layout", value => value.Choice<ChannelLayout>(), ChannelLayout.Binaural);
        int order = (int)output.Optional("order", value => value.Whole(1, 5), 1);
        if (order != 1 && layout != ChannelLayout.Ambisonics)
        {
            output["order"]!.Report(
                "this is the Ambisonic order; add `layout: ambisonics`, or use `room.reflectionOrder` if that was meant.");
        }

        SampleEncoding encoding = output.Optional("encoding", value => value.Choice<SampleEncoding>(), SampleEncoding.Float32);
        return new OutputFormat(layout, encoding, output.Optional("normalize", Peak, null)) { AmbisonicOrder = order };
    }

    /// <summary>Each value was checked as it was read. What is left to find is where things go, which takes the whole scene.</summary>
    private static void ReportBrokenRules(Scene scene, Field root, Section? listener, List<(Source Source, Section Section)> sources)
    {
        bool hasStandIns = root.Problems.Count > 0;
        foreach (SceneProblem problem in SceneRules.Check(scene))
        {
            Section? owner = problem.Source is null ? listener : sources.Find(read => ReferenceEquals(read.Source, problem.Source)).Section;
            Field? place = owner?["position"] ?? owner?["trajectory"];
            if (problem.Member.EndsWith(".Placement", StringComparison.Ordinal) && place is not null)
            {
                place.Report(problem.Message);
            }
            else if (!hasStandIns)
            {
                root.Report($"{problem.Member}: {problem.Message}");
            }
        }
    }
}
