using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>
/// One path of <see cref="ReflectionRenderer{T}"/> during a block: how its filters are spaced, and what it carries from one stride to
/// the next. Control points count from the block's first.
/// </summary>
internal sealed unsafe class Reflection<T>(BlockGrid grid, BinauralReceiver<T> ears, int heardSamples)
    where T : unmanaged, ILanes<T>
{
    private const int Hops = BlockGrid.HopsPerBlock;
    private const int Stride = BlockGrid.HopsPerStride;

    /// <summary>The most that an ear's delay may change from one filter to the next: a head that turns at 120° a second.</summary>
    private const double MaxStepSeconds = 8e-6;

    /// <summary>A fade between delays that are closer than this errs by under -60 dB at 10 kHz without the emphasis.</summary>
    private const double PlainStepSeconds = 1.4e-6;

    /// <summary>For filters a stride apart: the most that the path may turn between them, in radians.</summary>
    private const double MaxTurn = 0.015;

    /// <summary>And how far it may stray from an even turn, as it does when a head shakes or a walk has a corner.</summary>
    private const double MaxStray = 2e-4;

    /// <summary>And how fast it may lengthen, as a share of the speed of sound, for the air's loss to change evenly.</summary>
    private const double MaxDelayRate = 0.05;

    /// <summary>The ears' delays must lie within this share of the lookahead from their mean, for the frame to hold them.</summary>
    private const double MaxLookaheadShare = 0.75;

    private readonly double _hopsAhead = ears.FilterDelay / grid.Hop;
    private readonly EarResponses[] _responses = new EarResponses[Hops + 1];
    private readonly double[] _meanDelays = new double[Hops + 3];

    /// <summary>Both ears' filters at two control points in turn.</summary>
    private readonly AlignedBuffer _filters = new(2 * 2 * grid.FrameSize);

    /// <summary>A bit for each hop in which the read found sound, from hop -1 on.</summary>
    private int _hopsHeard;

    public TracedPath Path { get; } = new(grid.PointsTraced);

    /// <summary>1, or a whole stride.</summary>
    public int HopsPerFilter { get; private set; }

    public bool NeedsEmphasis { get; private set; }

    /// <summary>What was read: the history, a stride's hops, and the one after them.</summary>
    public AlignedBuffer Heard { get; } = new(heardSamples);

    /// <summary>The spectrum of the path's bounces.</summary>
    public float* Walls { get; set; }

    /// <summary>Room for a spectrum, for a path that needs none for its filters.</summary>
    public float* LastFrame => _filters.Row(0, grid.FrameSize);

    /// <summary>Chooses the spacing of the filters. False if each ear needs a read of its own, as for the direct sound.</summary>
    public bool TryPlan(bool isDirectional)
    {
        _hopsHeard = 0;
        if (Path.Route.Surfaces.Length == 0 || Path.Closest < ears.FarMetres)
        {
            return false;
        }

        bool isSteady = TurnsEvenly(Path.Directions) && (!isDirectional || TurnsEvenly(Path.Departures)) && IsSlow();
        return (isSteady && TrySpacing(Stride)) || TrySpacing(1);
    }

    public ref readonly EarResponses ResponseAt(int point) => ref _responses[point];

    public float* FiltersAt(int point) => _filters.Row((point / Stride) & 1, 2 * grid.FrameSize);

    public void MarkHeard(int hop) => _hopsHeard |= 1 << (hop + 1);

    /// <summary>Whether a stride's frames hold sound. They reach into the hops on both sides.</summary>
    public bool IsHeard(int firstHop) => ((_hopsHeard >> firstHop) & ((1 << (Stride + 2)) - 1)) != 0;

    /// <summary>Of the two ears, in samples, from point -1 on.</summary>
    public double MeanDelay(int point) => _meanDelays[point + 1];

    /// <summary>Over a hop, d² u (1 - u) / 2: the ears' delays change by d between two filters, and u is the share of the way.</summary>
    public Cubic Emphasis(int hop)
    {
        if (hop is < 0 or >= Hops)
        {
            return default;
        }

        int from = hop & -HopsPerFilter;
        double step = _responses[from + HopsPerFilter].LeftLag - _responses[from].LeftLag;
        double scale = step * step / 2, length = 1.0 / HopsPerFilter, start = (hop - from) * length;
        return new Cubic(scale * start * (1 - start), scale * length * (1 - (2 * start)), -scale * length * length, 0);
    }

    private bool TurnsEvenly(Vec3[] directions)
    {
        for (int first = grid.PointsBefore; first < grid.PointsBefore + Hops; first += Stride)
        {
            Vec3 turn = directions[first + Stride] - directions[first];
            if (turn.Dot(turn) > MaxTurn * MaxTurn)
            {
                return false;
            }

            for (int hop = 1; hop < Stride; hop++)
            {
                Vec3 stray = directions[first + hop] - directions[first] - (turn * ((double)hop / Stride));
                if (stray.Dot(stray) > MaxStray * MaxStray)
                {
                    return false;
                }
            }
        }

        return true;
    }

    private bool IsSlow()
    {
        for (int point = 0; point <= Hops; point += Stride)
        {
            if (Math.Abs(Path.Arrivals[grid.PointsBefore + point].DelayRate) > MaxDelayRate)
            {
                return false;
            }
        }

        return true;
    }

    private bool TrySpacing(int hops)
    {
        double largestStep = 0;
        for (int point = 0; point <= Hops; point += hops)
        {
            _responses[point] = ears.BothFrom(Path.Directions[grid.PointsBefore + point]);
            double lag = _responses[point].LeftLag;
            largestStep = point == 0 ? 0 : double.MaxNative(largestStep, Math.Abs(lag - _responses[point - hops].LeftLag));
            if (largestStep > MaxStepSeconds * grid.SampleRate || Math.Abs(lag) > MaxLookaheadShare * grid.Lookahead)
            {
                return false;
            }
        }

        HopsPerFilter = hops;
        NeedsEmphasis = largestStep > PlainStepSeconds * grid.SampleRate;
        WriteMeanDelays();
        return true;
    }

    /// <summary>They lie on straight lines between the filters, which run on past the block's ends.</summary>
    private void WriteMeanDelays()
    {
        double perHop = 1.0 / HopsPerFilter;
        for (int point = -1; point <= Hops + 1; point++)
        {
            int from = Math.Clamp(point & -HopsPerFilter, 0, Hops - HopsPerFilter);
            double rise = _responses[from + HopsPerFilter].MeanDelay - _responses[from].MeanDelay;
            _meanDelays[point + 1] = _responses[from].MeanDelay + (rise * (point + _hopsAhead - from) * perHop);
        }
    }
}
