using System.Runtime.Intrinsics;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Acoustics.Tracing;

/// <summary>
/// Near a wall, a source or a microphone is in phase with its own image on every path, which a sum of energies misses. Its
/// reverberation rises by 1 + sin(2kd) / 2kd at d metres: 3 dB on a wall, 6 on an edge, 9 in a corner (Waterhouse, JASA 27, 1955).
/// </summary>
internal static class NearBoundary
{
    /// <summary>Metres. Beyond this the rise is under 0.3 dB even in the lowest octave.</summary>
    private const double Reach = 1.5;

    /// <summary>Rays from a point on a face would go to both its sides, so it is moved this many metres into the air.</summary>
    private const double Lift = 1e-3;

    /// <summary>The cosine between two surfaces' normals, under which they make an edge.</summary>
    private const double MaxEdgeCosine = 0.5;

    /// <summary>Frequencies spread over an octave, against its centre.</summary>
    private static readonly double[] WithinOctave = [0.74, 0.85, 0.96, 1.09, 1.22, 1.35];

    /// <summary>The factor on the energy. It also lifts the point off any surface that it lies on.</summary>
    public static Vector256<float> Gain(TracedRoom room, ref Vec3 point, List<(int Surface, Plane Plane)> near)
    {
        KeepNearestCorner(room.Shape, point, near);
        Vector256<float> gain = Vector256<float>.One;
        for (int subset = 1; subset < 1 << near.Count; subset++)
        {
            Vector256<float> strength = Vector256<float>.One;
            Vec3 toImage = Vec3.Zero;
            for (int i = 0; i < near.Count; i++)
            {
                if ((subset & (1 << i)) != 0)
                {
                    double height = near[i].Plane.Height(point);
                    strength *= Coherence(room.Surfaces[near[i].Surface]) * (float)Windows.Taper(height, Reach / 2, Reach);
                    toImage += near[i].Plane.Normal * (2 * height);
                }
            }

            gain += strength * MeanSinc(Math.Tau * toImage.Length / room.SpeedOfSound);
        }

        foreach ((_, Plane plane) in near)
        {
            point += plane.Normal * Math.Max(Lift - plane.Height(point), 0);
        }

        return Vector256.Max(gain, Vector256.Create(0.1f));
    }

    /// <summary>The cross term of a source and its image of strength r, over their summed energies: 2r / (1 + r²).</summary>
    private static Vector256<float> Coherence(in TracedSurface surface) =>
        Vector256.Sqrt(surface.Reflected) * 2 / (Vector256<float>.One + surface.Reflected);

    private static Vector256<float> MeanSinc(double radiansPerHertz)
    {
        Span<float> means = stackalloc float[Octaves.Count];
        for (int band = 0; band < Octaves.Count; band++)
        {
            // Far out, the mean over a band is as good as zero, and six frequencies would only give noise.
            double centre = radiansPerHertz * Octaves.Centre(band);
            if (centre > 20)
            {
                break;
            }

            double sum = 0;
            foreach (double ratio in WithinOctave)
            {
                sum += centre < 1e-6 ? 1 : Math.Sin(centre * ratio) / (centre * ratio);
            }

            means[band] = (float)(sum / WithinOctave.Length);
        }

        return Vector256.Create<float>(means);
    }

    /// <summary>Leaves the nearest surface, and up to two more that stand across it.</summary>
    private static void KeepNearestCorner(RoomShape shape, Vec3 point, List<(int Surface, Plane Plane)> near)
    {
        near.Clear();
        shape.FindNearSurfaces(point, Reach, near);
        for (int kept = 0; kept < near.Count; kept++)
        {
            for (int i = kept + 1; i < near.Count; i++)
            {
                if (near[i].Plane.Height(point) < near[kept].Plane.Height(point))
                {
                    (near[kept], near[i]) = (near[i], near[kept]);
                }
            }

            for (int i = near.Count - 1; i > kept; i--)
            {
                if (kept == 2 || Math.Abs(near[i].Plane.Normal.Dot(near[kept].Plane.Normal)) > MaxEdgeCosine)
                {
                    near.RemoveAt(i);
                }
            }
        }
    }
}
