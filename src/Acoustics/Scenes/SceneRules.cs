using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Acoustics.Scenes;

/// <summary>
/// What every scene must meet, whether it was read from a file or built in code. The rules refuse what would render
/// wrongly. A file has narrower limits on top of them, which catch slips of the unit.
/// </summary>
public static class SceneRules
{
    /// <summary>Under this, the reverberator has no band to set its decay in.</summary>
    private const int MinSampleRate = 1000;

    /// <summary>The reader, the planner and each renderer all ask, and following a long walk through a room takes time.</summary>
    private static readonly ConditionalWeakTable<Scene, SceneProblem[]> Checked = [];

    /// <summary>Every problem in a scene; none if it can be rendered.</summary>
    public static IReadOnlyList<SceneProblem> Check(Scene scene) => Checked.GetValue(scene, FindProblems);

    /// <exception cref="InvalidSceneException">The scene has a problem.</exception>
    internal static Scene Require(Scene scene) => Check(scene) is [_, ..] problems ? throw new InvalidSceneException(problems) : scene;

    /// <summary>As <see cref="Require"/>, for the engine itself, which renders one output at the gains that it is given.</summary>
    internal static Scene RequireOneOutput(Scene scene) =>
        scene.Outputs is not []
            ? throw new InvalidSceneException([new("Outputs", "a Renderer makes one output; use Scene.HeardAt, or LocalRenderer.")])
        : scene.Sources.Any(source => source.Level is not null)
            ? throw new InvalidSceneException([new("Sources", "a Renderer meets no levels; use LocalRenderer.WithLevelsMet first.")])
        : Require(scene);

    /// <summary>As <see cref="Require"/>, for work that follows paths and makes no sound, and so needs no head or duration.</summary>
    internal static Scene RequireGeometry(Scene scene)
    {
        SceneProblem[] problems = [.. Check(scene).Where(problem => !IsAboutSoundAlone(problem))];
        return problems is [] ? scene : throw new InvalidSceneException(problems);
    }

    private static bool IsAboutSoundAlone(SceneProblem problem) =>
        problem.Member is "SampleRate" or "Duration" or "NormalizePeak" or "Listener.Head" or "Listener.Head.Radius"
        || problem.Member.StartsWith("Output", StringComparison.Ordinal)
        || problem.Member.EndsWith(".Level", StringComparison.Ordinal);

    private static SceneProblem[] FindProblems(Scene scene)
    {
        SceneProblem[] problems = [.. Found(OfClock(scene)), .. Found(OfSurroundings(scene)), .. Found(OutputRules.OfFormats(scene))];

        // Motion is judged against the air and the room, which must be sound first.
        bool canFollowMotion = problems.All(IsAboutSoundAlone);
        if (canFollowMotion && MotionRules.Check(scene, "the listener", scene.Listener.Placement, isSource: false) is { } message)
        {
            problems = [.. problems, new SceneProblem("Listener.Placement", message)];
        }
        else if (canFollowMotion)
        {
            problems = [.. problems, .. Found(OutputRules.OfPlaces(scene))];
        }

        var levels = new LevelRules(scene);
        IEnumerable<SceneProblem> ofSources = scene.Sources.SelectMany((source, i) =>
            Found(OfSource(scene, source, levels, canFollowMotion))
            .Select(problem => problem with { Member = $"Sources[{i}].{problem.Member}", Source = source }));
        return [.. problems, .. ofSources];
    }

    private static IEnumerable<SceneProblem> Found(IEnumerable<(string Member, string? Message)> checks) =>
        checks.Where(check => check.Message is not null).Select(check => new SceneProblem(check.Member, check.Message!));

    private static IEnumerable<(string, string?)> OfClock(Scene scene)
    {
        yield return ("SampleRate", scene.SampleRate >= MinSampleRate ? null : $"{scene.SampleRate} is too low; give it in hertz.");
        yield return ("Duration", PhysicalRange.Seconds.Check(scene.Duration));
    }

    private static IEnumerable<(string, string?)> OfSurroundings(Scene scene)
    {
        yield return ("Air.Temperature", PhysicalRange.Celsius.Check(scene.Air.Temperature));
        yield return ("Air.Humidity", PhysicalRange.Humidity.Check(scene.Air.Humidity));
        yield return ("Air.Pressure", PhysicalRange.Positive("kilopascals").Check(scene.Air.Pressure));
        if (scene.Outdoor is { } outdoor)
        {
            yield return ("Outdoor", scene.Room is null ? null : "a scene cannot be both in a room and outdoors; keep one.");
            yield return ("Outdoor.Medium", PhysicalRange.NotNegative("decibels for each 100 m").Check(outdoor.Medium));
            yield return ("Outdoor.Ground", outdoor.Ground switch
            {
                HardGround hard => PhysicalRange.Absorption.Check(hard.Absorption),
                SoftGround soft => PhysicalRange.Positive("kPa s/m²").Check(soft.FlowResistivity),
                _ => null,
            });
        }

        foreach ((string member, string? message) in scene.Room is null ? [] : OfRoom(scene.Room))
        {
            yield return ($"Room.{member}", message);
        }
    }

    private static IEnumerable<(string, string?)> OfRoom(Room room)
    {
        if (room.Shape is Shoebox box)
        {
            PhysicalRange side = PhysicalRange.Positive("metres");
            yield return ("Shape", side.Check(box.Size.X) ?? side.Check(box.Size.Y) ?? side.Check(box.Size.Z));
        }

        int surfaces = room.Shape.Surfaces.Count;
        if (room.Absorption.Count != surfaces)
        {
            yield return ("Absorption", $"there are {room.Absorption.Count} curves for {surfaces} surfaces; give one for each.");
        }

        foreach ((int i, BandCurve absorption) in room.Absorption.Index())
        {
            yield return ($"Absorption[{i}]", PhysicalRange.Absorption.Check(absorption));
        }

        if (room.Scattering is { } scattering && scattering.Count != surfaces)
        {
            yield return ("Scattering", $"there are {scattering.Count} curves for {surfaces} surfaces; give one for each.");
        }

        foreach ((int i, BandCurve share) in (room.Scattering ?? []).Index())
        {
            yield return ($"Scattering[{i}]", PhysicalRange.Scattering.Check(share));
        }

        yield return ("ReflectionOrder", PhysicalRange.NotNegative("bounces").Check(room.ReflectionOrder));
        if (room.Tail is { } tail)
        {
            yield return ("Tail.Rt60", PhysicalRange.Seconds.Check(tail.Rt60));
            yield return ("Tail.Gain", PhysicalRange.Decibels.Check(tail.Gain));
        }
    }

    private static IEnumerable<(string, string?)> OfSource(Scene scene, Source source, LevelRules levels, bool canFollowMotion)
    {
        yield return ("Sound", source.Sound.Defect);
        yield return ("Loop", source.Loop && source.Sound.Length == 0 ? "an empty sound cannot repeat; give it samples." : null);
        yield return ("Gain", PhysicalRange.Decibels.Check(source.Gain));
        yield return ("Start", PhysicalRange.Finite("seconds").Check(source.Start));
        yield return ("Level", levels.Check(source));
        if (canFollowMotion && !source.IsDiffuse)
        {
            yield return ("Placement", MotionRules.Check(scene, $"source `{source.Name}`", source.Placement, isSource: true));
        }
    }
}
