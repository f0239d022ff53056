using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RenderFarm.Acoustics.Geometry;

/// <summary>One side of a triangle: the one that its plane's normal points to, or the other.</summary>
internal readonly record struct Side(int Triangle, bool IsFront)
{
    public int Index => (2 * Triangle) + (IsFront ? 0 : 1);
}

/// <summary>Where a ray meets a model.</summary>
/// <param name="Normal">Of the plane, on the ray's side.</param>
internal readonly record struct ModelHit(Side Side, int Plane, double Distance, Vec3 Normal);

/// <summary>Faces as they were drawn, made ready for rays: two-sided, in planes, and with their cracks closed. Thread-safe.</summary>
internal sealed class RoomModel
{
    /// <summary>Metres by which a face counts as larger, so that no point falls between two that meet.</summary>
    private const double Margin = 1e-5;

    /// <summary>For each triangle that the caster has beyond the mesh's own, the one that it extends.</summary>
    private readonly int[] _extended = [];

    private readonly Dictionary<(int Plane, int Label), double> _labelAreas = [];

    /// <param name="isExact">Whether the faces were computed and not drawn, and so have no slips.</param>
    /// <exception cref="ShapeException">There is nothing to reflect from, or too much.</exception>
    public RoomModel(IReadOnlyList<Face> faces, bool isExact)
    {
        if (faces.Sum(face => Math.Max(face.Corners.Count - 2L, 0)) is > Polyhedron.MaxFaces and var count)
        {
            throw new ShapeException($"it has {count} triangles, over the limit of {Polyhedron.MaxFaces}; simplify the finest objects.");
        }

        if (!faces.All(face => face.Corners.All(corner => corner.IsFinite)))
        {
            throw new ShapeException("a corner is not finite; give each in metres.");
        }

        Faces = faces;
        Mesh = new TriangleMesh(faces);
        if (Mesh.Count == 0)
        {
            throw new ShapeException("none of its faces has any area; check its scale, and export surfaces and not lines or points.");
        }

        Planes = new MeshPlanes(Mesh, isExact);
        Caster = new RayCaster([.. Enumerable.Range(0, Mesh.Count).Select(triangle => Mesh[triangle])], Planes.PlaneOf);
        if (!isExact && Cracks.Strips(Mesh, Caster) is [_, ..] strips)
        {
            _extended = [.. strips.Select(strip => strip.Extends)];
            Caster = new RayCaster([.. Caster.Triangles, .. strips.Select(strip => strip.Strip)], i => Planes.PlaneOf(Drawn(i)));
        }

        foreach (int triangle in Enumerable.Range(0, Mesh.Count).Where(SharesItsPlane))
        {
            CollectionsMarshal.GetValueRefOrAddDefault(_labelAreas, KeyOf(triangle), out _) += Mesh[triangle].AreaVector.Length;
        }
    }

    public IReadOnlyList<Face> Faces { get; }

    public TriangleMesh Mesh { get; }

    public MeshPlanes Planes { get; }

    public RayCaster Caster { get; }

    /// <summary>The plane of a side, with its normal toward that side.</summary>
    public Plane PlaneOf(Side side) => side.IsFront ? Planes[Planes.PlaneOf(side.Triangle)] : Planes[Planes.PlaneOf(side.Triangle)].Flipped;

    public bool SharesItsPlane(int triangle) => Planes.TriangleCount(Planes.PlaneOf(triangle)) > 1;

    /// <summary>Null if the ray meets nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ModelHit? Cast(Vec3 origin, Vec3 direction, int skippedPlane = RayCaster.None)
    {
        (int met, double distance) = Caster.Cast(origin, direction, skippedPlane);
        if (met == RayCaster.None)
        {
            return null;
        }

        int triangle = Drawn(met);
        int plane = Planes.PlaneOf(triangle);
        Vec3 normal = Planes[plane].Normal;
        bool isFront = normal.Dot(direction) < 0;
        return new ModelHit(new Side(triangle, isFront), plane, distance, isFront ? normal : -normal);
    }

    /// <summary>
    /// The triangle that shows at a point on one side of a plane, or <see cref="RayCaster.None"/>. Of a face that is given once
    /// for each side, the copy that faces this side counts. Then the smallest surface wins, as having been drawn on the others.
    /// </summary>
    public int TopTriangle(int plane, bool isFront, Vec3 point, List<int> scratch)
    {
        Caster.Find(Box.Around(point, TriangleMesh.SlipMetres), scratch);
        scratch.RemoveAll(triangle => triangle >= Mesh.Count || Planes.PlaneOf(triangle) != plane || !Mesh[triangle].Covers(point, Margin));
        if (scratch.Count <= 1)
        {
            return scratch is [var only] ? only : RayCaster.None;
        }

        Vec3 normal = isFront ? Planes[plane].Normal : -Planes[plane].Normal;
        bool IsFacing(int triangle) => Mesh.NormalOf(triangle).Dot(normal) > 0;
        bool anyFaces = scratch.Exists(IsFacing);
        return scratch
            .Where(triangle => IsFacing(triangle) || !anyFaces || !HasReversedCopy(triangle))
            .MinBy(triangle => (Math.Round(_labelAreas[KeyOf(triangle)], 4), !IsFacing(triangle), triangle));
    }

    private (int, int) KeyOf(int triangle) => (Planes.PlaneOf(triangle), Mesh.LabelOf(triangle));

    private int Drawn(int triangle) => triangle < Mesh.Count ? triangle : _extended[triangle - Mesh.Count];

    /// <summary>The copy may be cut along other diagonals, so it is known by having all the same vertices.</summary>
    private bool HasReversedCopy(int triangle)
    {
        bool IsReversed(int other) =>
            Planes.PlaneOf(other) == Planes.PlaneOf(triangle) && Mesh.NormalOf(other).Dot(Mesh.NormalOf(triangle)) < 0;
        bool HasReversedAt(int corner)
        {
            foreach (int other in Mesh.TrianglesAt(Mesh.VertexOf(triangle, corner)))
            {
                if (IsReversed(other))
                {
                    return true;
                }
            }

            return false;
        }

        return HasReversedAt(0) && HasReversedAt(1) && HasReversedAt(2);
    }
}
