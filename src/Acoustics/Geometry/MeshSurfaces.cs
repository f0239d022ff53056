using System.Runtime.CompilerServices;

namespace RenderFarm.Acoustics.Geometry;

/// <summary>
/// Gathers the bare pieces of a model into surfaces. The largest flat ones are walls, which have image sources. All the rest of
/// one name and kind is a single surface, which only blocks and scatters. Thread-safe.
/// </summary>
internal sealed class MeshSurfaces
{
    private readonly RoomModel _model;
    private readonly bool[] _isLayered;
    private readonly int[] _surfaceOfSide;

    /// <param name="isClosed">If not, rays can meet faces beyond the air, which then become surfaces of no area.</param>
    public MeshSurfaces(RoomModel model, AirBoundary boundary, bool isClosed)
    {
        _model = model;
        _isLayered = [.. Enumerable.Range(0, model.Planes.Count).Select(boundary.LayeredPlanes.Contains)];
        Flat[] flats = [.. boundary.Pieces.GroupBy(piece => KeyOf(piece.Side))
            .Select(group => new Flat(group.Key, [.. group], group.Sum(piece => piece.AreaVector.Length)))
            .OrderByDescending(flat => flat.Area)];
        Flat[] large = [.. flats.Take(Polyhedron.MaxSurfaces).OrderBy(FirstFace)];
        IGrouping<(int Label, string Kind), Flat>[] detail = [.. flats.Skip(large.Length).GroupBy(flat => NameOf(flat.Pieces[0].Side))];

        Walls = Array.ConvertAll(large, flat => new Wall(model, flat.Pieces, flat.Area, _isLayered[flat.Key.Plane]));
        (int Label, string Kind)[] names = [.. large.Select(flat => NameOf(flat.Pieces[0].Side)), .. detail.Select(group => group.Key)];
        names = isClosed ? names : [.. names, .. AllSides().Select(NameOf).Except(names)];
        double[] areas = [.. large.Select(flat => flat.Area), .. detail.Select(group => group.Sum(flat => flat.Area))];
        Array.Resize(ref areas, names.Length);
        Surfaces = [.. names.Zip(areas, (name, area) => Named(model.Mesh.Labels[name.Label], name.Kind, area))];
        Pieces = [.. large.Select(flat => flat.Pieces), .. detail.Select(group => group.SelectMany(flat => flat.Pieces).ToArray())];
        _surfaceOfSide = MapSides(large, names);
    }

    public Surface[] Surfaces { get; }

    /// <summary>One for each of the first surfaces.</summary>
    public Wall[] Walls { get; }

    /// <summary>For each surface that has any area.</summary>
    public BarePiece[][] Pieces { get; }

    /// <summary>The surface that a ray has met, or <see cref="Hit.Outside"/> if the air touches nothing of that name.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SurfaceAt(in ModelHit hit, Vec3 point) => _surfaceOfSide[(_isLayered[hit.Plane] ? TopSide(hit, point) : hit.Side).Index];

    private static Surface Named(FaceLabel label, string kind, double area) => new(label.Name ?? kind, kind, area) { Group = label.Group };

    private Side TopSide(in ModelHit hit, Vec3 point)
    {
        int top = _model.TopTriangle(hit.Plane, hit.Side.IsFront, point, []);
        return top == RayCaster.None ? hit.Side : hit.Side with { Triangle = top };
    }

    private FlatKey KeyOf(Side side) => new(_model.Planes.PlaneOf(side.Triangle), side.IsFront, _model.Mesh.LabelOf(side.Triangle));

    private (int Label, string Kind) NameOf(Side side) =>
        (_model.Mesh.LabelOf(side.Triangle), Surface.KindFacing(_model.PlaneOf(side).Normal));

    /// <summary>Surfaces are listed in the order in which their largest faces were given.</summary>
    private int FirstFace(Flat flat) => flat.Pieces
        .GroupBy(piece => _model.Mesh.FaceOf(piece.Side.Triangle))
        .MaxBy(face => Math.Round(face.Sum(piece => piece.AreaVector.Length), 9))!.Key;

    /// <summary>A side that was not found bare can still be met, in a nook or through an opening. It borrows a surface by name.</summary>
    private int[] MapSides(Flat[] large, (int Label, string Kind)[] names)
    {
        Dictionary<FlatKey, int> ofFlat = large.Index().ToDictionary(flat => flat.Item.Key, flat => flat.Index);
        var ofName = new Dictionary<(int, string), int>();
        var ofLabel = new Dictionary<int, int>();
        foreach ((int surface, (int label, string kind)) in names.Index())
        {
            (ofName[(label, kind)], ofLabel[label]) = (surface, surface);
        }

        int SurfaceOf(Side side) => ofFlat.TryGetValue(KeyOf(side), out int surface) || ofName.TryGetValue(NameOf(side), out surface)
            ? surface
            : ofLabel.GetValueOrDefault(_model.Mesh.LabelOf(side.Triangle), Hit.Outside);
        return [.. AllSides().Select(SurfaceOf)];
    }

    /// <summary>By their index.</summary>
    private IEnumerable<Side> AllSides() =>
        Enumerable.Range(0, 2 * _model.Mesh.Count).Select(index => new Side(index / 2, int.IsEvenInteger(index)));

    private readonly record struct FlatKey(int Plane, bool IsFront, int Label);

    private sealed record Flat(FlatKey Key, BarePiece[] Pieces, double Area);
}
