using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Tests.Propagation;

/// <summary>
/// The visible images over a floor plan, with no pruning and none of the engine's geometry. Seen from above, a path is a
/// path among the walls alone, so this tries every chain of walls in the plane and then adds the floor and the ceiling.
/// </summary>
internal static class BruteForceImages
{
    public static List<Vec3> Find(Vec3[] plan, double height, Vec3 source, Vec3 listener, int order)
    {
        (Vec3 A, Vec3 B)[] walls = [.. plan.Select((corner, i) => (corner, plan[(i + 1) % plan.Length]))];
        var found = new List<Vec3>();

        void Try(List<int> chain, List<Vec3> images)
        {
            if (IsVisible(walls, chain, images, listener with { Z = 0 }))
            {
                int spare = order - chain.Count;
                found.AddRange(Enumerable.Range(-spare, (2 * spare) + 1)
                    .Select(n => images[^1] with { Z = (n * height) + (n % 2 == 0 ? source.Z : height - source.Z) }));
            }

            foreach (int wall in Enumerable.Range(0, walls.Length).Where(wall => chain.Count < order && (chain is [] || chain[^1] != wall)))
            {
                Vec3 along = (walls[wall].B - walls[wall].A).Unit(), offset = images[^1] - walls[wall].A;
                Try([.. chain, wall], [.. images, walls[wall].A + (along * (2 * offset.Dot(along))) - offset]);
            }
        }

        Try([], [source with { Z = 0 }]);
        return found;
    }

    private static bool IsVisible((Vec3 A, Vec3 B)[] walls, List<int> chain, List<Vec3> images, Vec3 point)
    {
        for (int i = chain.Count; i >= 0; i--)
        {
            // The first wall met on the way toward the image must be the chain's own, or none on the last leg.
            (int Wall, double Share) first = walls.Select((wall, index) => (index, Share: Crossing(point, images[i], wall)))
                .Where(hit => hit.Share is > 1e-9 and < 1).DefaultIfEmpty((-1, 1)).MinBy(hit => hit.Item2);
            if (first.Wall != (i == 0 ? -1 : chain[i - 1]))
            {
                return false;
            }

            point += (images[i] - point) * first.Share;
        }

        return true;
    }

    private static double Crossing(Vec3 from, Vec3 to, (Vec3 A, Vec3 B) wall)
    {
        double turn = (to - from).Cross(wall.B - wall.A).Z;
        return (wall.A - from).Cross(to - from).Z / turn is >= 0 and <= 1 ? (wall.A - from).Cross(wall.B - wall.A).Z / turn : -1;
    }
}
