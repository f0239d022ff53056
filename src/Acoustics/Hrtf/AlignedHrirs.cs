using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Hrtf;

/// <summary>
/// A set made ready for interpolation: at the scene's rate, covering the whole sphere, and with each response's delay
/// taken out of its taps.
/// </summary>
internal sealed class AlignedHrirs
{
    /// <summary>What responses need on top when their delays are left in them.</summary>
    private const double DelaySpreadSeconds = 0.001;

    private readonly Lazy<DiffuseField> _diffuseField;
    private readonly SphereTriangulation _triangulation;

    /// <summary>For nearest-neighbour interpolation: the search, and for each pair the measured one to start it from.</summary>
    private readonly (NearestDirection Search, int[] Starts)? _nearest;

    public AlignedHrirs(HrirSet set, HrirPreparation how)
    {
        HrirPair[] measured = Sphere.WithoutRepeats(set.Pairs, pair => pair.Direction);
        var coverage = new SphereCoverage(Array.ConvertAll(measured, pair => pair.Direction));
        (Vec3[] directions, double[] weights) = (coverage.Directions, coverage.Weights);
        _triangulation = coverage.Triangulation;

        HrirPair[] aligned = Align(measured, coverage, set.SampleRate, how);
        if (how.Interpolation == HrirInterpolation.Capr)
        {
            var model = CapzModel.Accurate([.. aligned.SelectMany(pair => new[] { pair.Left.Taps, pair.Right.Taps })]);
            aligned = Array.ConvertAll(aligned, pair => pair.Select(hrir => hrir with { Taps = model.Approximate(hrir.Taps) }));
        }

        HrirPair[] pairs = [.. aligned, .. coverage.Gaps.Select(gap => Mean(gap, aligned, SphereGaps.Weights(gap, directions)))];
        if (how.Interpolation == HrirInterpolation.Magnitude)
        {
            pairs = Sphere.WithoutRepeats(
                [.. pairs, .. MagnitudeInterpolation.FillIn(pairs, _triangulation, how.SampleRate)], pair => pair.Direction);
            _triangulation = new SphereTriangulation([.. pairs.Select(pair => pair.Direction)]);
        }
        else if (how.Interpolation == HrirInterpolation.Nearest)
        {
            var search = new NearestDirection(directions);
            _nearest = (search, [.. pairs.Select((pair, i) => i < directions.Length ? i : search.Find(pair.Direction, 0))]);
        }

        Pairs = pairs;
        Delays = [[.. pairs.Select(pair => pair.Left.Delay)], [.. pairs.Select(pair => pair.Right.Delay)]];
        OnsetDelay = aligned.Zip(weights, (pair, weight) => weight * (pair.Left.Delay + pair.Right.Delay) / 2).Sum();
        _diffuseField = new(() => new DiffuseField([.. aligned.Select(pair => new[] { pair.Left, pair.Right })], weights, how.SampleRate));
    }

    /// <summary>Delays count from the moment the sound would pass the centre of the head, so many are negative.</summary>
    public IReadOnlyList<HrirPair> Pairs { get; }

    /// <summary>For each ear, the delay of each of <see cref="Pairs"/>.</summary>
    public double[][] Delays { get; }

    /// <summary>The delay that puts a response's onset at the moment the sound would pass the centre of the head.</summary>
    public double OnsetDelay { get; }

    public DiffuseField DiffuseField => _diffuseField.Value;

    /// <summary>Which of <see cref="Pairs"/> make up the response for a direction.</summary>
    public Blend Locate(Vec3 direction)
    {
        int triangle = StartFor(direction);
        return Locate(direction, ref triangle);
    }

    /// <inheritdoc cref="SphereTriangulation.StartFor"/>
    public int StartFor(Vec3 direction) => _triangulation.StartFor(direction);

    /// <inheritdoc cref="SphereTriangulation.Locate(in Vec3, ref int)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Blend Locate(in Vec3 direction, ref int triangle)
    {
        Blend blend = _triangulation.Locate(direction, ref triangle);
        return _nearest is var (search, starts) ? Blend.Only(search.Find(direction, starts[blend.A])) : blend;
    }

    public HrirPair At(Vec3 direction)
    {
        Blend blend = Locate(direction);
        return Mean(direction, [Pairs[blend.A], Pairs[blend.B], Pairs[blend.C]], [blend.GainA, blend.GainB, blend.GainC]);
    }

    public static HrirPair Mean(Vec3 direction, HrirPair[] aligned, double[] weights) => new(
        direction,
        ResponseAlignment.Mean(aligned.Select(pair => pair.Left), weights),
        ResponseAlignment.Mean(aligned.Select(pair => pair.Right), weights));

    private static HrirPair[] Align(HrirPair[] pairs, SphereCoverage coverage, double fromRate, HrirPreparation how)
    {
        Hrir[] ears = [.. pairs.SelectMany(pair => new[] { pair.Left, pair.Right })];
        double[] earWeights = coverage.WeightsOfResponses(2);
        double[] onsets = SetOnsets.Find(ears, coverage.Directions, fromRate);
        Hrir[] conditioned = new HrirConditioner(ears, earWeights, fromRate, how.Equalize).Apply(onsets);
        if (!how.Align)
        {
            Array.Fill(onsets, onsets.Min());
        }

        double ringSeconds = ResponseAlignment.RingSeconds + (how.Align ? 0 : DelaySpreadSeconds);
        Hrir[] aligned = ResponseAlignment.Align(conditioned, onsets, earWeights, fromRate, how.SampleRate, ringSeconds);
        return [.. pairs.Select((pair, i) => new HrirPair(pair.Direction, aligned[2 * i], aligned[(2 * i) + 1]))];
    }
}
