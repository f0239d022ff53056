using RenderFarm.Acoustics.Geometry;
using RenderFarm.Reports.Answers;

namespace RenderFarm.Reports.Listening;

/// <summary>How far one answer is from the direction that was played.</summary>
internal static class LocalizationErrors
{
    /// <summary>The mean error of an answer drawn at random, which is what "inside the head" counts as.</summary>
    public const double ChanceDegrees = 90;

    /// <summary>Closer than this to the line through the ears, a small error would pass for a confusion.</summary>
    private const double MinFromEarsDegrees = 15;

    private const double Rounding = 1e-9;

    /// <summary>The error in lateral angle. Both are taken at the played elevation, so that only left and right count.</summary>
    public static double? LateralDegrees(LocalizationAnswer answer)
    {
        double Lateral(double azimuth) => double.RadiansToDegrees(Math.Asin(Vec3.Toward(azimuth, answer.Presented.ElevationDegrees).Y));
        return answer.AzimuthDegrees is { } heard ? Math.Abs(Lateral(heard) - Lateral(answer.Presented.AzimuthDegrees)) : null;
    }

    /// <summary>The great-circle angle. An elevation that is named wrongly stands for that of the test's ring of that name.</summary>
    public static double OverallDegrees(LocalizationAnswer answer)
    {
        if (answer.AzimuthDegrees is not { } azimuth)
        {
            return ChanceDegrees;
        }

        Presentation presented = answer.Presented;
        double elevation = answer.Elevation == presented.Elevation ? presented.ElevationDegrees : RingDegrees(answer.Elevation);
        return AngleDegrees(Vec3.Toward(azimuth, elevation), Vec3.Toward(presented.AzimuthDegrees, presented.ElevationDegrees));
    }

    public static double AngleDegrees(Vec3 a, Vec3 b) => double.RadiansToDegrees(Math.Atan2(a.Cross(b).Length, a.Dot(b)));

    /// <summary>The elevations of the published test.</summary>
    public static double RingDegrees(ElevationClass elevation) => elevation switch
    {
        ElevationClass.Above => 37,
        ElevationClass.Below => -41,
        _ => 0,
    };

    public static bool IsPlayedInFront(LocalizationAnswer answer) => Frontness(answer.Presented.AzimuthDegrees) > 0;

    public static bool CanBeConfused(LocalizationAnswer answer) =>
        answer.AzimuthDegrees is not null
        && Math.Abs(answer.Presented.ElevationDegrees) < 90
        && Math.Abs(Frontness(answer.Presented.AzimuthDegrees)) > double.SinPi(MinFromEarsDegrees / 180) - Rounding;

    public static bool IsConfused(LocalizationAnswer answer) =>
        CanBeConfused(answer) && Frontness(answer.AzimuthDegrees!.Value) * Frontness(answer.Presented.AzimuthDegrees) < -Rounding;

    private static double Frontness(double azimuthDegrees) => double.CosPi(azimuthDegrees / 180);
}
