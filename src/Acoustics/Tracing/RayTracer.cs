using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Acoustics.Tracing;

/// <summary>
/// Follows sound from one point by specular and Lambert reflection, and gathers all that the image sources do not carry: what was
/// scattered, is of a higher order, or met a surface that has no image. The result depends on the room and the point alone.
/// </summary>
/// <remarks>
/// A batch of rays goes forward in steps of time. In each step a ray leaves its energy in the probe where it is at a random instant.
/// Between steps, weak rays are ended and strong ones split, which changes no expectation (Doucet and Johansen, "A tutorial on
/// particle filtering and smoothing", 2009). The few long-lived rays that set a decay's slope are thus followed by many.
/// </remarks>
internal sealed class RayTracer
{
    public const int RaysPerBatch = 4096;

    /// <summary>A band is followed until it has fallen by 55 dB, and one that has fallen by 80 is dropped.</summary>
    private const float EndShare = 3e-6f;

    private const float DropShare = 1e-8f;

    /// <summary>After this many bounces the bins are wide, and fewer and fewer rays fill them as well.</summary>
    private const double FullBounces = 20;

    private const int MinRays = RaysPerBatch / 10;

    /// <summary>Bounds the work in a room that absorbs next to nothing. Its decay is a straight line long before.</summary>
    private const double MaxBounces = 1000;

    /// <summary>Ends a ray that is caught between two faces a hair apart.</summary>
    private const int MaxBouncesPerStep = 2000;

    /// <summary>In place of an order: no image source follows this ray any more.</summary>
    private const int Unimaged = -1;

    private readonly TracedRoom _room;
    private readonly ProbeGrid _grid;
    private readonly EnergyField _field;
    private readonly int _batches;
    private Ray[] _rays = new Ray[RaysPerBatch];
    private Ray[] _spare = new Ray[RaysPerBatch];
    private int _count;
    private RandomStream _random;

    /// <summary>For each band, 1 over the energy of all rays; so each band counts alike, however far it has fallen.</summary>
    private Vector256<float> _importance;

    private RayTracer(TracedRoom room, ProbeGrid grid, Vec3 origin, int batches)
    {
        (_room, _grid, _batches) = (room, grid, batches);
        _field = new EnergyField(grid, origin);
        _random = new RandomStream(Route.Fingerprint(room.Seed, origin));
    }

    /// <param name="bins">How many to fill; null for as many as the decay takes.</param>
    public static EnergyField Trace(TracedRoom room, ProbeGrid grid, Vec3 origin, int batches, int? bins)
    {
        var tracer = new RayTracer(room, grid, origin, batches);
        for (int batch = 0; batch < batches; batch++)
        {
            bins = tracer.RunBatch(bins);
        }

        tracer._field.Bins = bins!.Value;
        return tracer._field;
    }

    private int RunBatch(int? bins)
    {
        double c = _room.SpeedOfSound;
        double resampledAt = 0;
        Emit();
        for (double metres = 0; _count > 0 && (bins is null || metres < c * (LagBins.Start(bins.Value) + _room.CrossingSeconds));)
        {
            double step = Math.Max(0.004 * c, 0.08 * metres);
            Vector256<float> total = Advance(metres, step);
            metres += step;

            Vector256<float> heard = total * Octaves.Decay(_room.AirNepersPerSecond * (float)(metres / c));
            double bounces = metres / _room.MeanFreePath;
            if (Vector256.LessThanAll(heard, Vector256.Create(EndShare)) || bounces > MaxBounces || LagBins.Of(metres / c) == LagBins.Count)
            {
                bins ??= Math.Min(LagBins.Of(metres / c) + 1, LagBins.Count);
            }

            Vector256<float> isFollowed = Vector256.GreaterThan(heard, Vector256.Create(DropShare));
            _importance = (Vector256<float>.One / total) & isFollowed;
            if (bounces >= resampledAt + 2)
            {
                Resample(Math.Max((int)(RaysPerBatch * Math.Min(FullBounces / bounces, 1)), MinRays), isFollowed);
                resampledAt = bounces;
            }

            // With no ray left, all later bins are truly empty.
            bins ??= _count == 0 ? Math.Min(LagBins.Of(metres / c) + 1, LagBins.Count) : null;
        }

        return bins!.Value;
    }

    private void Emit()
    {
        _count = RaysPerBatch;
        _importance = Vector256<float>.One;
        foreach (ref Ray ray in _rays.AsSpan())
        {
            ray = new Ray { Origin = _field.Origin, Direction = _random.Direction(), Energy = Vector256.Create(1f / RaysPerBatch) };
            ray.Next = _room.Shape.Cast(ray.Origin, ray.Direction);
        }
    }

