using System.Text;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Formats.Meshes;

namespace RenderFarm.Formats.Tests.Meshes;

/// <summary>Reads a model from memory. Its name has no extension, since only its content may count.</summary>
internal static class Models
{
    public static MeshFile Read(string text) => Read(Encoding.UTF8.GetBytes(text));

    public static MeshFile Read(byte[] content) => MeshReader.Read("model", new MemoryFiles().With("model", content).ReadAllBytes);

    public static string Problem(string text) => Problem(Encoding.UTF8.GetBytes(text));

    public static string Problem(byte[] content) => Assert.Throws<InputException>(() => Read(content)).Message;

    /// <summary>Each face as "x y z, x y z, ...", which reads well when a test fails.</summary>
    public static string[] Corners(this MeshFile mesh) => [.. mesh.Faces.Select(face => string.Join(", ", face.Corners.Select(Text)))];

    /// <summary>Each face's names as "material: group, group".</summary>
    public static string[] Names(this MeshFile mesh) =>
        [.. mesh.Faces.Select(face => $"{face.Names.Material}: {string.Join(", ", face.Names.Groups)}".Trim())];

    private static string Text(Vec3 p) => $"{Math.Round(p.X, 5) + 0} {Math.Round(p.Y, 5) + 0} {Math.Round(p.Z, 5) + 0}";
}
