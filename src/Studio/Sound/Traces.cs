using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Jobs;

namespace RenderFarm.Studio.Sound;

/// <summary>A room's trace cannot be stopped once it has begun, so quick edits must not each begin one.</summary>
internal static class Traces
{
    private static readonly SemaphoreSlim Slots = new(Math.Max(Environment.ProcessorCount, 2));
    private static readonly ConditionalWeakTable<Room, Room> Copies = [];

    /// <summary>
    /// The room in which to hold a scene's listener still. A room keeps only a few traces, so a listener who moves gets a copy, and
    /// the traces of its places do not push out the one that is playing.
    /// </summary>
    public static Room? RoomForOneInstant(Scene scene) =>
        scene.Room is { } room && scene.Listener.Placement.Trajectory.TopSpeed > 0 ? Copies.GetValue(room, _ => room with { }) : scene.Room;

    /// <summary>As <see cref="Prepare"/>, for the listener of each output.</summary>
    public static void PrepareAll(Scene scene, CancellationToken cancellation)
    {
        foreach (Scene receiver in BusLayout.Of(scene).Receivers)
        {
            Prepare(receiver, cancellation);
        }
    }

    /// <summary>Has the room traced from the listener's first place, unless the request is given up while it waits its turn.</summary>
    public static void Prepare(Scene scene, CancellationToken cancellation)
    {
        if (scene.Room?.Tail is not { IsTraced: true })
        {
            return;
        }

        Slots.Wait(cancellation);
        try
        {
            scene.Field();
        }
        finally
        {
            Slots.Release();
        }
    }
}
