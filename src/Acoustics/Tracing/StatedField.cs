using System.Runtime.Intrinsics;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Routing;

namespace RenderFarm.Acoustics.Tracing;

/// <summary>
/// Reverberation with a stated decay time. In a diffuse field, reflections arrive with an energy of (4πc / V) exp(-13.8 t / T) a
/// second. The image sources supply a share of that, which falls from 1 to 0, and this is the
/// rest. It starts when sound can first get from the source to the listener.
/// </summary>
internal sealed class StatedField : ReverberantField
{
    private const int Rays = 256;
    private const int TimeSteps = 128;

    /// <summary>The delay network takes over once the images' share is under this.</summary>
    private const float MaxShareAtHandover = 0.05f;

    private readonly Vector256<float> _nepersPerSecond;
    private readonly double _stepSeconds;

    /// <summary>The images' share at each step of time from emission, averaged over where source and listener may be.</summary>
    private readonly Vector256<float>[] _imageShares;

    public StatedField(TracedRoom room, BandCurve rt60)
        : base(room)
    {
        _nepersPerSecond = Octaves.Of(frequency => LateDecay.Nepers60 / Math.Max(rt60.At(frequency), LateDecay.MinRt60));
        double longestLeg = Math.Min(room.CrossingSeconds, 4 * room.MeanFreePath / room.SpeedOfSound);
        _stepSeconds = (room.Enclosure.ReflectionOrder + 1) * longestLeg / TimeSteps;
        _imageShares = ImageShares();

        int last = Array.FindLastIndex(_imageShares, share => share[Octaves.Middle] > MaxShareAtHandover);
        int handover = Math.Clamp(LagBins.Of((last + 1) * _stepSeconds) + 1, LateDecay.MinHandoverBin, LateDecay.MaxHandoverBin);
        Late = new LateDecay(handover, _nepersPerSecond, Math.Max(rt60.Max, LateDecay.MinRt60) * 80 / 60);
    }

    public override LateDecay Late { get; }

    protected override void Fill(Vec3 source, Vec3 listener, Echogram echogram, FieldScratch scratch)
    {
        double straight = (source - listener).Length / Room.SpeedOfSound;
        double onset = (FirstArrivalMetres(source, listener) / Room.SpeedOfSound) - straight;
        if (double.IsInfinity(onset))
        {
            echogram.Clear(0);
            return;
        }

        echogram.Clear(Math.Min(LagBins.Of((3 * Late.HandoverSeconds) + (3 * onset) + 0.2), LagBins.Count));
        float power = (float)(4 * Math.PI * Room.SpeedOfSound / Room.Shape.Volume);
        for (int bin = 0; bin < echogram.Bins; bin++)
        {
            if (LagBins.Start(bin) >= onset - 1e-9)
            {
                double time = straight + LagBins.Centre(bin);
                int step = (int)(time / _stepSeconds);
                Vector256<float> left = Vector256<float>.One - (step < TimeSteps ? _imageShares[step] : Vector256<float>.Zero);
                echogram.Energy[bin] = left * Octaves.Decay(_nepersPerSecond * (float)time) * (power * (float)LagBins.Width(bin));
            }
        }
    }

    /// <summary>Infinite if the source is not in the listener's air.</summary>
    private double FirstArrivalMetres(Vec3 source, Vec3 listener)
    {
        if (Room.Shape is Polyhedron { IsDrawn: true } model && model.Locate(source) != Location.Inside)
        {
            return double.PositiveInfinity;
        }

        if (Room.Shape.IsClear(source, listener))
        {
            return (source - listener).Length;
        }

        // Where the search gives up, the way round is taken to be as long as the room.
        return ((SearchedRoutes)Room.Enclosure.Routes).WayRound(source, listener) is { } route
            ? Edge.ShortestPathOver(source, route.Bends, listener, stackalloc Vec3[route.Bends.Length])
            : (source - listener).Length + (Room.CrossingSeconds * Room.SpeedOfSound);
    }

    /// <summary>Images up to order n carry exactly the energy of the rays that have been mirrored at most n times.</summary>
    private Vector256<float>[] ImageShares()
    {
        var carried = new Vector256<float>[TimeSteps];
        var random = new RandomStream(Room.Seed);
        foreach (Vec3 start in Room.Shape.PointsInside().Take(Rays))
        {
            Follow(start, random.Direction(), carried);
        }

        for (int step = 0; step < TimeSteps; step++)
        {
            // The image sources lose energy to the air, and the curve has that loss in its decay time.
            Vector256<float> nepers = (Room.AirNepersPerSecond - _nepersPerSecond) * (float)((step + 0.5) * _stepSeconds);
            Vector256<float> share = carried[step] * Octaves.Decay(Vector256.Max(nepers, Vector256.Create(-50f)));
            carried[step] = Vector256.Min(share, Vector256<float>.One);
        }

        return carried;
    }

    private void Follow(Vec3 point, Vec3 direction, Vector256<float>[] carried)
    {
        Vector256<float> energy = Vector256<float>.One;
        (double seconds, int step, int plane) = (0, 0, Hit.NoPlane);
        for (int order = 0; order <= Room.Enclosure.ReflectionOrder; order++)
        {
            Hit hit = Room.Shape.Cast(point, direction, plane);
            if (hit.Surface == Hit.Outside)
            {
                return;
            }

            seconds += hit.Distance / Room.SpeedOfSound;
            for (; step < TimeSteps && (step + 0.5) * _stepSeconds < seconds; step++)
            {
                double allowed = ImageLimit.HeadroomEnergy * Math.Exp(-_nepersPerSecond[Octaves.Middle] * (step + 0.5) * _stepSeconds);
                carried[step] += energy * (float)(Math.Min(allowed / (energy[Octaves.Middle] + 1e-30), 1) / Rays);
            }

            TracedSurface surface = Room.Surfaces[hit.Surface];
            if (!surface.HasImage)
            {
                return;
            }

            energy *= surface.Reflected * (Vector256<float>.One - surface.Scattering);
            (point, plane) = (point + (direction * hit.Distance), hit.Plane);
            direction -= hit.Normal * (2 * hit.Normal.Dot(direction));
        }
    }
}
