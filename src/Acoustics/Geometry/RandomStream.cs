using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Geometry;

/// <summary>Seeded random numbers and directions, in turn. They take only arithmetic and roots, so every platform draws the same.</summary>
internal struct RandomStream(ulong seed)
{
    private ulong _state = IndexedRandom.Mix(seed + IndexedRandom.GoldenRatio);

    /// <summary>From 0 up to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform()
    {
        _state += IndexedRandom.GoldenRatio;
        return (long)(IndexedRandom.Mix(_state) >> 11) * (1.0 / (1L << 53));
    }

    /// <summary>A unit vector, every one as likely as another (Marsaglia, Ann. Math. Stat. 43, 1972).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec3 Direction()
    {
        while (true)
        {
            double u = (2 * Uniform()) - 1;
            double v = (2 * Uniform()) - 1;
            double square = (u * u) + (v * v);
            if (square < 1)
            {
                double scale = 2 * Math.Sqrt(1 - square);
                return new Vec3(u * scale, v * scale, 1 - (2 * square));
            }
        }
    }

    /// <summary>A unit vector by Lambert's cosine law: toward a random point on the unit sphere that rests on the surface.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec3 Lambert(Vec3 normal)
    {
        Vec3 sum = (normal * (1 + 1e-9)) + Direction();
        return sum / sum.Length;
    }
}
