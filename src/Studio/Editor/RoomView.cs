using RenderFarm.Acoustics.Geometry;
using RenderFarm.Formats.Documents;
using RenderFarm.Studio.Scenes;
using RenderFarm.Studio.Text;

namespace RenderFarm.Studio.Editor;

internal sealed record WallLabel(string Name, double[] From, double[] To);

/// <summary>A room, as the page draws it.</summary>
/// <param name="FacesLeftOut">How many of the smallest are not among the <paramref name="Faces"/>.</param>
internal sealed record RoomView(double[][][] Faces, int FacesLeftOut, WallLabel[] Walls)
{
    private const int MaxFaces = 3000;

    public static RoomView Of(LoadedScene loaded, RoomShape shape)
    {
        IReadOnlyList<Vec3>[] faces = [.. shape.Outline.OrderByDescending(face => Polygon.AreaVector(face).Length)];
        double[][] corners = PlanCorners(loaded.Root, shape);
        return new RoomView(
            [.. faces.Take(MaxFaces).Select(face => face.Select(Coordinates.Of).ToArray())],
            Math.Max(faces.Length - MaxFaces, 0),
            [.. corners.Select((corner, index) => new WallLabel($"wall{index}", corner, corners[(index + 1) % corners.Length]))
                .Where(wall => shape.Surfaces.Any(surface => surface.Name == wall.Name))]);
    }

    /// <summary>In the order that numbers the walls. A mesh has none.</summary>
    private static double[][] PlanCorners(Element root, RoomShape shape)
    {
        if (KeyPath.Root["room"]["floorPlan"].Find(root) is ListElement plan)
        {
            return [.. plan.Items.Cast<ListElement>().Select(corner => corner.Items.Select(value => value.AsNumber()).ToArray())];
        }

        return shape is Shoebox { Size: var size } ? [[0, 0], [size.X, 0], [size.X, size.Y], [0, size.Y]] : [];
    }
}
