using System.Globalization;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Reports.Answers;
using RenderFarm.Reports.Listening;

namespace RenderFarm.Studio.Listening.Plans;

/// <param name="AzimuthDegrees">Counter-clockwise from straight ahead, over -180 and up to 180.</param>
internal readonly record struct Direction(double AzimuthDegrees, double ElevationDegrees)
{
    public Vec3 Vector => Vec3.Toward(AzimuthDegrees, ElevationDegrees);

    /// <summary>Rounded as it is saved.</summary>
    public static Direction Of(double azimuthDegrees, double elevationDegrees)
    {
        double azimuth = Math.Round(Math.IEEERemainder(azimuthDegrees, 360), 2);
        return new Direction(azimuth == -180 ? 180 : azimuth + 0.0, Math.Round(elevationDegrees, 2) + 0.0);
    }

    /// <summary>Null unless the text is an azimuth and an elevation with a comma between them.</summary>
    public static Direction? Parse(string text) =>
        text.Split(',') is [var first, var second]
        && double.TryParse(first, CultureInfo.InvariantCulture, out double azimuth) && Math.Abs(azimuth) <= 360
        && double.TryParse(second, CultureInfo.InvariantCulture, out double elevation) && Math.Abs(elevation) <= 90
            ? Of(azimuth, elevation)
            : null;

    public HrirPair NearestIn(HrirSet set)
    {
        Vec3 vector = Vector;
        return set.Pairs.MaxBy(pair => pair.Direction.Dot(vector))!;
    }

    public double DegreesFrom(HrirSet set) => LocalizationErrors.AngleDegrees(Vector, NearestIn(set).Direction);

    public override string ToString() => $"{AnswerFormat.Degrees(AzimuthDegrees)},{AnswerFormat.Degrees(ElevationDegrees)}";
}
