using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Routing;

namespace RenderFarm.Acoustics.Tracing;

/// <summary>
/// Holds image sources to a stated decay. Along a corridor an echo meets few walls in a long time, and would else stand far above
/// the decay, and lengthen it. An image may have 6 dB more energy than a diffuse field leaves after its delay.
/// </summary>
internal sealed class ImageLimit(Enclosure room, BandCurve rt60)
{
    public const double HeadroomEnergy = 4;

    private static readonly double HeadroomNepers = Math.Log(HeadroomEnergy) / 2;

    /// <summary>Of pressure at 1 kHz, as are the rest.</summary>
    private readonly double _nepersPerSecond = LateDecay.Nepers60 / 2 / Math.Max(rt60.At(1000), LateDecay.MinRt60);

    private readonly double[] _nepersOfBounce = [.. room.Surfaces.Select(surface => -Math.Log(surface.Reflectance(1000)))];

    /// <summary>The delay beyond which a route is turned down.</summary>
    public double FreeSeconds(Route route)
    {
        double nepers = route.Surfaces.Length == 0 ? double.PositiveInfinity : HeadroomNepers;
        foreach (int surface in route.Surfaces)
        {
            nepers += _nepersOfBounce[surface];
        }

        return nepers / _nepersPerSecond;
    }

    /// <summary>The factor on a route's pressure.</summary>
    public double Gain(double delay, double freeSeconds) => delay > freeSeconds ? Math.Exp(_nepersPerSecond * (freeSeconds - delay)) : 1;
}
