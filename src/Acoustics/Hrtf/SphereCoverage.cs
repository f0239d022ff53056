using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Hrtf;

/// <summary>How the different directions of a set cover the sphere.</summary>
internal sealed class SphereCoverage
{
    public SphereCoverage(Vec3[] directions)
    {
        Directions = directions;
        Gaps = SphereGaps.Find(directions);
        Triangulation = new SphereTriangulation([.. directions, .. Gaps]);
        double[] areas = Triangulation.VertexAreas()[..directions.Length];
        double total = areas.Sum();
        Weights = Array.ConvertAll(areas, area => area / total);
    }

    public Vec3[] Directions { get; }

    /// <summary>Further directions, where the set has none near.</summary>
    public Vec3[] Gaps { get; }

    /// <summary>Its corners are the directions and then the gaps.</summary>
    public SphereTriangulation Triangulation { get; }

    /// <summary>Each direction's share of the area that was measured.</summary>
    public double[] Weights { get; }

    /// <summary>Each response's share of the whole set, where every direction in turn has one for each of some receivers.</summary>
    public double[] WeightsOfResponses(int receivers)
    {
        var weights = new double[receivers * Weights.Length];
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] = Weights[i / receivers] / receivers;
        }

        return weights;
    }
}
