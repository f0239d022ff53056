using System.Globalization;
using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Formats.Meshes;

internal static class Coordinates
{
    public static bool IsValid(double value) => Math.Abs(value) < MeshLimits.MaxCoordinate;

    public static bool IsValid(Vec3 point) => IsValid(point.X) && IsValid(point.Y) && IsValid(point.Z);

    /// <summary>The message for a point that is not valid.</summary>
    public static string Problem(Vec3 point)
    {
        double value = new[] { point.X, point.Y, point.Z }.First(value => !IsValid(value));
        return MeshProblems.NotACoordinate(value.ToString("G6", CultureInfo.InvariantCulture));
    }

    /// <summary>Some exporters follow the system's language and write decimal commas.</summary>
    public static bool TryParse(ReadOnlySpan<char> word, out double value) =>
        double.TryParse(word.Contains(',') ? word.ToString().Replace(',', '.') : word, NumberStyles.Float, CultureInfo.InvariantCulture,
            out value);
}
