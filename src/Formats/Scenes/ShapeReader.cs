using RenderFarm.Acoustics.Geometry;
using RenderFarm.Formats.Documents;
using RenderFarm.Formats.Meshes;

namespace RenderFarm.Formats.Scenes;

/// <summary>Reads a room's `shoebox`, `floorPlan` or `mesh`.</summary>
internal static class ShapeReader
{
    private const double MinMetres = 0.1;

    public static RoomShape Read(Section room, ISceneFiles files)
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
                _ => Mesh(field, files),
            };
        }
        catch (ShapeException error)
        {
            throw field.Reject(error.Message);
        }
    }

    private static double Side(Field field) => field.Number(MinMetres, SceneLimits.RoomMetres, "metres");

    private static double Longest(IEnumerable<Vec3> points) =>
        Enumerable.Range(0, 3).Max(axis => points.Max(point => point[axis]) - points.Min(point => point[axis]));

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

    private static Polyhedron Mesh(Field field, ISceneFiles files)
    {
        Section mesh = field.OrShortFor("file").Section("file", "up", "scale");
        bool yIsUp = mesh.Optional("up", up => up.Word("y", "z"), "y") == "y";
        double scale = mesh["scale"]?.Number(1e-6, 1000, "metres for each unit of the file") ?? 1;
        Face[] faces = [.. mesh.Required("file", "hall.obj").File(name => MeshReader.Read(name, files.ReadAllBytes)).Faces.Select(face =>
            new Face([.. face.Corners.Select(p => (yIsUp ? new Vec3(p.X, 0 - p.Z, p.Y) : p) * scale)], face.Names.Material))];

        double length = Longest(faces.SelectMany(face => face.Corners));
        return length is >= MinMetres and <= SceneLimits.RoomMetres
            ? new Polyhedron(faces)
            : throw field.Reject(
                $"the room is {length:0.####} m long, outside {MinMetres} to {SceneLimits.RoomMetres} m; if the file is not in metres, "
                + "write `mesh: {file: ..., scale: 0.001}` for millimetres, 0.01 for centimetres or 0.0254 for inches.");
    }
}
