using System.Runtime.CompilerServices;
using BitFaster.Caching.Lru;
using RenderFarm.Acoustics.Motion;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Routing;
using RenderFarm.Acoustics.Tracing;

namespace RenderFarm.Acoustics.Scenes;

/// <summary>
/// What is worked out for a room: its routes and its reverberant field. The reader, the planner, the renderer and the report all ask,
/// and the answers can take seconds, so they are kept as long as the room is. Thread-safe.
/// </summary>
internal sealed class PreparedRoom
{
    private const int MaxFieldsKept = 3;

    private static readonly ConditionalWeakTable<Room, PreparedRoom> Prepared = [];

    private readonly Tail? _tail;

    /// <summary>By the listener's position if that is fixed, and else by its trajectory. A stated decay needs neither.</summary>
    private readonly ClassicLru<(Air Air, object? Listener), Lazy<ReverberantField>> _fields = new(MaxFieldsKept);

    private PreparedRoom(Room room)
    {
        _tail = room.Tail;
        SurfaceReflection[] surfaces = [.. room.Absorption.Select((absorption, surface) => room.Tail is null
            ? new SurfaceReflection(absorption)
            : new SurfaceReflection(absorption, room.Scattering?[surface] ?? Room.UsualScattering))];
        Enclosure = new Enclosure(room.Shape, surfaces, room.ReflectionOrder, room.Diffraction);
        ImageLimit = room.Tail is { IsTraced: false } stated ? new ImageLimit(Enclosure, stated.Rt60) : null;
    }

    public Enclosure Enclosure { get; }

    /// <summary>Null unless the decay time is stated.</summary>
    public ImageLimit? ImageLimit { get; }

    public static PreparedRoom Of(Room room) => Prepared.GetValue(room, _ => new PreparedRoom(room));

    /// <summary>Null if the room has no tail.</summary>
    public ReverberantField? FieldFor(Air air, Trajectory listener)
    {
        if (_tail is null)
        {
            return null;
        }

        object? place = !_tail.IsTraced ? null : listener.TopSpeed == 0 ? listener.At(0).Position : listener;
        ReverberantField Make() => _tail.IsTraced
            ? new TracedField(new TracedRoom(Enclosure, air), listener)
            : new StatedField(new TracedRoom(Enclosure, air), _tail.Rt60);
        return _fields.GetOrAdd((air, place), _ => new Lazy<ReverberantField>(Make)).Value;
    }
}
