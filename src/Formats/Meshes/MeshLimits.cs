namespace RenderFarm.Formats.Meshes;

internal static class MeshLimits
{
    /// <summary>A face with n corners counts as n - 2.</summary>
    public const int MaxTriangles = 1_000_000;

    public const int MaxCorners = 2_000;

    /// <summary>Well over what the triangles can use, since files also hold vertices that no face uses.</summary>
    public const int MaxVertices = 10_000_000;

    public const double MaxCoordinate = 1e12;

    /// <summary>Names past this many, the outermost, are not offered as a face's groups.</summary>
    public const int MaxGroups = 64;

    public const int MaxNameLength = 1_000;
}
