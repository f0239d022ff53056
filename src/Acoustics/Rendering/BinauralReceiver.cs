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
    private static readonly ConditionalWeakTable<AlignedHrirs, ConcurrentDictionary<int, AlignedBuffer>> Transformed = [];

    private readonly Head _head;
    private readonly AlignedHrirs _hrirs;
    private readonly NearField<T>? _nearField;
    private readonly double _nearReach;
    private readonly double _echoDelay;
    private readonly nint _size;
    private readonly DelaySpectra<T> _lags;

    /// <summary>For each direction and vector of bins, the left ear and then the right. The last pair changes nothing.</summary>
    private readonly AlignedBuffer _spectra;

    public BinauralReceiver(Head head, FrameFft<T> fft, BlockGrid grid, double speedOfSound)
    {
        _head = head;
        _hrirs = head.Prepared(grid.SampleRate);
        _size = fft.Size;
        _lags = new DelaySpectra<T>(fft);
        _spectra = Transformed.GetOrCreateValue(_hrirs).GetOrAdd(fft.Size, _ => Transform(_hrirs.Pairs, fft));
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

    public EarResponses BothFrom(Vec3 direction)
    {
        Blend blend = _hrirs.Locate(direction);
        (double left, double right) = (blend.Of(_hrirs.Delays[0]), blend.Of(_hrirs.Delays[1]));
        return new EarResponses(blend, (left + right) / 2, (left - right) / 2);
    }

    /// <summary>Writes a path's whole filter to each ear, all but their mean delay: for each vector of bins, left and then right.</summary>
    [SkipLocalsInit]
    [MethodImpl(Jit.Kernel)]
    public void WriteBoth(in EarResponses response, PathFilter filter, float* filters)
    {
        nint bins = _size / 2;
        float* lagRe = stackalloc float[_lags.FactorsLength];
        float* lagIm = lagRe + (_lags.FactorsLength / 2);
        _lags.WriteFactors(response.LeftLag, lagRe);
        float* a = PairOf(response.Blend.A), b = PairOf(response.Blend.B), c = PairOf(response.Blend.C);
        T gainA = T.All(response.Blend.GainA), gainB = T.All(response.Blend.GainB), gainC = T.All(response.Blend.GainC);
        T near = T.All(filter.NearWeight), far = T.All(filter.FarWeight);
        for (nint i = 0; i < bins; i += T.Count, a += 4 * T.Count, b += 4 * T.Count, c += 4 * T.Count, filters += 4 * T.Count)
        {
            Lag(filter.At(i, bins, near, far), DelaySpectra<T>.At(lagRe, lagIm, i), out ComplexLanes<T> late, out ComplexLanes<T> early);
            (Ear(0, a, b, c, gainA, gainB, gainC) * late).Store(filters, T.Count);
            (Ear(1, a, b, c, gainA, gainB, gainC) * early).Store(filters + (2 * T.Count), T.Count);
        }
    }

    /// <summary>Adds the two frames that meet at a control point through those filters, into <see cref="EarSums{T}.AtPoint"/>.</summary>
    [SkipLocalsInit]
    [MethodImpl(Jit.Kernel)]
    public void AddBoth(in EarResponses response, PathFilter filter, float* before, float* after, float* sums)
    {
        nint bins = _size / 2;
        float* lagRe = stackalloc float[_lags.FactorsLength];
        float* lagIm = lagRe + (_lags.FactorsLength / 2);
        _lags.WriteFactors(response.LeftLag, lagRe);
        float* a = PairOf(response.Blend.A), b = PairOf(response.Blend.B), c = PairOf(response.Blend.C);
        T gainA = T.All(response.Blend.GainA), gainB = T.All(response.Blend.GainB), gainC = T.All(response.Blend.GainC);
        T near = T.All(filter.NearWeight), far = T.All(filter.FarWeight);
        for (nint i = 0; i < bins; i += T.Count, a += 4 * T.Count, b += 4 * T.Count, c += 4 * T.Count, sums += 8 * T.Count)
        {
            Lag(filter.At(i, bins, near, far), DelaySpectra<T>.At(lagRe, lagIm, i), out ComplexLanes<T> late, out ComplexLanes<T> early);
            ComplexLanes<T> left = Ear(0, a, b, c, gainA, gainB, gainC) * late;
            ComplexLanes<T> right = Ear(1, a, b, c, gainA, gainB, gainC) * early;
            EarSums<T>.AddProducts(ComplexLanes<T>.Load(before + i, bins), left, right, sums, 0);
            EarSums<T>.AddProducts(ComplexLanes<T>.Load(after + i, bins), left, right, sums, 4);
        }
    }

    public override float[]?[][] DiffuseFilters(int taps) => _hrirs.DiffuseField.Filters(taps);

    private static int SideOf(int ear) => ear == 0 ? 1 : -1;

    private static AlignedBuffer Transform(IReadOnlyList<HrirPair> pairs, FrameFft<T> fft)
    {
        var spectra = new AlignedBuffer(2 * (pairs.Count + 1) * fft.Size);
        var spectrum = new float[fft.Size];
        fixed (float* from = spectrum)
        {
            for (int i = 0; i < 2 * (pairs.Count + 1); i++)
            {
                fft.WriteSpectrum(i / 2 < pairs.Count ? pairs[i / 2][i % 2].Taps : [1], 0, spectrum);
                Interleave(from, spectra.Row(i / 2, 2 * fft.Size) + (i % 2 * 2 * T.Count), fft.Bins);
            }
        }

        return spectra;
    }

    [MethodImpl(Jit.Kernel)]
    private static void Interleave(float* spectrum, float* ear, nint bins)
    {
        for (nint i = 0; i < bins; i += T.Count)
        {
            ComplexLanes<T>.Load(spectrum + i, bins).Store(ear + (4 * i), T.Count);
        }
    }

    /// <summary>A filter times a phasor and times its conjugate, which share their products.</summary>
    [MethodImpl(Jit.Inline)]
    private static void Lag(ComplexLanes<T> filter, ComplexLanes<T> lag, out ComplexLanes<T> late, out ComplexLanes<T> early)
    {
        T a = filter.Re * lag.Re, b = filter.Im * lag.Im, c = filter.Im * lag.Re, d = filter.Re * lag.Im;
        late = new ComplexLanes<T>(a - b, c + d);
        early = new ComplexLanes<T>(a + b, c - d);
    }

    [MethodImpl(Jit.Inline)]
    private static ComplexLanes<T> Ear(nint ear, float* a, float* b, float* c, T gainA, T gainB, T gainC) => new(
        Spectra<T>.BlendAt(2 * ear * T.Count, a, b, c, gainA, gainB, gainC),
        Spectra<T>.BlendAt(((2 * ear) + 1) * T.Count, a, b, c, gainA, gainB, gainC));

    [MethodImpl(Jit.Inline)]
    private float* PairOf(int direction) => _spectra.Row(direction, 2 * _size);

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
        float* a = PairOf(blend.A), b = PairOf(blend.B), c = PairOf(blend.C);
        T gainA = T.All(blend.GainA), gainB = T.All(blend.GainB), gainC = T.All(blend.GainC);
        T near = T.All(filter.NearWeight), far = T.All(filter.FarWeight);
        for (nint i = 0; i < bins; i += T.Count)
        {
            ComplexLanes<T> hrtf = Ear(ear, a + (4 * i), b + (4 * i), c + (4 * i), gainA, gainB, gainC);
            AddBins(hrtf * filter.At(i, bins, near, far), before + i, after + i, sum + i, bins);
        }
    }
}
