using RenderFarm.Acoustics.Motion;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats.Documents;
using RenderFarm.Studio.Text;

namespace RenderFarm.Studio.Scenes;

/// <summary>
/// The engine keeps a room's search and traces with the room's object and the listener's trajectory. A scene that takes those over
/// from an earlier one which states them alike has the same samples, and has them sooner.
/// </summary>
internal static class RoomReuse
{
    /// <param name="earlier">Scenes that were read with the same files.</param>
    public static Scene Apply(Scene scene, MapElement root, IEnumerable<LoadedScene> earlier)
    {
        // A mesh's room is the air that the listeners are in.
        bool isMesh = KeyPath.Root["room"]["mesh"].Find(root) is not null;
        string[] keys = isMesh ? ["room", "air", "listener", "output", "outputs", "duration"] : ["room", "air"];
        LoadedScene[] alike = [.. earlier.Where(other => keys.All(key => Elements.AreEqual(root[key], other.Root[key])))];
        if (scene.Room is null || alike is [])
        {
            return scene;
        }

        // A track of angles alone says nothing of the place.
        bool moves = scene.Listener.Placement.Trajectory is not FixedPosition;

        // Outputs share their work only while they share the trajectory's object, and that decides the order of the sums.
        KeyPath path = KeyPath.Root["listener"]["trajectory"];
        LoadedScene? sameWay = moves && path.Find(root) is { } stated && scene.Outputs.All(output => output.Listener is null)
            ? Array.Find(alike, other => Elements.AreEqual(stated, path.Find(other.Root)))
            : null;
        Trajectory trajectory = (sameWay?.Scene ?? scene).Listener.Placement.Trajectory;
        return scene with
        {
            Room = alike[^1].Scene.Room,
            Listener = scene.Listener with { Placement = scene.Listener.Placement with { Trajectory = trajectory } },
        };
    }
}
