using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>One path over one block, at each control point that is traced. It is filled again for path after path.</summary>
internal sealed class TracedPath(int points)
{
    public Route Route { get; set; } = Route.Direct;

    /// <summary>How close it comes in the block, in metres.</summary>
    public double Closest { get; set; }

    public Arrival[] Arrivals { get; } = new Arrival[points];

    public PathSample[] Samples { get; } = new PathSample[points];

    /// <summary>Where it seems to come from, in the listener's axes.</summary>
    public Vec3[] Directions { get; } = new Vec3[points];

    /// <summary>Where it left for, in the source's axes at that moment. They are set only if the source is directional.</summary>
    public Vec3[] Departures { get; } = new Vec3[points];
}
