using MathNet.Numerics;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Acoustics.Tracing;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>A room's reverberation time, without rendering it.</summary>
public static class DecayTime
{
    private const int Points = 30;

    /// <summary>
    /// The stated time, or the T30 of the traced energy over the whole room, for the listener's first place. Null if there is no tail.
    /// </summary>
    public static BandCurve? Of(Scene scene) => SceneRules.RequireGeometry(scene).Field() is TracedField traced
        ? BandCurve.FromOctaves(Enumerable.Range(0, Octaves.Count).Select(band => T30(traced, band)))
        : scene.Room?.Tail?.Rt60;

    private static double T30(TracedField field, int band)
    {
        // Past the handover the decay is the network's exponential, which also covers what the trace did not reach.
        (Echogram whole, LateDecay late) = (field.Whole, field.Late);
        double rate = late.NepersPerSecond[band];
        double afterHandover = late.PowerAtHandover(whole, late.HandoverBin)[band] / rate;
        double EnergyFrom(int bin) => afterHandover + whole.EnergyFrom(bin)[band] - whole.EnergyFrom(late.HandoverBin)[band];
        double SecondsToFall(double decibels)
        {
            double energy = EnergyFrom(0) * Math.Pow(10, -decibels / 10);
            int bin = 0;
            while (bin < late.HandoverBin && EnergyFrom(bin + 1) > energy)
            {
                bin++;
            }

            double nepers = Math.Log(EnergyFrom(bin) / energy);
            double binRate = bin == late.HandoverBin ? rate : Math.Log(EnergyFrom(bin) / EnergyFrom(bin + 1)) / LagBins.Width(bin);
            return LagBins.Start(bin) + (nepers / binRate);
        }

        double[] levels = Generate.LinearSpaced(Points, 5, 35);
        double seconds = 60 * Fit.Line(levels, Array.ConvertAll(levels, SecondsToFall)).B;
        return double.IsFinite(seconds) ? seconds : 0;
    }
}
