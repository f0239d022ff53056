using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Geometry;

/// <summary>
/// Finds where rays meet two-sided triangles, four at a time. Vectors have one width everywhere and no operation is fused, so
/// every processor finds the same hits. Thread-safe.
/// </summary>
internal sealed class RayCaster
{
    /// <summary>Stands for no triangle and for no plane.</summary>
    public const int None = -1;

    /// <summary>A ray meets nothing within this many metres of its start, which may lie on a face.</summary>
    private const double MinDistance = 1e-6;

    /// <summary>Triangles count as larger by this share, so that no ray slips between two that meet.</summary>
    private const double Overlap = 1e-9;

    private readonly BoxHierarchy _hierarchy;
    private readonly Packet[] _packets;

    /// <param name="planeOf">Gives each triangle's plane, by which a ray can pass over the one that it leaves.</param>
    public RayCaster(Triangle[] triangles, Func<int, int> planeOf)
    {
        Triangles = triangles;
        _hierarchy = new BoxHierarchy(Array.ConvertAll(triangles, triangle => triangle.Bounds));
        _packets = new Packet[_hierarchy.Leaves.Length / BoxHierarchy.Width];
        foreach ((int slot, int triangle) in _hierarchy.Leaves.Index().Where(leaf => leaf.Item != None))
        {
            (int packet, int lane) = Math.DivRem(slot, BoxHierarchy.Width);
            _packets[packet].Set(lane, triangles[triangle], _hierarchy.Origin, planeOf(triangle));
        }
    }

    public Triangle[] Triangles { get; }

    /// <summary>The nearest triangle along a unit direction, or <see cref="None"/>.</summary>
    public (int Triangle, double Distance) Cast(Vec3 origin, Vec3 direction, int skippedPlane = None) =>
        Search(origin, direction, double.PositiveInfinity, skippedPlane, skippedPlane, wantsNearest: true);

    /// <summary>Whether anything lies between two points, but for the planes that they are on.</summary>
    public bool IsClear(Vec3 from, Vec3 to, int fromPlane = None, int toPlane = None)
    {
        double length = (to - from).Length;
        return length < 2 * MinDistance
            || Search(from, (to - from) / length, length - MinDistance, fromPlane, toPlane, wantsNearest: false).Triangle == None;
    }

    /// <summary>Replaces a list's content with the triangles that may touch a box.</summary>
    public void Find(Box box, List<int> found) => _hierarchy.Find(box, found);

    /// <summary>The distance to the nearest triangle, found by widening the search until it holds one.</summary>
    public double DistanceTo(Vec3 point, double maxDistance = double.PositiveInfinity)
    {
        var near = new List<int>();
        double nearest = maxDistance;
        for (double reach = Math.Min(0.05, maxDistance); ; reach = Math.Min(2 * reach, nearest))
        {
            Find(Box.Around(point, reach), near);
            foreach (int triangle in near)
            {
                nearest = Math.Min(nearest, Triangles[triangle].DistanceTo(point));
            }

            if (!(nearest > reach))
            {
                return nearest;
            }
        }
    }

    /// <summary>Where a ray enters each of a branch's boxes; infinite for one that it misses.</summary>
    [MethodImpl(Jit.Inline)]
    private static Vector128<float> Entries(in BoxHierarchy.Branch branch, in Slab x, in Slab y, in Slab z, float limit)
    {
        Vector128<float> enter = Vector128.MaxNative(x.Enter(branch), y.Enter(branch));
        enter = Vector128.MaxNative(enter, Vector128.MaxNative(z.Enter(branch), Vector128<float>.Zero));
        Vector128<float> leave = Vector128.MinNative(x.Leave(branch), y.Leave(branch));
        leave = Vector128.MinNative(leave, Vector128.MinNative(z.Leave(branch), Vector128.Create(limit)));

        // The factor covers the rounding of a ray from far away.
        return Vector128.ConditionalSelect(
            Vector128.LessThanOrEqual(enter, leave * 1.000002f), enter, Vector128.Create(float.PositiveInfinity));
    }

