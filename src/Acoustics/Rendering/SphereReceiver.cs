using System.Numerics;
using RenderFarm.Acoustics.Arrays;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Hrtf;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>
/// Capsules on a rigid sphere. The table holds the series solution by angle and distance, less the delay of the shortest way to the
/// capsule, which the read supplies.
/// </summary>
internal sealed class SphereReceiver<T> : FilteredArrayReceiver<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>In radii. On the sphere itself, the pressure beside a point source is infinite.</summary>
    private const double Closest = 1.25;

    private const int AngleSteps = 180;
    private const int RangeSteps = 32;
    private const int Columns = AngleSteps + 2;

    /// <summary>Taps before the arrival. A response that ends at the Nyquist frequency rings both ways.</summary>
    private const int Lead = 16;

    private readonly Vec3[] _capsules;
    private readonly double _radius;
    private readonly double _samplesPerRadius;
    private readonly int _sampleRate;
    private readonly int _taps;
    private readonly FilterDesigner _designer;

    public SphereReceiver(SphereArray array, FrameFft<T> fft, BlockGrid grid, double speedOfSound)
        : base(array.Count, fft)
    {
        _capsules = [.. array.Directions.Select(direction => direction.Unit())];
        _radius = array.Radius;
        _sampleRate = grid.SampleRate;
        _samplesPerRadius = array.Radius / speedOfSound * grid.SampleRate;
        _taps = grid.WallTaps;
        _designer = new FilterDesigner(2 * (Lead + _taps), grid.SampleRate);
        Table = new FilterTable<T>(fft, Design);
    }

    /// <summary>The longest way round, from the closest source, is under three radii more than that to the centre.</summary>
    public override double DelayReach => (3 * _samplesPerRadius) + Lead;

    protected override FilterTable<T> Table { get; }

    public override FeedResponse ResponseOf(int feed, Vec3 direction, double distance)
    {
        double cosine = Math.Clamp(direction.Dot(_capsules[feed]), -1, 1);
        double radii = Math.Max(distance / _radius, Closest);
        Blend blend = Blend.InGrid(AngleSteps * double.AcosPi(cosine), RangeSteps * Closest / radii, Columns);
        return new FeedResponse(direction, distance, blend, (RigidSphere.ExtraPath(radii, cosine) * _samplesPerRadius) - Lead);
    }

    public override float[]?[][] DiffuseFilters(int taps)
    {
        var designer = new FilterDesigner(taps, _sampleRate);
        Func<double, Complex>[] covariances = Array.ConvertAll(designer.Frequencies, f => RigidSphere.DiffuseCovariance(Wavenumber(f)));
        return CovarianceMixer.Filters(_capsules.Length, (bin, a, b) => covariances[bin](_capsules[a].Dot(_capsules[b])), designer, taps);
    }

    private double Wavenumber(double frequency) => Math.Tau * frequency / _sampleRate * _samplesPerRadius;

    private float[] Design(int entry)
    {
        (int row, int column) = Math.DivRem(entry, Columns);
        double radii = row == 0 ? RigidSphere.FarAway : Closest * RangeSteps / Math.Min(row, RangeSteps);
        double cosine = double.CosPi((double)column / AngleSteps);
        double extraPath = RigidSphere.ExtraPath(radii, cosine);
        Complex[] response = [.. _designer.Frequencies.Select(Wavenumber)
            .Select(k => RigidSphere.Pressure(radii, cosine, k) * Complex.FromPolarCoordinates(1, k * extraPath))];
        return _designer.Taps(response, Lead, _taps);
    }
}
