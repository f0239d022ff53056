using System.Numerics;
using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Hrtf;

/// <summary>A <see cref="CapzModel"/> of a set's responses, cut to 128 taps at 44.1 kHz as in the published figures.</summary>
/// <param name="ErrorDecibels">J, over all directions and both ears.</param>
/// <param name="Zeros">Those of the left ear, for a source ahead.</param>
public sealed record CapzFit(IReadOnlyList<Complex> Poles, IReadOnlyList<Complex> Zeros, double ErrorDecibels, int Taps)
{
    private const int TapsBeforeOnset = 2;

    /// <param name="keepDelay">Whether all responses are cut at the same sample, so that the zeros must model the ITD too.</param>
    /// <param name="poleDirections">How many level directions the poles are taken from; null for all of the set's.</param>
    public static CapzFit Of(HrirSet set, int poles, int zeros, bool keepDelay, int? poleDirections)
    {
        set = keepDelay ? set.WithDelaysInTaps() : set;
        int taps = (int)Math.Round(128 * set.SampleRate / 44100);
        var finder = new OnsetFinder(set.Taps, set.SampleRate);
        double earliest = set.Pairs.Min(pair => Math.Min(finder.Find(pair.Left.Taps), finder.Find(pair.Right.Taps)));
        float[] Cut(Hrir hrir) =>
            [.. hrir.Taps.Skip((int)(keepDelay ? earliest : finder.Find(hrir.Taps)) - TapsBeforeOnset).Concat(new float[taps]).Take(taps)];
        float[][] Ears(HrirPair pair) => [Cut(pair.Left), Cut(pair.Right)];
        HrirPair Nearest(double azimuth) => set.Pairs.MaxBy(pair => pair.Direction.Dot(Vec3.Toward(azimuth, 0)))!;

        float[][] all = [.. set.Pairs.SelectMany(Ears)];
        var model = new CapzModel(
            poleDirections is { } count ? Enumerable.Range(0, count)
                .Select(i => Nearest(360.0 * i / count)).SelectMany(Ears) : all, poles, zeros);
        return new CapzFit(model.Poles, model.ZerosOf(Cut(Nearest(0).Left)), model.ErrorDecibels(all), taps);
    }
}
