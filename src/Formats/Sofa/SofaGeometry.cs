using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Formats.Sofa;

/// <summary>Where the objects of a SOFA file are and which way they face, in metres and Cartesian axes.</summary>
internal static class SofaGeometry
{
    private static readonly Vec3 Up = Basis.Identity.Z;

    /// <summary>
    /// A position for each of some responses; one row stands for all of them. Of a third dimension, the first column is taken.
    /// </summary>
    /// <param name="unstatedRadius">What a spherical radius of 0 stands for. Some sets give directions alone in that way.</param>
    public static Vec3[]? Positions(this SofaFile file, string variable, int count, double unstatedRadius = 1)
    {
        if (Rows(file, variable, count) is not { } rows)
        {
            return null;
        }

        // Where the type is left empty, it is the convention's: spherical for what is measured round, and else Cartesian.
        bool isSpherical = IsSpherical(file, variable) ?? variable != "ListenerPosition";
        double metres = MetresPerUnit(file, variable);
        double degrees = DegreesPerUnit(file, variable);
        Vec3 Cartesian(Vec3 row) => isSpherical
            ? Vec3.Toward(degrees * row.X, degrees * row.Y) * (row.Z > 0 ? metres * row.Z : unstatedRadius)
            : row * metres;
        return Repeated(Array.ConvertAll(rows, Cartesian), count);
    }

    /// <summary>The forward, left and up of the `Listener` or the `Source`, for each of some measurements.</summary>
    public static Basis[] Axes(this SofaFile file, string owner, int count)
    {
        string view = $"{owner}View";
        string up = $"{owner}Up";
        Vec3[] views = Directions(file, Rows(file, view, count), view) ?? [Vec3.Forward];
        Vec3[]? upRows = file.Has(view) ? Rows(file, up, count) : null;

        // The standard reads `Up` in the view's coordinates, but writers leave its Cartesian default beside a spherical view.
        bool isLeftAsDefault = upRows?.All(row => row == Up) == true && views.Any(ahead => Math.Abs(ahead.Z) < 0.999);
        string typeFrom = upRows is not null && IsSpherical(file, up) is not null ? up : view;
        Vec3[] ups = isLeftAsDefault ? [Up] : Directions(file, upRows, typeFrom) ?? [Up];
        return [.. Repeated(views, count).Zip(Repeated(ups, count), Facing)];
    }

    private static Basis Facing(Vec3 view, Vec3 up)
    {
        Vec3 ahead = view.Unit();
        Vec3 left = (up.Cross(ahead) is { Length: > 1e-6 } across ? across : Up.Cross(ahead)).Unit();
        return new Basis(ahead, left, ahead.Cross(left));
    }

    private static Vec3[]? Directions(SofaFile file, Vec3[]? rows, string typeFrom)
    {
        if (rows is null || IsSpherical(file, typeFrom) != true)
        {
            return rows;
        }

        double degrees = DegreesPerUnit(file, typeFrom);
        return Array.ConvertAll(rows, row => Vec3.Toward(degrees * row.X, degrees * row.Y));
    }

    private static Vec3[]? Rows(SofaFile file, string variable, int count)
    {
        if (file.Optional(variable) is not { } array)
        {
            return null;
        }

        int step = array.Shape is [_, 3, var columns] ? columns : 1;
        if (array.Shape is not ([3] or [_, 3] or [_, 3, _]) || (array.Values.Length != 3 * step && array.Shape[0] != count))
        {
            throw file.Problem($"`{variable}` does not give a position for each of its {count} responses; export it again.");
        }

        var rows = new Vec3[array.Values.Length / (3 * step)];
        for (int row = 0, at = 0; row < rows.Length; row++, at += 3 * step)
        {
            rows[row] = new Vec3(array.Values[at], array.Values[at + step], array.Values[at + (2 * step)]);
        }

        return rows;
    }

    private static Vec3[] Repeated(Vec3[] rows, int count) => [.. Enumerable.Range(0, count).Select(i => rows[i % rows.Length])];

    private static bool? IsSpherical(SofaFile file, string variable) =>
        file.Attribute(variable, "Type") is { Length: > 0 } type ? type.StartsWith("sph", StringComparison.OrdinalIgnoreCase) : null;

    private static double DegreesPerUnit(SofaFile file, string variable) =>
        file.Attribute(variable, "Units").StartsWith("rad", StringComparison.OrdinalIgnoreCase) ? 180 / Math.PI : 1;

    /// <summary>The length is the last of the units, as in "degree, degree, metre".</summary>
    private static double MetresPerUnit(SofaFile file, string variable)
    {
        string unit = file.Attribute(variable, "Units").Split([',', ' '], StringSplitOptions.RemoveEmptyEntries).LastOrDefault("metre");
        if (LengthUnits.Metres.TryGetValue(unit, out double metres))
        {
            return metres;
        }

        file.Warnings.Add($"the unit `{unit}` of `{variable}` is no length that is known, so metres are assumed; state it as metre.");
        return 1;
    }
}