    [SkipLocalsInit]
    [MethodImpl(Jit.Kernel)]
    private (int Triangle, double Distance) Search(Vec3 origin, Vec3 direction, double limit, int skipA, int skipB, bool wantsNearest)
    {
        origin -= _hierarchy.Origin;
        Slab x = new(0, origin.X, direction.X), y = new(1, origin.Y, direction.Y), z = new(2, origin.Z, direction.Z);
        Span<(int Child, float Entry)> pending = stackalloc (int, float)[BoxHierarchy.MaxPending];
        pending[0] = (0, 0);
        int found = None;
        for (int count = 1; count > 0;)
        {
            (int child, float entry) = pending[--count];
            if (entry > limit * 1.000002)
            {
                continue;
            }

            if (child >= 0)
            {
                ref readonly BoxHierarchy.Branch branch = ref _hierarchy.Branches[child];
                Vector128<float> entries = Entries(branch, x, y, z, (float)limit);
                uint met = Vector128.LessThan(entries, Vector128.Create(float.PositiveInfinity)).ExtractMostSignificantBits();
                for (int first = count; met != 0; met &= met - 1)
                {
                    // Sorted as they are pushed, so that the nearest is taken next.
                    int lane = BitOperations.TrailingZeroCount(met);
                    int place = count++;
                    for (; place > first && pending[place - 1].Entry < entries[lane]; place--)
                    {
                        pending[place] = pending[place - 1];
                    }

                    pending[place] = (branch.Children[lane], entries[lane]);
                }

                continue;
            }

            ref readonly Packet packet = ref _packets[~child];
            for (uint met = packet.Meet(origin, direction, limit, out Vector256<double> distances); met != 0; met &= met - 1)
            {
                int lane = BitOperations.TrailingZeroCount(met);
                if (packet.Planes[lane] != skipA && packet.Planes[lane] != skipB && distances[lane] < limit)
                {
                    (found, limit) = (_hierarchy.Leaves[(BoxHierarchy.Width * ~child) + lane], distances[lane]);
                }
            }

            if (found != None && !wantsNearest)
            {
                break;
            }
        }

        return (found, limit);
    }

    /// <summary>A ray along one axis.</summary>
    [method: MethodImpl(Jit.Inline)]
    private readonly struct Slab(int axis, double origin, double direction)
    {
        private readonly int _near = (2 * axis) + (direction < 0 ? 1 : 0);
        private readonly Vector128<float> _origin = Vector128.Create((float)origin);
        private readonly Vector128<float> _inverse = Vector128.Create(Math.Abs(direction) > 1e-20 ? (float)(1 / direction)
            : direction < 0 ? -1e20f : 1e20f);

        [MethodImpl(Jit.Inline)]
        public Vector128<float> Enter(in BoxHierarchy.Branch branch) => (branch.Limits[_near] - _origin) * _inverse;

        [MethodImpl(Jit.Inline)]
        public Vector128<float> Leave(in BoxHierarchy.Branch branch) => (branch.Limits[_near ^ 1] - _origin) * _inverse;
    }

    /// <summary>
    /// Four triangles, each as three linear functions of a point: its height and two of its barycentric coordinates (Havel and
    /// Herout, IEEE Trans. Vis. Comput. Graph. 16, 2010). An empty lane is all zeros, and its distance is not a number.
    /// </summary>
    private struct Packet
    {
        public InlineArray4<int> Planes;
        private Linear _height;
        private Linear _u;
        private Linear _v;

        public void Set(int lane, Triangle triangle, Vec3 origin, int plane)
        {
            (Vec3 corner, Vec3 toB, Vec3 toC) = (triangle.A - origin, triangle.B - triangle.A, triangle.C - triangle.A);
            Vec3 normal = toB.Cross(toC);
            Planes[lane] = plane;
            _height.Set(lane, normal, corner);
            _u.Set(lane, toC.Cross(normal) / normal.Dot(normal), corner);
            _v.Set(lane, normal.Cross(toB) / normal.Dot(normal), corner);
        }

        /// <summary>One bit for each triangle that a ray meets before a limit.</summary>
        [MethodImpl(Jit.Inline)]
        public readonly uint Meet(Vec3 origin, Vec3 direction, double limit, out Vector256<double> distances)
        {
            distances = -_height.At(origin) / _height.Along(direction);
            Vector256<double> u = _u.At(origin) + (distances * _u.Along(direction));
            Vector256<double> v = _v.At(origin) + (distances * _v.Along(direction));
            Vector256<double> inReach = Vector256.GreaterThan(distances, Vector256.Create(MinDistance))
                & Vector256.LessThan(distances, Vector256.Create(limit));
            Vector256<double> inside = Vector256.GreaterThan(u, Vector256.Create(-Overlap))
                & Vector256.GreaterThan(v, Vector256.Create(-Overlap))
                & Vector256.LessThan(u + v, Vector256.Create(1 + Overlap));
            return (inReach & inside).ExtractMostSignificantBits();
        }
    }

    private struct Linear
    {
        private Vector256<double> _x;
        private Vector256<double> _y;
        private Vector256<double> _z;
        private Vector256<double> _offset;

        public void Set(int lane, Vec3 gradient, Vec3 zeroAt)
        {
            _x = _x.WithElement(lane, gradient.X);
            _y = _y.WithElement(lane, gradient.Y);
            _z = _z.WithElement(lane, gradient.Z);
            _offset = _offset.WithElement(lane, -gradient.Dot(zeroAt));
        }

        [MethodImpl(Jit.Inline)]
        public readonly Vector256<double> Along(Vec3 direction) => (_x * direction.X) + (_y * direction.Y) + (_z * direction.Z);

        [MethodImpl(Jit.Inline)]
        public readonly Vector256<double> At(Vec3 point) => Along(point) + _offset;
    }
}
