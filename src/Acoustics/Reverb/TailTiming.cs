using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Acoustics.Reverb;

/// <summary>
/// When the tail takes over from the reflections, and at what level. In a diffuse field, reflected energy arrives at
/// (4πc / V) exp(-13.8 t / T) a second. The image sources supply a share of that, which falls from 1 to 0, and the tail
/// must supply the rest. This depends on the room alone, so sources rendered apart sum to the scene rendered whole.
/// </summary>
internal sealed class TailTiming
{
    /// <summary>The tail comes in by this many equal steps of energy.</summary>
    public const int Steps = 16;

    /// <summary>A shorter decay than this holds no energy worth hearing, and would need filters of unbounded depth.</summary>
    private const double ShortestRt60 = 0.02;

    private const double MidFrequency = 1000;
    private const int Rays = 1024;
    private const int TimePoints = 256;

    public TailTiming(Room room, Tail tail, Air air)
    {
        Rt60 = BandCurve.Sample(ReverberationTime.Bands, frequency => Math.Max(tail.Rt60.At(frequency), ShortestRt60));
        MidDecayRate = ReverberationTime.Nepers / 2 / Rt60.At(MidFrequency);
        EnergyPerSecond = 4 * Math.PI * air.SpeedOfSound / room.Shape.Volume * Math.Pow(Decibels.ToAmplitude(tail.Gain), 2);
        MeanFreeTime = ReverberationTime.MeanFreePath(room.Shape) / air.SpeedOfSound;
        Onsets = FindOnsets(room, air);
    }

    public BandCurve Rt60 { get; }

    /// <summary>At 1 kHz, pressure falls as exp(-MidDecayRate * t).</summary>
    public double MidDecayRate { get; }

    /// <summary>Before any decay, against the direct sound at one metre.</summary>
    public double EnergyPerSecond { get; }

    public double MeanFreeTime { get; }

    /// <summary>Seconds from emission to each step, rising.</summary>
    public double[] Onsets { get; }

    /// <summary>How long a source's send waits, so that its tail does not arrive before its direct sound.</summary>
    public double SendDelay(double directDelay) => Math.Max(directDelay - Onsets[0], 0);

    /// <summary>The length of each leg that the image sources cover, with the share of the energy left on it.</summary>
    private static (double Metres, double Energy)[] Trace(Room room, Vec3 point, Vec3 direction)
    {
        var legs = new (double, double)[room.ReflectionOrder + 1];
        double energy = 1;
        int plane = Hit.NoPlane;
        for (int leg = 0; leg < legs.Length; leg++)
        {
            Hit hit = room.Shape.Cast(point, direction, plane);
            if (hit.Surface == Hit.Outside)
            {
                break;
            }

            plane = hit.Plane;
            legs[leg] = (hit.Distance, energy);
            energy *= 1 - room.Absorption[hit.Surface].At(MidFrequency);
            point += direction * hit.Distance;
            direction -= hit.Normal * (2 * hit.Normal.Dot(direction));
        }

        return legs;
    }

    /// <summary>
    /// Images up to order n carry exactly the energy of the rays that have bounced at most n times, so tracing rays gives
    /// their share in a room of any shape, averaged over where the source and the listener may be.
    /// </summary>
    private double[] FindOnsets(Room room, Air air)
    {
        (double Metres, double Energy)[][] rays =
            [.. Sphere.Lattice(Rays).Zip(room.Shape.PointsInside(), (direction, point) => Trace(room, point, direction))];
        double step = rays.Max(ray => ray.Sum(leg => leg.Metres)) / (TimePoints - 1);
        var supplied = new double[TimePoints];
        foreach ((double Metres, double Energy)[] ray in rays)
        {
            (int point, double travelled) = (0, 0);
            foreach ((double metres, double energy) in ray)
            {
                for (travelled += metres; point < TimePoints - 1 && point * step < travelled; point++)
                {
                    supplied[point] += energy / Rays;
                }
            }
        }

        // Each step comes once the images' share has fallen below its level for good, so the two never add up to a bump.
        double nepersPerMetre = (2 * MidDecayRate / air.SpeedOfSound) - air.EnergyAttenuation(MidFrequency);
        double[] shares = [.. supplied.Select((energy, point) => energy == 0 ? 0 : energy * Math.Exp(nepersPerMetre * point * step))];
        return [.. Enumerable.Range(0, Steps).Select(i =>
            (Array.FindLastIndex(shares, share => share > 1 - ((i + 0.5) / Steps)) + 0.5) * step / air.SpeedOfSound)];
    }
}
