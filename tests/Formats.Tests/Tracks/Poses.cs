using RenderFarm.Acoustics.Geometry;
using RenderFarm.Formats.Tracks;

namespace RenderFarm.Formats.Tests.Tracks;

internal static class Poses
{
    public static void Same(Orientation expected, TrackPoint point) => Same(expected, point.Orientation!.Value);

    public static void Same(Orientation expected, Orientation found)
    {
        Near(expected.Axes.X, found.Axes.X);
        Near(expected.Axes.Z, found.Axes.Z);
    }

    public static void Near(Vec3 expected, Vec3 found) => Assert.True((expected - found).Length < 1e-4, $"{found} is not {expected}");
}
