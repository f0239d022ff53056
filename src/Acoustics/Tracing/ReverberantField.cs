using System.Runtime.Intrinsics;
using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Tracing;

/// <summary>
/// The energy, against time and frequency, that a room carries from a source to its listener besides the image sources. It depends on
/// the room and the listener, never on which sources there are. Thread-safe.
/// </summary>
internal abstract class ReverberantField(TracedRoom room)
{
    public TracedRoom Room => room;

    public abstract LateDecay Late { get; }

    /// <summary>Writes the echogram of an omnidirectional source.</summary>
    /// <param name="listener">A place on the trajectory that this field was made for.</param>
    public void Evaluate(Vec3 source, Vec3 listener, Echogram echogram, FieldScratch scratch)
    {
        Vector256<float> gain = NearBoundary.Gain(room, ref source, scratch.Surfaces);
        gain *= NearBoundary.Gain(room, ref listener, scratch.Surfaces);
        Fill(source, listener, echogram, scratch);
        echogram.Scale(gain);
    }

    /// <summary>Both points are clear of the surfaces.</summary>
    protected abstract void Fill(Vec3 source, Vec3 listener, Echogram echogram, FieldScratch scratch);
}

/// <summary>One thread's lists for a <see cref="ReverberantField"/>.</summary>
internal sealed class FieldScratch
{
    public List<(int Surface, Plane Plane)> Surfaces { get; } = [];

    public List<(Probe Probe, double Weight)> Probes { get; } = [];

    public List<(int Index, double Weight)> Origins { get; } = [];
}
