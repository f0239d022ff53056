using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Arrays;

/// <summary>
/// Vector-base amplitude panning at constant power (Pulkki, J. Audio Eng. Soc. 45, 1997). Where a layout leaves part of the sphere
/// open, an imaginary loudspeaker closes it, and its share goes to the real ones that are nearest.
/// </summary>
internal sealed class SpeakerPanner
{
    /// <summary>With no direction further than this from a loudspeaker, the triangles surround the listener.</summary>
    private const double MaxGapDegrees = 76;

    /// <summary>A ring whose pole is further off than this would be cut into lopsided triangles.</summary>
    private const double MaxPoleGapDegrees = 50;

    /// <summary>Real loudspeakers count as equally near an imaginary one within this.</summary>
    private const double TieDegrees = 15;

    private readonly int _channels;
    private readonly SphereTriangulation _triangulation;

    /// <summary>For each corner of the triangulation, the channels that play it.</summary>
    private readonly int[][] _channelsOf;

    public SpeakerPanner(SpeakerLayout layout)
    {
        _channels = layout.Directions.Count;
        (int Channel, Vec3 Direction)[] real = layout.Sounding;
        List<Vec3> corners = Closed([.. real.Select(speaker => speaker.Direction)]);
        _triangulation = new SphereTriangulation([.. corners]);
        _channelsOf = [.. corners.Select((corner, i) =>
        {
            double reach = real.Min(speaker => Degrees(speaker.Direction, corner)) + TieDegrees;
            return i < real.Length
                ? [real[i].Channel]
                : real.Where(speaker => Degrees(speaker.Direction, corner) <= reach).Select(speaker => speaker.Channel).ToArray();
        })];
    }

    /// <summary>Each channel's gain for a direction. Their squares sum to 1.</summary>
    public void Pan(Vec3 direction, Span<double> gains)
    {
        Blend blend = _triangulation.Locate(direction);
        gains.Clear();
        AddCorner(blend.A, blend.GainA, gains);
        AddCorner(blend.B, blend.GainB, gains);
        AddCorner(blend.C, blend.GainC, gains);
        double power = 0;
        foreach (double gain in gains)
        {
            power += gain * gain;
        }

        foreach (ref double gain in gains)
        {
            gain /= Math.Sqrt(power);
        }
    }

    /// <summary>Each channel's share of the power of sound from all directions.</summary>
    public double[] DiffusePowers()
    {
        var powers = new double[_channels];
        var gains = new double[_channels];
        foreach (Vec3 direction in Sphere.Rings(3))
        {
            Pan(direction, gains);
            for (int channel = 0; channel < _channels; channel++)
            {
                powers[channel] += gains[channel] * gains[channel];
            }
        }

        double total = powers.Sum();
        return Array.ConvertAll(powers, power => power / total);
    }

    private static double Degrees(Vec3 a, Vec3 b) => 180 * double.AcosPi(Math.Clamp(a.Dot(b), -1, 1));

    /// <summary>Adds the imaginary loudspeakers.</summary>
    private static List<Vec3> Closed(List<Vec3> corners)
    {
        double Gap(Vec3 direction) => corners.Min(corner => Degrees(corner, direction));
        corners.AddRange([.. new[] { Basis.Identity.Z, -Basis.Identity.Z }.Where(pole => Gap(pole) > MaxPoleGapDegrees)]);
        Vec3[] candidates = [.. Sphere.Rings(15)];
        while (candidates.MaxBy(Gap) is var farthest && Gap(farthest) > MaxGapDegrees)
        {
            corners.Add(farthest);
        }

        return corners;
    }

    private void AddCorner(int corner, double gain, Span<double> gains)
    {
        foreach (int channel in _channelsOf[corner])
        {
            gains[channel] += gain / Math.Sqrt(_channelsOf[corner].Length);
        }
    }
}
