using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats.Documents;

namespace RenderFarm.Formats.Scenes;

/// <summary>The kinds of value that recur throughout a scene.</summary>
internal static class Quantities
{
    public static double Number(this Field field, PhysicalRange range, string unit) => field.Number(range.Min, range.Max, unit);

    public static double Gain(this Field field) => field.Number(-200, 200, "decibels");

    public static double Angle(this Field field) => field.Number(-1_000_000, 1_000_000, "degrees");

    public static double Duration(this Field field) => field.Number(0.001, SceneLimits.Seconds, "seconds");

    public static double Coordinate(this Field field) => field.Number(-SceneLimits.Metres, SceneLimits.Metres, "metres");

    public static Vec3 Point(this Field field) => field.Triple(Coordinate);

    /// <summary>A point as [x, y, z], or as {azimuth, elevation, distance} from an origin in the axes of an orientation.</summary>
    public static Vec3 PointOrPolar(this Field field, Vec3 origin, Orientation facing)
    {
        if (field.Element is not MapElement)
        {
            return field.Point();
        }

        Section polar = field.Section("azimuth", "elevation", "distance");
        Vec3 direction = Vec3.Toward(polar.Optional("azimuth", Angle, 0), polar.Optional("elevation", Elevation, 0));
        return origin + (facing.Axes.ToWorld(direction) * polar.Required("distance", "2").Number(0, SceneLimits.Metres, "metres"));
    }

    public static double Elevation(this Field field) => field.Number(-90, 90, "degrees");

    public static double Loudness(this Field field) => field.Number(PhysicalRange.Loudness.Min, 0, "LUFS");

    public static Vec3 Triple(this Field field, Func<Field, double> read) => field.Items("[x, y, z]") is [var x, var y, var z]
        ? new Vec3(read(x), read(y), read(z))
        : throw field.Reject($"{field.Shown} is not three numbers; write it as [x, y, z], with decimal points.");

    public static Orientation Angles(this Field field)
    {
        Section angles = field.Section("yaw", "pitch", "roll");
        return Orientation.FromAngles(
            angles.Optional("yaw", Angle, 0), angles.Optional("pitch", Angle, 0), angles.Optional("roll", Angle, 0));
    }

    /// <summary>One number for all bands, a list from 125 Hz up, or a map from frequencies.</summary>
    public static BandCurve Bands(this Field field, Func<Field, double> read)
    {
        switch (field.Element)
        {
            case ListElement { Items.Count: >= 6 and <= 8 }:
                return BandCurve.FromOctaves(field.Items("").Select(read));
            case ListElement { Items.Count: 1 }:
                return BandCurve.Flat(read(field.Items("")[0]));
            case ListElement or MapElement { Entries: [] }:
                throw field.Reject(
                    $"{field.Shown} is not a band list; give 6 to 8 values for the octaves from 125 Hz, "
                    + $"or a map such as {{63: 0.1, 125: 0.2}}.");
            case MapElement:
                (double Frequency, double)[] points = [.. field.Entries("").Select(entry =>
                    ((entry.Value with { Element = new ScalarElement(entry.Value.Line, entry.Key) })
                        .Number(1, 100_000, "hertz"), read(entry.Value)))];
                return points.DistinctBy(point => Math.Log2(point.Frequency)).Count() == points.Length
                    ? new BandCurve(points)
                    : throw field.Reject("a frequency is given twice; keep one of the two.");
            default:
                return BandCurve.Flat(read(field));
        }
    }
}
