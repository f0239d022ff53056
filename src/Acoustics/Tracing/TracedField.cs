using System.Runtime.Intrinsics;
using BitFaster.Caching.Lru;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Motion;

namespace RenderFarm.Acoustics.Tracing;

/// <summary>Reverberation that follows from the room's geometry and materials, by tracing rays from where the listener is.</summary>
internal sealed class TracedField : ReverberantField
{
    /// <summary>Cubic metres of air for each probe, within the counts below.</summary>
    private const double ProbeCubicMetres = 4;

    private const int MinProbes = 400;
    private const int MaxProbes = 2400;

    /// <summary>A point then takes about 500 samples from the rays for each early bin.</summary>
    private const int RaysPerProbe = 80;

    private const int MaxRays = 131_072;

    /// <summary>A moving listener needs many traces. Each is coarser, and two or three are always averaged.</summary>
    private const int MovingCoarseness = 2;

    /// <summary>About 160 MB of traces are kept for a listener who comes back.</summary>
    private const int MaxProbesKept = 30_000;

    private const int DistrictsPerSide = 4;

    /// <summary>For a source that sees no probe: how many rays it sends, and how many of their hits stand in for it.</summary>
    private const int StandInRays = 2048;

    private const int MaxStandIns = 64;

    private readonly ProbeGrid _grid;
    private readonly TraceOrigins _origins;
    private readonly EnergyField _first;
    private readonly ClassicLru<int, Lazy<EnergyField>> _later;
    private readonly Func<int, Lazy<EnergyField>> _trace;

    public TracedField(TracedRoom room, Trajectory listener)
        : base(room)
    {
        int coarseness = listener.TopSpeed == 0 ? 1 : MovingCoarseness;
        int probes = (int)Math.Clamp(room.Shape.Volume / ProbeCubicMetres / coarseness, MinProbes, MaxProbes / coarseness);
        int batches = Math.Min(probes * RaysPerProbe, MaxRays) / coarseness / RayTracer.RaysPerBatch;
        _grid = new ProbeGrid(room.Shape, probes);
        _origins = new TraceOrigins(room, listener, spacingMetres: Math.Max(1.5 * _grid.CellMetres, 1));
        _first = RayTracer.Trace(room, _grid, _origins[0], batches, bins: null);
        _later = new ClassicLru<int, Lazy<EnergyField>>(MaxProbesKept / probes);
        _trace = origin => new Lazy<EnergyField>(() => RayTracer.Trace(room, _grid, _origins[origin], batches, _first.Bins));

        Echogram[] districts = _first.Districts(DistrictsPerSide, room);
        Whole.Clear(_first.Bins);
        Array.ForEach(districts, district => Whole.Add(district, 1));
        Late = LateDecay.Fit(districts, Whole);
    }

    public override LateDecay Late { get; }

    /// <summary>The sum over the whole room, for the listener's first place.</summary>
    public Echogram Whole { get; } = new();

    protected override void Fill(Vec3 source, Vec3 listener, Echogram echogram, FieldScratch scratch)
    {
        echogram.Clear(_first.Bins);
        _origins.Around(listener, scratch.Origins);
        if (!AddAt(source, echogram, scratch))
        {
            AddByStandIns(source, listener, echogram, scratch);
        }

        echogram.Absorb(Room.AirNepersPerSecond, (source - listener).Length / Room.SpeedOfSound);
    }

    /// <summary>False if the point sees no probe.</summary>
    private bool AddAt(Vec3 point, Echogram echogram, FieldScratch scratch)
    {
        _grid.Around(point, scratch.Probes);
        foreach ((int origin, double weight) in scratch.Origins)
        {
            EnergyField field = origin == 0 ? _first : _later.GetOrAdd(origin, _trace).Value;
            field.AddMean(scratch.Probes, weight, echogram);
        }

        return scratch.Probes.Count > 0;
    }

    /// <summary>
    /// A source beyond a window, over the roofs or deep in a nook lights some faces that do see probes. Each of those hits is taken
    /// for a weaker, later source.
    /// </summary>
    private void AddByStandIns(Vec3 source, Vec3 listener, Echogram echogram, FieldScratch scratch)
    {
        (List<(Vec3 Point, Hit Hit)> hits, double shareOfEach) = FirstHits(source);
        int count = Math.Min(hits.Count, MaxStandIns);
        var own = new Echogram();
        for (int i = 0; i < count; i++)
        {
            (Vec3 point, Hit hit) = hits[i];
            own.Clear(echogram.Bins);
            AddAt(point, own, scratch);
            double later = (hit.Distance + (point - listener).Length - (source - listener).Length) / Room.SpeedOfSound;
            Vector256<float> gain = Room.Surfaces[hit.Surface].Reflected * (float)(shareOfEach * hits.Count / count);
            for (int bin = 0; bin < echogram.Bins; bin++)
            {
                echogram.Energy[bin] += own.PowerAt(LagBins.Centre(bin) - later) * gain * (float)LagBins.Width(bin);
            }
        }
    }

    /// <summary>Where rays toward the room first meet it, just off the face, and the share of the source's power in each.</summary>
    private (List<(Vec3 Point, Hit Hit)> Hits, double Share) FirstHits(Vec3 source)
    {
        Vec3 toRoom = _grid.Bounds.Centre - source;
        double sine = _grid.Bounds.Size.Length / 2 / toRoom.Length;
        double minCosine = sine < 1 ? Math.Sqrt(1 - (sine * sine)) : -1;
        var axes = Basis.Around(toRoom.Unit());
        var random = new RandomStream(Room.Seed);
        var hits = new List<(Vec3, Hit)>();
        for (int ray = 0; ray < StandInRays; ray++)
        {
            double cosine = minCosine + ((1 - minCosine) * random.Uniform());
            Vec3 round = (random.Direction() with { Z = 0 }).Unit() * Math.Sqrt(1 - (cosine * cosine));
            Vec3 direction = axes.ToWorld(round with { Z = cosine });
            Hit hit = Room.Shape.Cast(source, direction);
            Vec3 point = source + (direction * hit.Distance) + (hit.Normal * 0.02);
            if (hit.Surface != Hit.Outside && _grid.Bounds.Contains(point))
            {
                hits.Add((point, hit));
            }
        }

        return (hits, (1 - minCosine) / 2 / StandInRays);
    }
}
