using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Formats.Meshes;

internal enum UpAxis
{
    Y,
    Z,
}

/// <summary>The names that a file gives to some faces. Faces with the same names share one instance.</summary>
/// <param name="Groups">Group, object, layer or node names, the innermost first.</param>
internal sealed record FaceNames(string? Material, IReadOnlyList<string> Groups);

/// <summary>A polygon in the file's own axes and units, wound as the file has it.</summary>
internal readonly record struct MeshFace(Vec3[] Corners, FaceNames Names);

/// <summary>What sound needs of a model, whatever its format.</summary>
/// <param name="Up">The axis that is up by the format's convention.</param>
/// <param name="StatedUnitMetres">The unit that a comment or header claims. It only ever leads to a warning.</param>
internal sealed record MeshFile(IReadOnlyList<MeshFace> Faces, UpAxis Up, double? StatedUnitMetres = null)
{
    /// <summary>What the reader left out or had to assume, each as a whole message that starts with the file's name.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
