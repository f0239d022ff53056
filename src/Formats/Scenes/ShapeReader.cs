using RenderFarm.Acoustics.Geometry;
using RenderFarm.Formats.Documents;

namespace RenderFarm.Formats.Scenes;

/// <summary>Reads a room's `shoebox`, `floorPlan` or `mesh`.</summary>
internal static class ShapeReader
{
    public const double MinMetres = 0.1;

    public static RoomShape Read(Section room, ISceneFiles files, MaterialReader materials, IReadOnlyList<Vec3> listener)
    {
        (string kind, Field field) = room.OneOf("shoebox", "floorPlan", "mesh")
            ?? throw room.Missing("the room has no shape; give it a `shoebox`, a `floorPlan` with a `height`, or a `mesh`.");
        if (kind != "floorPlan")
        {
            room["height"]?.Report($"this goes with a `floorPlan`, and a {kind} has its own; remove it.");
        }

        try
        {
            return kind switch
            {
                "shoebox" => new Shoebox(field.Triple(Side)),
                "floorPlan" => Plan(field, Side(room.Required("height", "3"))),
                _ => MeshRoomReader.Read(field, files, materials, listener),
            };
        }
        catch (ShapeException error)
        {
            throw field.Reject(error.Message);
        }
    }

    private static double Side(Field field) => field.Number(MinMetres, SceneLimits.RoomMetres, "metres");

    /// <summary>The longest side of the box round some points.</summary>
    public static double Longest(IEnumerable<Vec3> points)
    {
        Vec3 size = Box.Around(points).Size;
        return Math.Max(size.X, Math.Max(size.Y, size.Z));
    }

    private static Polyhedron Plan(Field field, double height)
    {
        (double X, double Y)[] corners = Array.ConvertAll(field.Items("[[0, 0], [9, 0], [9, 4], ...]"), corner =>
            corner.Items("[x, y]") is [var x, var y]
                ? (x.Coordinate(), y.Coordinate())
                : throw corner.Reject("a corner is two numbers; write it as [x, y]."));
        return corners is not [] && Longest(corners.Select(c => new Vec3(c.X, c.Y, 0))) is > SceneLimits.RoomMetres and var length
            ? throw field.Reject(
                $"the room is {length:0} m long, over the limit of {SceneLimits.RoomMetres} m; give its corners in metres.")
            : FloorPlan.Extrude(corners, height);
    }
}
