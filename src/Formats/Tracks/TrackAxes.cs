using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Formats.Tracks;

/// <summary>Takes positions and turns from a file's axes to the scene's.</summary>
/// <param name="World">Where the file's x, y and z point in the scene.</param>
/// <param name="Body">Where the tracked body's own x, y and z point, as the head sees them.</param>
internal readonly record struct TrackAxes(Basis World, Basis Body)
{
    public static IReadOnlyDictionary<string, Vec3> Directions { get; } = new Dictionary<string, Vec3>
    {
        ["forward"] = new(1, 0, 0),
        ["back"] = new(-1, 0, 0),
        ["left"] = new(0, 1, 0),
        ["right"] = new(0, -1, 0),
        ["up"] = new(0, 0, 1),
        ["down"] = new(0, 0, -1),
    };

    /// <summary>As a mesh with y up is turned, so that a track and a room from one program stay together.</summary>
    public static Basis YUp => Named("forward", "up", "right");

    /// <param name="world">The format's own axes.</param>
    /// <param name="body">The format's own for this body, if they are not the world's.</param>
    /// <exception cref="InputException">One set of axes is right-handed and the other is not.</exception>
    public static TrackAxes Of(string name, TrackSettings settings, Basis world, Basis? body = null)
    {
        world = settings.Axes ?? world;
        var axes = new TrackAxes(world, settings.BodyAxes ?? body ?? world);
        return Handedness(axes.World) == Handedness(axes.Body)
            ? axes
            : throw new InputException($"{name}: one of `axes` and `bodyAxes` is left-handed and the other is not; reverse one axis.");
    }

    public static Basis Named(string x, string y, string z) => new(Directions[x], Directions[y], Directions[z]);

    /// <summary>1 if right-handed, -1 if left-handed, and 0 if two of the axes lie along one line.</summary>
    public static double Handedness(Basis axes) => axes.X.Cross(axes.Y).Dot(axes.Z);

    public Vec3 Position(Vec3 inFile) => World == Basis.Identity ? inFile : World.ToWorld(inFile);

    /// <param name="turned">The body's axes in the file's. They may be scaled.</param>
    public Orientation Orientation(Basis turned)
    {
        Vec3 forward = World.ToWorld(turned.ToWorld(Body.ToLocal(Basis.Identity.X))).Unit();
        Vec3 up = World.ToWorld(turned.ToWorld(Body.ToLocal(Basis.Identity.Z)));
        Vec3 left = up.Cross(forward).Unit();
        return Acoustics.Geometry.Orientation.FromAxes(new Basis(forward, left, forward.Cross(left)));
    }
}
