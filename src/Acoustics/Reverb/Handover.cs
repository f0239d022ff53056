using System.Runtime.Intrinsics;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Tracing;

namespace RenderFarm.Acoustics.Reverb;

/// <summary>
/// How a response passes from shaped noise to the delay network. The network's input is spread over a burst, and its output then takes
/// a while to build up; the noise fades out as the two together fade in.
/// </summary>
internal sealed class Handover
{
    /// <summary>A burst is a fifteenth of the decay time, within these seconds: long enough to differ from another's.</summary>
    private const double MinBurstSeconds = 0.012;

    private const double MaxBurstSeconds = 0.06;

    private readonly double _buildUpSeconds;

    public Handover(LateDecay late, NetworkOnset onset, int sampleRate)
    {
        double seconds = Math.Clamp(LateDecay.Nepers60 / late.NepersPerSecond[Octaves.Middle] / 15, MinBurstSeconds, MaxBurstSeconds);
        BurstLength = 32 * (int)Math.Ceiling(seconds * sampleRate / 32);
        BurstSeconds = (double)BurstLength / sampleRate;
        _buildUpSeconds = onset.BuildUpSeconds;

        // The burst is level, so its end is too loud for the decay, by exp(kt) at t seconds.
        Vector256<float> nepers = late.NepersPerSecond * (float)BurstSeconds;
        Vector256<float> meanOverBurst = Octaves.ByBand(band => (Math.Exp(nepers[band]) - 1) / nepers[band]);
        SendEnergyPerPower = Octaves.Decay(late.NepersPerSecond * (float)onset.LosslessSeconds) / meanOverBurst;
    }

    /// <summary>Samples, a multiple of 32.</summary>
    public int BurstLength { get; }

    public double BurstSeconds { get; }

    /// <summary>From the burst's start until the network carries everything.</summary>
    public double Seconds => BurstSeconds + _buildUpSeconds;

    /// <summary>The energy of the burst for which the network gives an energy of 1 a second at the burst's start.</summary>
    public Vector256<float> SendEnergyPerPower { get; }

    /// <summary>The network's share of the energy, some seconds after the burst's start: a ramp, averaged over the burst.</summary>
    public double NetworkShare(double seconds)
    {
        double RampArea(double t) => t <= 0 ? 0 : t < _buildUpSeconds ? t * t / (2 * _buildUpSeconds) : t - (_buildUpSeconds / 2);
        return Math.Min((RampArea(seconds) - RampArea(seconds - BurstSeconds)) / BurstSeconds, 1);
    }
}

/// <summary>How a delay network's response starts. After that it has an energy of exp(-kt) a second.</summary>
/// <param name="BuildUpSeconds">Over this time it rises evenly to that.</param>
/// <param name="LosslessSeconds">Its input is delayed this long with no loss, which is left to the sender.</param>
internal readonly record struct NetworkOnset(double BuildUpSeconds, double LosslessSeconds);
