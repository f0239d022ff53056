using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Hrtf;

namespace RenderFarm.Studio.Listening.Stimuli;

/// <summary>A set, prepared as the renderer prepares it, that gives each direction's responses with one length and one latency.</summary>
internal sealed class TestHead(HrirSet set, HrirInterpolation interpolation, bool equalize)
{
    public const int Taps = 1024;

    /// <summary>Where the mean of the two ears' onsets falls. It leaves room for what precedes an onset, and for half the ITD.</summary>
    private const int OnsetTap = 256;

    private readonly AlignedHrirs _prepared = set.Prepare(new HrirPreparation(SourceSound.SampleRate, equalize, interpolation));

    /// <summary>
    /// The set with diffuse-field equalisation in its taps. A set and a part of it would each get an equaliser of their own from the
    /// renderer, and could be told apart by that.
    /// </summary>
    public static HrirSet Equalized(HrirSet set)
    {
        HrirPair[] pairs = Sphere.WithoutRepeats(set.Pairs, pair => pair.Direction);
        Vec3[] directions = Array.ConvertAll(pairs, pair => pair.Direction);
        Hrir[] ears = [.. pairs.SelectMany(pair => new[] { pair.Left, pair.Right })];
        double[] weights = new SphereCoverage(directions).WeightsOfResponses(2);
        var conditioner = new HrirConditioner(ears, weights, set.SampleRate, equalize: true);
        Hrir[] equalized = conditioner.Apply(SetOnsets.Find(ears, directions, set.SampleRate));
        return set.With(directions.Select((direction, i) => new HrirPair(direction, equalized[2 * i], equalized[(2 * i) + 1])));
    }

    /// <summary>The left and the right ear's taps. The delay that both share is dropped, and the ITD is kept.</summary>
    public float[][] At(Vec3 direction)
    {
        HrirPair pair = _prepared.At(direction);
        double sharedDelay = ((pair.Left.Delay + pair.Right.Delay) / 2) - _prepared.OnsetDelay;
        float[] Delayed(Hrir ear) => FractionalDelay.Delayed(ear.Taps, Math.Max(OnsetTap + ear.Delay - sharedDelay, 0), Taps);
        return [Delayed(pair.Left), Delayed(pair.Right)];
    }
}
