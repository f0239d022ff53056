using System.Globalization;
using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Formats.Meshes;

/// <summary>
/// Reads the faces of a Wavefront OBJ file, each named after its `usemtl`. All else in the file is of no concern to sound.
/// </summary>
internal static class ObjReader
{
    private const int MaxCorners = 2_000;

    public static List<Face> Read(byte[] content, string name)
    {
        var vertices = new List<Vec3>();
        var faces = new List<Face>();
        string? material = null;
        string continued = "";
        foreach ((int index, string raw) in TextFile.Decode(content, name).Split('\n').Index())
        {
            InputException Problem(string message) => new($"{name}:{index + 1}: {message}");

            string line = continued + raw.Trim();
            continued = line.EndsWith('\\') && !line.StartsWith('#') && line.Length < 100_000 ? line[..^1] + " " : "";
            string[] words = continued == "" ? line.Split('#')[0].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) : [];
            switch (words)
            {
                case ["v", var x, var y, var z, ..]:
                    vertices.Add(new Vec3(Coordinate(x), Coordinate(y), Coordinate(z)));
                    break;
                case ["f", .. { Length: >= 3 and <= MaxCorners } corners] when faces.Count < Polyhedron.MaxFaces:
                    faces.Add(new Face(Array.ConvertAll(corners, Corner), material));
                    break;
                case ["f", ..] when faces.Count == Polyhedron.MaxFaces:
                    throw Problem($"the mesh has over {Polyhedron.MaxFaces} faces; "
                        + "leave out detail under about half a metre, which reflects little.");
                case ["v" or "f", ..]:
                    throw Problem($"a vertex has three coordinates and a face from 3 to {MaxCorners} corners; export the mesh again.");
                case ["usemtl", ..]:
                    // Blender writes these words for faces that have no material.
                    material = line["usemtl".Length..].Trim() is var text && text is not ("" or "None" or "(null)") ? text : null;
                    break;
            }

            // Some exporters follow the system's language and write decimal commas.
            double Coordinate(string word) =>
                double.TryParse(word.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                    && Math.Abs(value) < 1e12
                    ? value
                    : throw Problem($"`{word}` is not a coordinate; export the mesh again.");

            // "v", "v/vt", "v//vn" or "v/vt/vn", counted from 1, or backward from the latest.
            Vec3 Corner(string word) =>
                int.TryParse(word.Split('/')[0], CultureInfo.InvariantCulture, out int number)
                    && number != 0 && Math.Abs((long)number) <= vertices.Count
                    ? vertices[number > 0 ? number - 1 : vertices.Count + number]
                    : throw Problem($"`{word}` is none of the {vertices.Count} vertices so far; export the mesh again.");
        }

        return faces is []
            ? throw new InputException($"{name}: there are no faces in this file; export the room as Wavefront OBJ.")
            : faces;
    }
}
