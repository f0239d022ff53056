using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Geometry;

/// <summary>
/// A way for sound to go: by a chain of mirrorings, or round some edges. It holds no position, but maps wherever the
/// source is to where its image is, so one route serves every source at every time.
/// </summary>
internal sealed class Route
{
    public Route(Basis axes, Vec3 offset, int[] surfaces, Edge[]? bends = null)
    {
        (Axes, Offset, Surfaces, Bends) = (axes, offset, surfaces, bends ?? []);
        ImageKey = Fingerprint(Fingerprint(Fingerprint(Fingerprint(0, axes.X), axes.Y), axes.Z), offset);
        Key = ImageKey;
        foreach (int surface in surfaces)
        {
            Key += IndexedRandom.Mix((ulong)surface + 1);
        }

        foreach (Edge edge in Bends)
        {
            Key = Fingerprint(Fingerprint(Key, edge.Start), edge.Direction);
        }
    }

    public static Route Direct { get; } = new(Basis.Identity, Vec3.Zero, []);

    public Basis Axes { get; }

    public Vec3 Offset { get; }

    /// <summary>The index of the surface of each bounce.</summary>
    public int[] Surfaces { get; }

    /// <summary>The edges passed, from the source onward; empty for a specular route.</summary>
    public Edge[] Bends { get; }

    /// <summary>Equal for routes with the same image, such as the two ways through a right-angled corner.</summary>
    public ulong ImageKey { get; }

    /// <summary>Equal for routes that sound the same.</summary>
    public ulong Key { get; }

    /// <summary>This route with one more bounce, in the plane of the points p with normal · p = level.</summary>
    public Route Then(int surface, Vec3 normal, double level)
    {
        Vec3 Flip(Vec3 v) => v - (normal * (2 * normal.Dot(v)));
        return new Route(
            new Basis(Flip(Axes.X), Flip(Axes.Y), Flip(Axes.Z)), Flip(Offset) + (normal * (2 * level)), [.. Surfaces, surface]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec3 Mirror(Vec3 point) => Axes.ToWorld(point) + Offset;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec3 Unmirror(Vec3 point) => Axes.ToLocal(point - Offset);

    /// <summary>Rounds to about 0.03 mm, on a grid that round numbers do not straddle.</summary>
    public static ulong Fingerprint(ulong seed, Vec3 v)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            seed = IndexedRandom.Mix(seed + 1 + (ulong)(long)Math.Round(v[axis] * 1e4 * Math.PI));
        }

        return seed;
    }
}
