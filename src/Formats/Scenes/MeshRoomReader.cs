using RenderFarm.Acoustics.Geometry;
using RenderFarm.Formats.Documents;
using RenderFarm.Formats.Meshes;

namespace RenderFarm.Formats.Scenes;

/// <summary>Reads a room's `mesh`.</summary>
internal static class MeshRoomReader
{
    public static Polyhedron Read(Field field, ISceneFiles files, MaterialReader materials, IReadOnlyList<Vec3> listener)
    {
        Section mesh = field.OrShortFor("file").Section("file", "up", "scale");
        UpAxis? statedUp = mesh.Optional<UpAxis?>("up", up => up.Choice<UpAxis>(), null);
        double? statedScale = mesh["scale"]?.Number(1e-6, 1000, "metres for each unit of the file");
        MeshFile file = mesh.Required("file", "hall.obj").File(name => MeshReader.Read(name, files.ReadAllBytes));
        field.Warn(file.Warnings);

        UpAxis up = statedUp ?? file.Up;
        Face[] faces = InSceneAxes(file, up, statedScale ?? 1, materials);
        double length = ShapeReader.Longest(faces.SelectMany(face => face.Corners));
        if (length is not (>= ShapeReader.MinMetres and <= SceneLimits.RoomMetres))
        {
            throw field.Reject(
                $"the room is {length:0.####} m long, outside {ShapeReader.MinMetres} to {SceneLimits.RoomMetres} m; "
                + $"if the file is not in metres, write {MeshDoubts.ScaleRemedy}.");
        }

        var shape = new Polyhedron(faces, listener);
        string?[] doubts =
        [
            statedScale is null ? MeshDoubts.AboutScale(file, shape) : null,
            statedUp is null ? MeshDoubts.AboutUp(file, shape) : null,
            listener is [var start, ..] ? MeshDoubts.AboutListener(shape, start, up) : null,
        ];
        field.Warn(doubts.OfType<string>());
        return shape;
    }

    private static Face[] InSceneAxes(MeshFile file, UpAxis up, double scale, MaterialReader materials)
    {
        // Subtracting from 0 gives no negative zero, which would be printed with its sign.
        Vec3 Place(Vec3 p) => (up == UpAxis.Y ? new Vec3(p.X, 0 - p.Z, p.Y) : p) * scale;
        var groups = new Dictionary<FaceNames, string?>(ReferenceEqualityComparer.Instance);
        return [.. file.Faces.Select(face => new Face(Array.ConvertAll(face.Corners, Place), face.Names.Material)
        {
            Group = groups.GetOrAdd(face.Names, () => materials.ChooseGroup(face.Names)),
        })];
    }
}
