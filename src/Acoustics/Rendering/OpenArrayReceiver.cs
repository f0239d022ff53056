using RenderFarm.Acoustics.Arrays;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>Microphones in the air. Each is a point with paths of its own, and so with its exact delays, distances and shadows.</summary>
/// <param name="turns">Whether the listener's orientation changes.</param>
internal sealed unsafe class OpenArrayReceiver<T>(OpenArray array, bool turns, FrameFft<T> fft, int sampleRate, double speedOfSound)
    : Receiver<T>
    where T : unmanaged, ILanes<T>
{
    private readonly int[][] _feeds = [.. Enumerable.Range(0, array.Count).Select(microphone => new[] { microphone })];
    private readonly (double Omni, Vec3 Dipole)[] _patterns = [.. array.Microphones.Select(microphone => microphone.Pattern)];

    public override IReadOnlyList<Vec3> Points { get; } = [.. array.Microphones.Select(microphone => microphone.Position)];

    public override int MaxFeeds => 1;

    /// <summary>A sudden turn can carry a microphone across the array faster than sound.</summary>
    public override double DelayReach { get; } = turns ? 2 * array.Radius / speedOfSound * sampleRate : 0;

    public override int[] FeedsFor(int point, Route route, double closest) => _feeds[point];

    public override FeedResponse ResponseOf(int feed, Vec3 direction, double distance) => new(direction, distance, default, 0);

    public override void Add(int feed, in FeedResponse response, PathFilter filter, float* before, float* after, float* sums)
    {
        double gain = _patterns[feed].Omni + _patterns[feed].Dipole.Dot(response.Direction);
        AddScaled(gain, filter, before, after, SumsOf(feed, sums, fft.Bins), fft.Bins);
    }

    public override float[]?[][] DiffuseFilters(int taps)
    {
        var designer = new FilterDesigner(taps, sampleRate);
        double Wavenumber(int bin) => Math.Tau * designer.Frequencies[bin] / speedOfSound;
        return CovarianceMixer.Filters(array.Count, (bin, a, b) => array.DiffuseCovariance(a, b, Wavenumber(bin)), designer, taps);
    }
}
