using System.Numerics.Tensors;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Hrtf;

/// <summary>
/// A set made ready for interpolation: at the scene's rate, covering the whole sphere, and with each response's delay
/// taken out of its taps. Mixing responses whose onsets differ would make comb filters.
/// </summary>
internal sealed class AlignedHrirs
{
    /// <summary>128 taps at 48 kHz, counted from the onset.</summary>
    private const double RingSeconds = 128 / 48000.0;

    /// <summary>The most that is kept before the onset. Some sets ring for a millisecond there, and their ITD depends on it.</summary>
    private const double LongestLeadSeconds = 0.00125;

    private const int FadeInTaps = 4;

    /// <summary>What responses need on top when their delays are left in them.</summary>
    private const double DelaySpreadSeconds = 0.001;

    private readonly Lazy<DiffuseField> _diffuseField;
    private readonly SphereTriangulation _triangulation;

    /// <summary>For nearest-neighbour interpolation: the search, and for each pair the measured one to start it from.</summary>
    private readonly (NearestDirection Search, int[] Starts)? _nearest;

    public AlignedHrirs(HrirSet set, HrirPreparation how)
    {
        HrirPair[] measured = Sphere.WithoutRepeats(set.Pairs, pair => pair.Direction);
        Vec3[] directions = [.. measured.Select(pair => pair.Direction)], gaps = SphereGaps.Find(directions);
        _triangulation = new SphereTriangulation([.. directions, .. gaps]);
        double[] areas = _triangulation.VertexAreas()[..measured.Length];
        double total = areas.Sum();
        double[] weights = Array.ConvertAll(areas, area => area / total);

        double[][] onsets = Onsets(measured, set.SampleRate);
        HrirPair[] conditioned = new HrirConditioner(measured, weights, set.SampleRate, how.Equalize).Apply(onsets);
        double earliest = onsets.Min(pair => pair.Min());
        HrirPair[] aligned =
            Align(conditioned, how.Align ? onsets : [.. onsets.Select(_ => new[] { earliest, earliest })], weights, set.SampleRate, how);
        if (how.Interpolation == HrirInterpolation.Capr)
        {
            var model = CapzModel.Accurate([.. aligned.SelectMany(pair => new[] { pair.Left.Taps, pair.Right.Taps })]);
            aligned = Array.ConvertAll(aligned, pair => pair.Select(hrir => hrir with { Taps = model.Approximate(hrir.Taps) }));
        }

        HrirPair[] pairs = [.. aligned, .. gaps.Select(gap => Mean(gap, aligned, SphereGaps.Weights(gap, directions)))];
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
        _diffuseField = new Lazy<DiffuseField>(() => new DiffuseField(aligned, weights, how.SampleRate));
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
        Blend blend = _triangulation.Locate(direction);
        return _nearest is var (search, starts) ? Blend.Only(search.Find(direction, starts[blend.A])) : blend;
    }

    public HrirPair At(Vec3 direction)
    {
        Blend blend = Locate(direction);
        return Mean(direction, [Pairs[blend.A], Pairs[blend.B], Pairs[blend.C]], [blend.GainA, blend.GainB, blend.GainC]);
    }

    public static HrirPair Mean(Vec3 direction, HrirPair[] aligned, double[] weights)
    {
        Hrir Ear(int ear)
        {
            var taps = new float[aligned[0].Left.Taps.Length];
            for (int i = 0; i < aligned.Length; i++)
            {
                TensorPrimitives.MultiplyAdd(aligned[i][ear].Taps, (float)weights[i], taps, taps);
            }

            return new Hrir(taps, aligned.Zip(weights, (pair, weight) => weight * pair[ear].Delay).Sum());
        }

        return new HrirPair(direction, Ear(0), Ear(1));
    }

    private static double[][] Onsets(HrirPair[] pairs, double sampleRate)
    {
        var finder = new OnsetFinder(pairs[0].Left.Taps.Length, sampleRate);
        return Array.ConvertAll(pairs, pair => new[] { finder.Find(pair.Left.Taps), finder.Find(pair.Right.Taps) });
    }

    private static HrirPair[] Align(HrirPair[] pairs, double[][] onsets, double[] weights, double fromRate, HrirPreparation how)
    {
        int toRate = how.SampleRate;
        double step = fromRate / toRate;
        var resampler = Resampler.For(fromRate, toRate);
        int longestLead = Math.Max((int)(LongestLeadSeconds * toRate), 4 * FadeInTaps);
        int ring = (int)Math.Ceiling((RingSeconds + (how.Align ? 0 : DelaySpreadSeconds)) * toRate);
        int margin = resampler.Reach + (int)((longestLead + ring) * step) + 2;
        var padded = new float[pairs[0].Left.Taps.Length + (2 * margin)];

        // Resample so that every onset falls on tap `longestLead`, and note where the energy lies.
        var energy = new double[longestLead + ring];
        float[] Shifted(int pair, int ear)
        {
            pairs[pair][ear].Taps.CopyTo(padded, margin);
            var taps = new float[energy.Length];
            for (int i = 0; i < taps.Length; i++)
            {
                double position = margin + onsets[pair][ear] + ((i - longestLead) * step);
                taps[i] = (float)step * resampler.ValueAt(padded, (int)position, position % 1);
                energy[i] += weights[pair] * taps[i] * taps[i];
            }

            return taps;
        }

        float[][][] shifted = [.. pairs.Select((_, pair) => new[] { Shifted(pair, 0), Shifted(pair, 1) })];
        int skipped = Math.Clamp(SilentTaps(energy) - FadeInTaps, 0, longestLead - (2 * FadeInTaps));
        float[] window = [.. Enumerable.Range(0, energy.Length - skipped).Select(i =>
            (float)((1 - Windows.Taper(i + 1, 0, FadeInTaps + 1)) * Windows.Taper(i + skipped - longestLead, 0.75 * ring, ring)))];

        // The mean over all directions and both ears is the flight from the loudspeaker to the centre of the head.
        double Arrival(int pair, int ear) => (onsets[pair][ear] + pairs[pair][ear].Delay) / step;
        double flight = weights.Select((weight, pair) => weight * (Arrival(pair, 0) + Arrival(pair, 1)) / 2).Sum();

        Hrir Ear(int pair, int ear)
        {
            float[] taps = shifted[pair][ear][skipped..];
            for (int i = 0; i < taps.Length; i++)
            {
                taps[i] *= window[i];
            }

            return new Hrir(taps, Arrival(pair, ear) - flight - (longestLead - skipped));
        }

        return [.. pairs.Select((pair, i) => new HrirPair(pair.Direction, Ear(i, 0), Ear(i, 1)))];
    }

    /// <summary>How many taps at the start hold under -50 dB of the energy.</summary>
    private static int SilentTaps(double[] energy)
    {
        double allowed = 1e-5 * energy.Sum();
        for (int tap = 0; tap < energy.Length; tap++)
        {
            allowed -= energy[tap];
            if (!(allowed > 0))
            {
                return tap;
            }
        }

        return energy.Length;
    }
}
