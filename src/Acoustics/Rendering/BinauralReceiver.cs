using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>How both ears take in sound from one direction in the far field.</summary>
/// <param name="MeanDelay">Of the two ears, in samples.</param>
/// <param name="LeftLag">The samples by which the left ear is later than that, and the right ear earlier.</param>
internal readonly record struct EarResponses(Blend Blend, double MeanDelay, double LeftLag);

/// <summary>
/// Two ears, each with a blend of three aligned responses and the same blend of their delays. Feeds come in pairs, left
/// then right: through the HRTF; past it, for a source inside the head; and past it and late, for the room echo.
/// </summary>
internal sealed unsafe class BinauralReceiver<T> : Receiver<T>
    where T : unmanaged, ILanes<T>
{
    private const int InsideFeed = 2;
    private const int EchoFeed = 4;
    private const double EchoSeconds = 0.015;
    private const double EchoDecibels = -15;

    private static readonly int[][] FeedChoices = [[0, 1], [0, 1, 2, 3], [0, 1, 4, 5], [0, 1, 2, 3, 4, 5]];

    /// <summary>The spectra made from each set, by frame size. They go when the set does.</summary>
    private static readonly ConditionalWeakTable<AlignedHrirs, ConcurrentDictionary<int, EarSpectra<T>>> Transformed = [];

    private readonly Head _head;
    private readonly AlignedHrirs _hrirs;
    private readonly NearField<T>? _nearField;
    private readonly double _nearReach;
    private readonly double _echoDelay;
    private readonly nint _size;
    private readonly DelaySpectra<T> _lags;

    public BinauralReceiver(Head head, FrameFft<T> fft, BlockGrid grid, double speedOfSound)
    {
        _head = head;
        _hrirs = head.Prepared(grid.SampleRate);
        _size = fft.Size;
        _lags = new DelaySpectra<T>(fft);
        Spectra = Transformed.GetOrCreateValue(_hrirs).GetOrAdd(fft.Size, _ => new EarSpectra<T>(_hrirs.Pairs, fft));
        _nearField = head.NearField
            ? new NearField<T>(head.Set.Radius, head.Radius, speedOfSound, fft, grid.PatternTaps, grid.SampleRate)
            : null;
        _nearReach = _nearField?.Reach ?? 0;
        _echoDelay = head.RoomEcho ? EchoSeconds * grid.SampleRate : 0;
        DelayReach = Math.Max(_hrirs.Delays.Max(ear => ear.Max(Math.Abs)) + (_nearField?.DelayReach ?? 0), _echoDelay);
    }

    public override int MaxFeeds => EchoFeed + 2;

    public override double DelayReach { get; }

    public override double FilterDelay => -_hrirs.OnsetDelay;

    /// <summary>From this distance on, the responses are used as they were measured.</summary>
    public double FarMetres => Math.Max(_nearReach, _head.Radius);

    public EarSpectra<T> Spectra { get; }

    public int LagFactorsLength => _lags.FactorsLength;

    public override int[] FeedsFor(int point, Route route, double closest) =>
        FeedChoices[(closest < _head.Radius ? 1 : 0) + (_head.RoomEcho && route.Surfaces.Length == 0 ? 2 : 0)];

    public override FeedResponse ResponseOf(int feed, Vec3 direction, double distance)
    {
        if (feed < InsideFeed && distance >= _nearReach && distance >= _head.Radius)
        {
            Blend far = _hrirs.Locate(direction);
            return new FeedResponse(direction, distance, far, far.Of(_hrirs.Delays[feed]));
        }

        // Toward the centre, where a direction means nothing and would flip, the HRTF gives way to the plain sound.
        float outside = (float)(1 - Windows.Taper(distance, 0, _head.Radius));
        if (feed >= InsideFeed)
        {
            float gain = feed < EchoFeed ? 1 - outside : (float)Decibels.ToAmplitude(EchoDecibels);
            return new FeedResponse(direction, distance, Blend.Only(_hrirs.Pairs.Count, gain), feed < EchoFeed ? 0 : _echoDelay);
        }

        (Vec3 seen, double extraDelay) = _nearField?.Parallax(direction, distance, SideOf(feed)) ?? (direction, 0);
        Blend blend = _hrirs.Locate(seen);
        double delay = _hrirs.OnsetDelay + (outside * (blend.Of(_hrirs.Delays[feed]) + extraDelay - _hrirs.OnsetDelay));
        return new FeedResponse(direction, distance, blend.Times(outside), delay);
    }

    public override void Add(int feed, in FeedResponse response, PathFilter filter, float* before, float* after, float* sums)
    {
        if (response.Distance < _nearReach && feed < InsideFeed)
        {
            AddNear(feed, response, filter, before, after, sums);
        }
        else
        {
            AddEar(feed % 2, response.Blend, filter, before, after, sums);
        }
    }

    /// <summary>Writes the responses for every so many of the directions that a path takes in turn.</summary>
    public void WriteResponses(ReadOnlySpan<Vec3> directions, int step, Span<EarResponses> responses)
    {
        (double[] leftDelays, double[] rightDelays) = (_hrirs.Delays[0], _hrirs.Delays[1]);
        int triangle = _hrirs.StartFor(directions[0]);
        for (int point = 0; point < responses.Length; point += step)
        {
            Blend blend = _hrirs.Locate(directions[point], ref triangle);
            (double left, double right) = (blend.Of(leftDelays), blend.Of(rightDelays));
            responses[point] = new EarResponses(blend, (left + right) / 2, (left - right) / 2);
        }
    }

    /// <param name="lagFactors">Room for <see cref="LagFactorsLength"/> floats, on which the result depends.</param>
    public EarFilters<T> FiltersOf(in EarResponses response, PathFilter filter, float* lagFactors)
    {
        _lags.WriteFactors(response.LeftLag, lagFactors);
        return new EarFilters<T>(Spectra, response.Blend, filter, lagFactors, lagFactors + (LagFactorsLength / 2));
    }

    public override float[]?[][] DiffuseFilters(int taps) => _hrirs.DiffuseField.Filters(taps);

    private static int SideOf(int ear) => ear == 0 ? 1 : -1;

    [SkipLocalsInit]
    private void AddNear(int ear, in FeedResponse response, PathFilter filter, float* before, float* after, float* sums)
    {
        float* shaped = stackalloc float[(int)_size];
        _nearField!.Apply(response.Direction, response.Distance, SideOf(ear), filter.Spectrum, shaped);
        AddEar(ear, response.Blend, filter with { Spectrum = shaped }, before, after, sums);
    }

    [MethodImpl(Jit.Kernel)]
    private void AddEar(int ear, in Blend blend, PathFilter filter, float* before, float* after, float* sums)
    {
        nint bins = _size / 2;
        Debug.Assert(ear is 0 or 1, "There are two channels.");
        float* sum = sums + (2 * ear * _size);
        float* a = Spectra.RowOf(blend.A), b = Spectra.RowOf(blend.B), c = Spectra.RowOf(blend.C);
        T gainA = T.All(blend.GainA), gainB = T.All(blend.GainB), gainC = T.All(blend.GainC);
        T near = T.All(filter.NearWeight), far = T.All(filter.FarWeight);
        for (nint i = 0; i < bins; i += T.Count)
        {
            ComplexLanes<T> hrtf = EarSpectra<T>.Blend(ear, a + (4 * i), b + (4 * i), c + (4 * i), gainA, gainB, gainC);
            AddBins(hrtf * filter.At(i, bins, near, far), before + i, after + i, sum + i, bins);
        }
    }
}
