using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Tracing;

namespace RenderFarm.Acoustics.Reverb;

public enum DecayFormula
{
    Eyring,
    Sabine,
}

/// <summary>The statistical link between a room's absorption and the seconds that its sound takes to fall by 60 dB.</summary>
public static class ReverberationTime
{
    /// <summary>Where the tail's decay is set: the octave bands, and one below them.</summary>
    internal static IReadOnlyList<double> Bands { get; } = [62.5, .. BandCurve.OctaveBands];

    /// <summary>Zero in a band where nothing is reflected, and infinite in one where nothing is absorbed.</summary>
    public static BandCurve Predict(RoomShape shape, IReadOnlyList<BandCurve> absorption, Air air, DecayFormula formula) =>
        BandCurve.Sample(Bands, frequency =>
        {
            double absorbing = shape.Surfaces.Zip(absorption, (surface, curve) => surface.Area * curve.At(frequency)).Sum();
            double mean = Math.Min((absorbing + shape.OpenArea) / shape.Area, 1);
            double perBounce = formula == DecayFormula.Sabine ? mean : -Math.Log(1 - mean);
            return LateDecay.Nepers60 / (air.SpeedOfSound * ((perBounce / MeanFreePath(shape)) + air.EnergyAttenuation(frequency)));
        });

    /// <summary>
    /// The absorption that, on every surface, gives a reverberation time by Eyring's formula, which unlike Sabine's
    /// reaches any time however short. It is zero in a band where the air and the openings take more than is wanted.
    /// </summary>
    public static BandCurve AbsorptionFor(BandCurve rt60, RoomShape shape, Air air) => BandCurve.Sample(Bands, frequency =>
    {
        double perMetre = (LateDecay.Nepers60 / (air.SpeedOfSound * rt60.At(frequency))) - air.EnergyAttenuation(frequency);
        double closed = 1 - (shape.OpenArea / shape.Area);
        return Math.Max(1 - (Math.Exp(-perMetre * MeanFreePath(shape)) / closed), 0);
    });

    /// <summary>Metres between bounces, on average.</summary>
    internal static double MeanFreePath(RoomShape shape) => 4 * shape.Volume / shape.Area;
}
