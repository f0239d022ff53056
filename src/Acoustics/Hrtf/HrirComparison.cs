using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Hrtf;

/// <summary>How far one set, interpolated as the renderer would, is from another's measurements.</summary>
/// <param name="SpectralDecibels">The RMS over directions, ears and the third octaves that both sets hold, one common gain aside.</param>
/// <param name="ItdMicroseconds">The mean absolute error.</param>
/// <param name="IldDecibels">The mean absolute error.</param>
public sealed record HrirComparison(double SpectralDecibels, double ItdMicroseconds, double IldDecibels)
{
    /// <summary>
    /// The reference's directions that the other set lacks, which are the fair test of an interpolator; all, if it lacks none.
    /// </summary>
    public static HrirSet LeftOut(HrirSet reference, HrirSet other)
    {
        HrirPair[] lacking = [.. reference.Pairs.Where(pair => other.Pairs.All(kept => (kept.Direction - pair.Direction).Length > 0.002))];
        return lacking is [] ? reference : reference.With(lacking);
    }

    /// <param name="align">False interpolates the responses with their delays left in.</param>
    public static HrirComparison Of(HrirSet reference, HrirSet other, HrirInterpolation interpolation, bool align)
    {
        HrirSet made = Interpolate(other, reference.Pairs.Select(pair => pair.Direction), interpolation, align);
        int bands = HrirCues.BandsIn(reference, made);
        (HrirCues Truth, HrirCues Made)[] cues =
            [.. HrirCues.Of(reference.Pairs, reference.SampleRate, bands).Zip(HrirCues.Of(made.Pairs, made.SampleRate, bands))];
        double[] errors =
            [.. cues.SelectMany(c => c.Made.Levels.SelectMany(ear => ear).Zip(c.Truth.Levels.SelectMany(ear => ear), (a, b) => a - b))];
        double gain = errors.Average();
        return new HrirComparison(
            Math.Sqrt(errors.Average(error => (error - gain) * (error - gain))),
            cues.Average(c => Math.Abs(c.Made.ItdMicroseconds - c.Truth.ItdMicroseconds)),
            cues.Average(c => Math.Abs(c.Made.IldDecibels - c.Truth.IldDecibels)));
    }

    /// <summary>What the renderer would use at some directions, at the set's own rate and without equalisation.</summary>
    public static HrirSet Interpolate(
        HrirSet set, IEnumerable<Vec3> directions, HrirInterpolation interpolation = default, bool align = true)
    {
        int rate = (int)Math.Round(set.SampleRate);
        AlignedHrirs prepared = (align ? set : set.WithDelaysInTaps())
            .Prepare(new HrirPreparation(rate, Equalize: false, interpolation, align));
        return new HrirSet(rate, [.. directions.Select(prepared.At)], set.Radius);
    }
}