    /// <summary>Takes every ray through one step, and returns the energy of those that are left.</summary>
    [MethodImpl(Jit.Kernel)]
    private Vector256<float> Advance(double metres, double step)
    {
        // The source's 4π of energy, times the metres that the sample stands for, is energy times volume in a probe.
        float weight = (float)(4 * Math.PI * step / _batches);
        double secondsPerMetre = 1 / _room.SpeedOfSound;
        Vector256<float> total = Vector256<float>.Zero;
        for (int i = 0; i < _count; i++)
        {
            ref Ray ray = ref _rays[i];
            double sampled = metres + (step * _random.Uniform());
            if (!TravelTo(ref ray, sampled))
            {
                // The last ray takes its place, and is visited next.
                _count--;
                ray = _rays[_count];
                i--;
                continue;
            }

            total += ray.Energy;
            Vec3 point = ray.Origin + (ray.Direction * (sampled - ray.Metres));
            if (ray.Order == Unimaged && _grid.At(point) is { } probe)
            {
                int bin = LagBins.Of((sampled - (point - _field.Origin).Length) * secondsPerMetre);
                if (bin < LagBins.Count)
                {
                    // A source there would send its sound back along the ray.
                    Echogram sums = _field.SumsOf(probe);
                    var back = Vector128.Create((float)-ray.Direction.X, (float)-ray.Direction.Y, (float)-ray.Direction.Z, 1);
                    sums.Energy[bin] += ray.Energy * weight;
                    sums.Departure[bin] += back * (weight * ray.Energy[Octaves.Middle]);
                }
            }
        }

        return total;
    }

    /// <summary>Bounces a ray until it is on the leg where it has gone some metres. False if it is absorbed or gets out.</summary>
    [MethodImpl(Jit.Inline)]
    private bool TravelTo(ref Ray ray, double metres)
    {
        for (int bounces = 0; ray.Metres + ray.Next.Distance < metres; bounces++)
        {
            if (ray.Next.Surface == Hit.Outside || bounces == MaxBouncesPerStep || !Bounce(ref ray))
            {
                return false;
            }
        }

        // One that will meet nothing still passes through the room's air on its way out.
        return ray.Next.Surface != Hit.Outside || metres - ray.Metres < _room.CrossingSeconds * _room.SpeedOfSound;
    }

    [MethodImpl(Jit.Kernel)]
    private bool Bounce(ref Ray ray)
    {
        Hit hit = ray.Next;
        ref readonly TracedSurface surface = ref _room.Surfaces[hit.Surface];
        Vector256<float> reflected = ray.Energy * surface.Reflected;
        Vector256<float> scattered = reflected * surface.Scattering;
        float worth = Octaves.Sum(reflected * _importance);
        if (!(worth > 1e-12f))
        {
            return false;
        }

        // All bands go one way, by a chance that suits them together. Each is then weighted for what its own chance was.
        float chance = Octaves.Sum(scattered * _importance) / worth;
        if (_random.Uniform() < chance)
        {
            ray.Energy = scattered * (1 / chance);
            ray.Origin += ray.Direction * hit.Distance;
            ray.Direction = _random.Lambert(hit.Normal);
            ray.Order = Unimaged;
        }
        else
        {
            ray.Energy = (reflected - scattered) * (1 / (1 - chance));
            ray.Origin += ray.Direction * hit.Distance;
            ray.Direction -= hit.Normal * (2 * hit.Normal.Dot(ray.Direction));
            bool isImaged = ray.Order != Unimaged && ray.Order < _room.Enclosure.ReflectionOrder && surface.HasImage;
            ray.Order = isImaged ? ray.Order + 1 : Unimaged;
        }

        // A band that is all but gone from a ray would soon be a slow, denormal number.
        ray.Energy &= Vector256.GreaterThan(ray.Energy, Vector256.Create(1e-22f));
        ray.Metres += hit.Distance;
        ray.Next = _room.Shape.Cast(ray.Origin, ray.Direction, hit.Plane);
        return true;
    }

    /// <summary>Systematic resampling: each ray is kept as many times as its share of the worth, and weighted to match.</summary>
    [MethodImpl(Jit.Kernel)]
    private void Resample(int count, Vector256<float> isFollowed)
    {
        double total = 0;
        for (int i = 0; i < _count; i++)
        {
            total += Octaves.Sum(_rays[i].Energy * _importance);
        }

        int kept = 0;
        double due = _random.Uniform();
        for (int i = 0; i < _count; i++)
        {
            double copies = count * Octaves.Sum(_rays[i].Energy * _importance) / total;
            for (due += copies; due >= 1 && kept < count; due--)
            {
                _spare[kept].CopyFrom(_rays[i], (_rays[i].Energy & isFollowed) * (float)(1 / copies));
                kept++;
            }
        }

        (_rays, _spare, _count) = (_spare, _rays, kept);
    }

    private struct Ray
    {
        public Vector256<float> Energy;

        /// <summary>Where its present leg starts.</summary>
        public Vec3 Origin;

        public Vec3 Direction;

        /// <summary>How far it has gone up to there.</summary>
        public double Metres;

        public Hit Next;

        /// <summary>How often it has been mirrored, or <see cref="Unimaged"/>.</summary>
        public int Order;

        /// <summary>Field by field, since a struct of this size is copied by a call that costs several times as much.</summary>
        [MethodImpl(Jit.Inline)]
        public void CopyFrom(in Ray other, Vector256<float> energy)
        {
            (Energy, Metres, Order) = (energy, other.Metres, other.Order);
            Origin = other.Origin;
            Direction = other.Direction;
            Next = other.Next;
        }
    }
}
