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
    public static Scene Read(string text, string fileName, ISceneFiles files)
    {
        if (text.Length > SceneLimits.SceneBytes)
        {
            throw new InputException($"{fileName}: the scene is over the limit of {SceneLimits.SceneBytes >> 20} MB; move long trajectories to track files.");
        }

        var problems = new Problems(fileName);
        Node root = DocumentParser.Parse(text, fileName);
        Scene? scene = new Field(root, root.Line, "", problems).Attempt<Scene?>(field => Read(field, files), null);
        return scene is not null && problems.Count == 0 ? scene : throw problems.Report();
    }

    private static Scene Read(Field root, ISceneFiles files)
    {
        RequireKnownVersion(root);
        Section keys = root.Section("sources", "version", "sampleRate", "duration", "air", "room", "listener", "output");
        int sampleRate = (int)keys.Optional("sampleRate", field => field.Whole(SceneLimits.LowestSampleRate, SceneLimits.HighestSampleRate, "hertz"), 48000);
        double? duration = keys["duration"]?.Attempt(Quantities.Duration, 1);
        Air air = keys.Optional("air", ReadAir, new Air());
        OutputFormat output = keys.Optional("output", ReadOutput, new OutputFormat());
        Room? room = keys.Optional<Room?>("room", field => RoomReader.Read(field, air), null);

        var placements = new PlacementReader(files, air.SpeedOfSound);
        Section? listener = keys.Optional<Section?>("listener", field => field.Section("position", "trajectory", "orientation", "hrtf"), null);
        Vec3 seat = room is null ? new Vec3(0, 0, EarHeight) : SeatIn(room.Shape);
        var placement = new Placement(new FixedPosition(seat));
        placement = listener?.Whole.Attempt(_ => placements.Read(listener, "the listener", seat), placement) ?? placement;
        Head? head = HeadReader.Read(listener, files, needed: output.Layout == ChannelLayout.Binaural);

        List<(Source Source, Section Section)> sources = new SourceReader(files, placements, sampleRate, duration)
            .Read(keys.Required("sources", "[{audio: speech.wav, position: [2, 1, 1.6]}]"));
        var scene = new Scene
        {
            SampleRate = sampleRate,
            Duration = duration ?? 0,
            Air = air,
            Room = room,
            Listener = new Listener(placement, head),
            Sources = sources.ConvertAll(source => source.Source),
            Output = output,
        };
        if (duration is null && sources is not [])
        {
            scene = scene with { Duration = NaturalDuration.Of(scene) };
            if (scene.Duration > SceneLimits.Seconds && root.Problems.Count == 0)
            {
                root.Report($"the sound would last {scene.Duration:0} s, over the limit of {SceneLimits.Seconds} s; give the scene a `duration`.");
            }
        }

        if (room is not null)
        {
            RequireInside(room.Shape, listener, "the listener", placement.Trajectory, scene.Duration);
            sources.ForEach(read => RequireInside(room.Shape, read.Section, $"source `{read.Source.Name}`", read.Source.Placement.Trajectory, scene.Duration));
        }

        return scene;
    }

    /// <summary>Checked before all else, since a newer format's keys would otherwise be reported as misspellings.</summary>
    private static void RequireKnownVersion(Field root)
    {
        foreach ((string key, Field version) in root.Node is MapNode ? root.Entries("") : [])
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
            air.Optional("humidity", value => value.Number(0, 100, "percent"), usual.Humidity),
            air.Optional("pressure", value => value.Number(10, 200, "kilopascals"), usual.Pressure),
            air.Optional("absorption", value => value.Flag(), usual.Absorbs));
    }

    private static OutputFormat ReadOutput(Field field)
    {
        static double? Peak(Field value) => value.IsNumber ? value.Number(-200, 0, "dBFS")
            : value.Is("false") || value.Is("no") || value.Is("off") ? null
            : throw value.Reject($"{value.Shown} is not a level; write the peak in dBFS, such as -1, or false.");

        Section output = field.Section("layout", "encoding", "normalize");
        return new OutputFormat(
            output.Optional("layout", value => value.Choice<ChannelLayout>(), ChannelLayout.Binaural),
            output.Optional("encoding", value => value.Choice<SampleEncoding>(), SampleEncoding.Float32),
            output.Optional("normalize", Peak, null));
    }

    /// <summary>Near the middle but off every line of symmetry, where reflections would coincide.</summary>
    private static Vec3 SeatIn(RoomShape room)
    {
        Vec3 size = room.Bounds.High - room.Bounds.Low;
        return room.Bounds.Low + new Vec3(0.47 * size.X, 0.43 * size.Y, Math.Min(EarHeight, 0.6 * size.Z));
    }

    private static void RequireInside(RoomShape room, Section? owner, string who, Trajectory trajectory, double duration)
    {
        if ((owner?["position"] ?? owner?["trajectory"]) is { } place && trajectory.LeavesAt(room, duration) is { } time)
        {
            string what = time == 0 ? "is outside the room" : $"leaves the room at {time:0.##} s";
            string hint = trajectory is KeyframeTrajectory && time > 0 ? " A spline swings wide of its keyframes; `interpolation: linear` does not." : "";
            place.Report($"{who} {what}, at {trajectory.At(time).Position}; keep it between {room.Bounds.Low} and {room.Bounds.High}.{hint}");
        }
    }
}
