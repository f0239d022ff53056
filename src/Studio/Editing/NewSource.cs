using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats;
using RenderFarm.Formats.Documents;
using RenderFarm.Studio.Scenes;
using RenderFarm.Studio.Text;

namespace RenderFarm.Studio.Editing;

/// <summary>Adds a source at a free spot near the listener.</summary>
internal static class NewSource
{
    /// <summary>For a signal in a scene that has no duration to end it.</summary>
    private const double SignalSeconds = 5;

    private const double ClearanceMetres = 0.3;

    public static IReadOnlyList<string> Signals { get; } = ["pink", "noise", "clicks", "sine", "sweep", "impulse"];

    /// <param name="name">Empty for the default.</param>
    /// <param name="sound">One of <see cref="Signals"/>, or the name of an audio file.</param>
    public static Edit Add(LoadedScene loaded, string name, string sound)
    {
        if (string.IsNullOrWhiteSpace(sound))
        {
            throw new InputException("A source needs a sound; choose a signal, or write the name of an audio file.");
        }

        (string, Element)[] named = name == "" ? [] : [("name", Elements.Word(name))];
        (string, Element) played = !Signals.Contains(sound) ? ("audio", Elements.Word(sound))
            : loaded.Root["duration"] is not null ? ("signal", Elements.Word(sound))
            : ("signal", Elements.Map(("type", Elements.Word(sound)), ("duration", Elements.Number(SignalSeconds))));
        MapElement source = Elements.Map([.. named, played, ("position", Elements.Point(FreeSpot(loaded.Scene)))]);
        return Edit.Set(KeyPath.Root["sources"][loaded.Scene.Sources.Count], source);
    }

    private static Vec3 FreeSpot(Scene scene)
    {
        Vec3 listener = scene.Listener.Placement.Trajectory.At(0).Position;
        Vec3[] taken = [.. scene.Sources.Where(source => !source.IsDiffuse).Select(source => source.Placement.Trajectory.At(0).Position)];
        Vec3[] spots =
        [
            .. from metres in (double[])[2, 1, 3, 0.5]
               from azimuth in (double[])[0, 45, -45, 90, -90, 135, -135, 180]
               let spot = listener + (Vec3.Toward(azimuth, 0) * metres)
               select new Vec3(Math.Round(spot.X, 1), Math.Round(spot.Y, 1), spot.Z),
        ];
        bool IsInside(Vec3 spot) => scene.Room?.Shape is not { } shape || (shape.Clearance(spot) > 0 && shape.IsClear(listener, spot));
        bool IsFree(Vec3 spot) => taken.All(other => (other - spot).Length > ClearanceMetres)
            && (scene.Room?.Shape.Clearance(spot) ?? double.PositiveInfinity) > ClearanceMetres;
        return spots.Where(IsInside).OrderByDescending(IsFree).DefaultIfEmpty(listener).First();
    }
}
