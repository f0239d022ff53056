namespace RenderFarm.Acoustics.Geometry;

/// <summary>What can be seen from a point in a model.</summary>
/// <param name="SkyShare">The share of directions in which there is nothing.</param>
/// <param name="MeanDistance">Metres to what there is in the others.</param>
/// <param name="Roominess">Greatest in the middle of a large, closed space with a floor.</param>
internal readonly record struct Viewpoint(Vec3 Position, double SkyShare, double MeanDistance, double Roominess)
{
    private static readonly Vec3[] Directions = RandomDirections(192);

    public static Viewpoint At(RoomModel model, Vec3 position)
    {
        double[] distances = [.. Directions.Select(direction => model.Cast(position, direction)?.Distance).OfType<double>()];
        double closed = (double)distances.Length / Directions.Length;
        double mean = distances is [] ? 0 : distances.Average();
        bool hasFloor = model.Cast(position, -Basis.Identity.Z) is not null;
        return new Viewpoint(position, 1 - closed, mean, mean * closed * closed * closed * (hasFloor ? 2 : 1));
    }

    /// <summary>For a listener who may be on a face, as a boundary microphone is: that on the more room-like side.</summary>
    public static Viewpoint Beside(RoomModel model, Vec3 position) =>
        model.Caster.DistanceTo(position, TriangleMesh.WeldMetres) < TriangleMesh.WeldMetres
            ? Directions.Take(48).Select(direction => At(model, position + (direction * 0.02))).MaxBy(view => view.Roominess)
            : At(model, position);

    /// <summary>For a listener who has been given no place: somewhere in the model's main room.</summary>
    public static Viewpoint Roomiest(RoomModel model)
    {
        // Points over the faces find a house on a wide plain, which points spread through the box would miss.
        var random = new RandomStream(0);
        Vec3 Candidate(int i) => int.IsEvenInteger(i)
            ? model.Mesh.Bounds.At(random.Uniform(), random.Uniform(), random.Uniform())
            : model.Mesh[(int)(random.Uniform() * model.Mesh.Count)].Bounds.Centre + random.Direction();
        return Enumerable.Range(0, 200).Select(i => Beside(model, Candidate(i))).MaxBy(view => view.Roominess);
    }

    private static Vec3[] RandomDirections(int count)
    {
        var random = new RandomStream(1);
        return [.. Enumerable.Range(0, count).Select(_ => random.Direction())];
    }
}
