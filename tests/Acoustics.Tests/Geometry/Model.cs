using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Tests.Geometry;

/// <summary>Parts from which to draw rooms.</summary>
internal static class Model
{
    /// <summary>The floor, the ceiling, and the walls at low y, high x, high y and low x; all wound to look outward.</summary>
    public static Face[] Box(Vec3 low, Vec3 high, string? name = null)
    {
        Vec3 Corner(char c) => new((c & 1) == 0 ? low.X : high.X, (c & 2) == 0 ? low.Y : high.Y, (c & 4) == 0 ? low.Z : high.Z);
        return [.. "0231 4576 0154 1375 3267 2046".Split(' ').Select(corners => new Face([.. corners.Select(Corner)], name))];
    }

    /// <summary>A rectangle along the axes, between two corners that share one coordinate.</summary>
    public static Face Panel(Vec3 low, Vec3 high, string? name = null) =>
        Box(low, high, name)[low.Z == high.Z ? 0 : low.Y == high.Y ? 2 : 3];

    public static Face Reversed(this Face face) => face with { Corners = [.. face.Corners.Reverse()] };

    public static Face[] Moved(this IEnumerable<Face> faces, Func<Vec3, Vec3> move) =>
        [.. faces.Select(face => face with { Corners = [.. face.Corners.Select(move)] })];

    /// <summary>Each rectangle as a grid of triangles.</summary>
    public static Face[] Tessellated(this IEnumerable<Face> faces, int cells) =>
    [
        .. from face in faces
           let along = (face.Corners[1] - face.Corners[0]) / cells
           let across = (face.Corners[3] - face.Corners[0]) / cells
           from i in Enumerable.Range(0, cells * cells)
           let corner = face.Corners[0] + (along * (i % cells)) + (across * (i / cells))
           let far = corner + along + across
           from half in new Vec3[][] { [corner, corner + along, far], [corner, far, corner + across] }
           select face with { Corners = half },
    ];
}
