using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Motion;

namespace RenderFarm.Studio.Editor;

/// <summary>Places as the page takes them: short arrays, to a tenth of a millimetre.</summary>
internal static class Coordinates
{
    public static double[] Of(Vec3 point) => [Math.Round(point.X, 4), Math.Round(point.Y, 4), Math.Round(point.Z, 4)];

    /// <summary>x, y and z, and then the yaw and the pitch in degrees.</summary>
    public static double[] PoseAt(Placement placement, double seconds)
    {
        Vec3 ahead = placement.OrientationAt(seconds).Axes.X;
        return [.. Of(placement.Trajectory.At(seconds).Position), Math.Round(ahead.Azimuth, 2), Math.Round(ahead.Elevation, 2)];
    }
}
