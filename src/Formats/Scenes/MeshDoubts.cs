using System.Text.RegularExpressions;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Formats.Meshes;

namespace RenderFarm.Formats.Scenes;

/// <summary>Signs that a model is in another unit or on its side. Each is a warning that names the key to set, or null.</summary>
internal static partial class MeshDoubts
{
    public const string ScaleRemedy = "`mesh: {file: ..., scale: 0.001}` for millimetres, 0.01 for centimetres or 0.0254 for inches";

    /// <summary>Metres. The highest halls are about 50 m, and the lowest rooms in inches come to 90.</summary>
    private const double MaxLikelyHeight = 80;

    /// <summary>Metres. A car's cabin is longer.</summary>
    private const double MinLikelyLength = 1;

    private const double MinCeilingMetres = 2.2;

    [GeneratedRegex(@"(?<![a-z])(floor|ground|ceiling)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex LevelName { get; }

    public static string? AboutScale(MeshFile file, Polyhedron shape)
    {
        Vec3 size = shape.Bounds.High - shape.Bounds.Low;
        string measures = $"{size.X:0.##} x {size.Y:0.##} x {size.Z:0.##} m";
        if (file.StatedUnitMetres is { } unit && unit != 1)
        {
            return $"the file says that its unit is {unit} m, but it is read in metres, which makes the room {measures}; "
                + $"write `mesh: {{file: ..., scale: {unit}}}`, or `scale: 1` if that size is right.";
        }

        // Towers make a street tall, but only a room's ceiling tells its unit.
        bool isRoofed = shape.OpenArea < 0.1 * shape.Area;
        bool isHuge = isRoofed && Math.Min(size.X, Math.Min(size.Y, size.Z)) > MaxLikelyHeight;
        return isHuge ? $"the room is {measures}, so the file is probably not in metres; write {ScaleRemedy}."
            : size.Length < MinLikelyLength ? $"the room is only {measures}; set the mesh's `scale` to the metres in one unit of the file."
            : null;
    }

    public static string? AboutUp(MeshFile file, Polyhedron shape)
    {
        (int used, int other) = file.Up == UpAxis.Y ? (1, 2) : (2, 1);
        string remedy = $"write `mesh: {{file: ..., up: {Other(file.Up)}}}`, or `up: {Name(file.Up)}` if it stands as it should.";
        HashSet<FaceNames> level = [.. file.Faces.Select(face => face.Names).Distinct().Where(IsNamedAsLevel)];
        Vec3[] areas = [.. file.Faces.Where(face => level.Contains(face.Names)).Select(face => Polygon.AreaVector(face.Corners))];
        double Across(int axis) => areas.Sum(area => Math.Abs(area[axis]));
        if (Across(other) > 2 * Across(used))
        {
            return $"the faces that are named as floor or ceiling stand upright, so the model probably lies on its side; {remedy}";
        }

        // With no names to go by: few rooms are much taller than they are wide, and their width would make a fair height.
        Vec3 size = shape.Bounds.High - shape.Bounds.Low;
        return Across(used) == 0 && size.Y >= MinCeilingMetres && size.Z > 1.3 * size.Y && size.Y <= size.X
            ? $"the room is {size.Z:0.##} m high but only {size.Y:0.##} m wide, so the model may lie on its side; {remedy}"
            : null;
    }

    public static string? AboutListener(Polyhedron shape, Vec3 listener, UpAxis up)
    {
        // Over a model is a fair place for a listener. Beside or under it is seldom meant.
        Box model = shape.ModelBounds.Grown(TriangleMesh.SlipMetres);
        bool isOverOpenGround = model.Contains(listener with { Z = Math.Min(listener.Z, model.High.Z) }) && model.Size.Z < MinCeilingMetres;
        return model.Contains(listener) || isOverOpenGround
            ? null
            : $"the listener at {listener} is outside the model, which spans {shape.ModelBounds.Low} to {shape.ModelBounds.High}; "
                + $"move the listener, or check the mesh's `scale` and whether it needs `up: {Other(up)}`.";
    }

    private static bool IsNamedAsLevel(FaceNames names) => names.Groups.Take(1).Append(names.Material ?? "").Any(LevelName.IsMatch);

    private static string Name(UpAxis up) => up == UpAxis.Y ? "y" : "z";

    private static string Other(UpAxis up) => up == UpAxis.Y ? "z" : "y";
}
