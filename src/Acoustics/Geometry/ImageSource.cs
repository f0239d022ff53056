using System.Runtime.CompilerServices;

namespace RenderFarm.Acoustics.Geometry;

/// <summary>
/// A chain of mirrorings. It holds no position: it maps wherever the source is to where its image is, so one list of
/// images serves every source at every time.
/// </summary>
/// <param name="Surfaces">The index of the surface of each bounce.</param>
internal sealed record ImageSource(Basis Axes, Vec3 Offset, int[] Surfaces)
{
    public static ImageSource Direct { get; } = new(Basis.Identity, Vec3.Zero, []);

    public int Order => Surfaces.Length;

    public Vec3 Mirror(Vec3 point) => Axes.ToWorld(point) + Offset;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec3 Unmirror(Vec3 point) => Axes.ToLocal(point - Offset);
}
