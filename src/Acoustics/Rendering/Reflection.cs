using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>
/// One path of <see cref="ReflectionRenderer{T}"/> during a block: how its filters are spaced, and the filters and frames themselves.
/// Control points count from the block's first.
/// </summary>
internal sealed unsafe class Reflection<T>(BlockGrid grid, BinauralReceiver<T> ears)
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

    /// <summary>For each control point, room for what its filters depend on: the lag's factors, and a spectrum.</summary>
    private readonly AlignedBuffer _lagFactors = new((Hops + 1) * ears.LagFactorsLength);
    private readonly AlignedBuffer _shaped = new((Hops + 1) * grid.FrameSize);

    /// <summary>The spectrum of each hop, with one of silence before them and one after.</summary>
    private readonly AlignedBuffer _frames = new((Hops + 2) * (grid.FrameSize + EarProducts<T>.FrameGap));

    /// <summary>What was read: the history, a stride's hops, and the one after them.</summary>
    private readonly AlignedBuffer _heard = new(grid.History + ((Stride + 1) * grid.Hop) + FarrowInterpolator<T>.Overrun);

    /// <summary>A bit for each hop in which the read found sound, from hop -1 on.</summary>
    private int _hopsHeard;
    private bool _needsEmphasis;

    public TracedPath Path { get; } = new(grid.PointsTraced);

    /// <summary>1, or a whole stride.</summary>
    public int HopsPerFilter { get; private set; }

    /// <summary>Whether any of the block's frames holds sound.</summary>
    public bool IsEverHeard => _hopsHeard != 0;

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

    /// <summary>Gathers the filters of every control point that has some, into every so many places.</summary>
    [MethodImpl(Jit.Kernel)]
    public void WriteFilters(Emitter<T> source, PathShaper<T> shaper, Span<EarFilters<T>> filters, int step)
    {
        float* walls = shaper.WallsOf(Path);
        for (int point = 0, i = 0; point <= Hops; point += HopsPerFilter, i += step)
        {
            PathFilter filter = shaper.At(source, Path, grid.PointsBefore + point, walls, _shaped.Row(point, grid.FrameSize));
            filters[i] = ears.FiltersOf(_responses[point], filter, _lagFactors.Row(point, ears.LagFactorsLength));
        }
    }

    [MethodImpl(Jit.Inline)]
    public Blend BlendAt(int point) => _responses[point].Blend;

    /// <summary>A hop's spectrum, from hop -1 up to the one after the block. Those two are silent.</summary>
    [MethodImpl(Jit.Inline)]
    public float* Frame(int hop) => _frames.Row(hop + 1, grid.FrameSize + EarProducts<T>.FrameGap);

    /// <summary>Where a hop's samples start, counted from the stride's first. Of hop -1 only the history is there.</summary>
    [MethodImpl(Jit.Inline)]
    public float* HeardAt(int hop) => _heard.At(0, _heard.Length) + grid.History + (hop * grid.Hop);

    /// <summary>Keeps what was read beyond this stride, and the history before that.</summary>
    public void BeginNextStride() => _heard.Span.Slice(Stride * grid.Hop, grid.History + grid.Hop).CopyTo(_heard.Span);

    public void MarkHeard(int hop) => _hopsHeard |= 1 << (hop + 1);

    /// <summary>Whether a stride's frames hold sound. They reach into the hops on both sides.</summary>
    public bool IsHeard(int firstHop) => ((_hopsHeard >> firstHop) & ((1 << (Stride + 2)) - 1)) != 0;

    /// <summary>Of the two ears, in samples, from point -1 on.</summary>
    public double MeanDelay(int point) => _meanDelays[point + 1];

    /// <summary>
    /// Fading between two delays that are d samples apart adds d² u (1 - u) / 2 times the second derivative, a share u of the way. It is
    /// the same at both ears, so the read takes it off beforehand. This is that amount over a hop.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public Cubic Emphasis(int hop)
    {
        if (!_needsEmphasis || hop is < 0 or >= Hops)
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
        ears.WriteResponses(Path.Directions.AsSpan(grid.PointsBefore), hops, _responses);
        double largestStep = 0;
        for (int point = 0; point <= Hops; point += hops)
        {
            double lag = _responses[point].LeftLag;
            largestStep = point == 0 ? 0 : double.MaxNative(largestStep, Math.Abs(lag - _responses[point - hops].LeftLag));
            if (largestStep > MaxStepSeconds * grid.SampleRate || Math.Abs(lag) > MaxLookaheadShare * grid.Lookahead)
            {
                return false;
            }
        }

        HopsPerFilter = hops;
        _needsEmphasis = largestStep > PlainStepSeconds * grid.SampleRate;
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
