using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Radiation;

namespace RenderFarm.Acoustics.Tracing;

/// <summary>
/// The energy in each of <see cref="LagBins"/> that goes from a source to the listener by no image source. The direct sound at one
/// metre has an energy of 1.
/// </summary>
internal sealed class Echogram
{
    public Vector256<float>[] Energy { get; } = new Vector256<float>[LagBins.Count];

    /// <summary>For each bin: the weighted sum of the directions in which the energy leaves the source, and the whole weight.</summary>
    public Vector128<float>[] Departure { get; } = new Vector128<float>[LagBins.Count];

    /// <summary>The bins that hold anything; the rest are zero.</summary>
    public int Bins { get; private set; }

    public void Clear(int bins)
    {
        Array.Clear(Energy);
        Array.Clear(Departure);
        Bins = bins;
    }

    public void Add(Echogram other, float weight)
    {
        for (int bin = 0; bin < Bins; bin++)
        {
            Energy[bin] += other.Energy[bin] * weight;
            Departure[bin] += other.Departure[bin] * weight;
        }
    }

    public void Scale(Vector256<float> gains)
    {
        for (int bin = 0; bin < Bins; bin++)
        {
            Energy[bin] *= gains;
        }
    }

    /// <summary>
    /// Makes the source directional. Its radiated power scales all bins. Each is then weighted by how well the source points the way
    /// that the bin's energy leaves it, to first order in the spherical harmonics of the two.
    /// </summary>
    public void Aim(Directivity pattern, Basis axes)
    {
        Span<float> parts = stackalloc float[4 * Octaves.Count];
        for (int band = 0; band < Octaves.Count; band++)
        {
            Vec3 centroid = axes.ToWorld(pattern.PowerCentroids[band]);
            parts[band] = (float)centroid.X;
            parts[Octaves.Count + band] = (float)centroid.Y;
            parts[(2 * Octaves.Count) + band] = (float)centroid.Z;
            parts[(3 * Octaves.Count) + band] = (float)Math.Pow(pattern.DiffuseGain.At(Octaves.Centre(band)), 2);
        }

        ReadOnlySpan<Vector256<float>> lanes = MemoryMarshal.Cast<float, Vector256<float>>(parts);
        for (int bin = 0; bin < Bins; bin++)
        {
            Vector128<float> mean = Departure[bin] / (Departure[bin][3] + 1e-30f);
            Vector256<float> toward = (lanes[0] * mean[0]) + (lanes[1] * mean[1]) + (lanes[2] * mean[2]);
            Energy[bin] *= lanes[3] * Vector256.Max(Vector256<float>.One + (toward * 3), Vector256.Create(0.05f));
        }
    }

    /// <summary>Takes off what the air absorbs on the way.</summary>
    /// <param name="nepersPerSecond">Of energy.</param>
    public void Absorb(Vector256<float> nepersPerSecond, double straightSeconds)
    {
        for (int bin = 0; bin < Bins; bin++)
        {
            Energy[bin] *= Octaves.Decay(nepersPerSecond * (float)(straightSeconds + LagBins.Centre(bin)));
        }
    }

    /// <summary>The energy that arrives in a second, at a lag: straight lines between the bins' centres, from zero at the start.</summary>
    public Vector256<float> PowerAt(double lag)
    {
        int bin = LagBins.Of(lag);
        if (lag <= 0 || bin >= Bins)
        {
            return Vector256<float>.Zero;
        }

        int after = lag < LagBins.Centre(bin) ? bin : bin + 1;
        if (after == Bins)
        {
            return PowerIn(bin);
        }

        (double start, Vector256<float> before) = after == 0 ? (0, Vector256<float>.Zero) : (LagBins.Centre(after - 1), PowerIn(after - 1));
        float share = (float)((lag - start) / (LagBins.Centre(after) - start));
        return (before * (1 - share)) + (PowerIn(after) * share);
    }

    public Vector256<float> PowerIn(int bin) => Energy[bin] * (float)(1 / LagBins.Width(bin));

    /// <summary>The energy from a bin's start onward.</summary>
    public Vector256<float> EnergyFrom(int first)
    {
        Vector256<float> sum = Vector256<float>.Zero;
        for (int bin = Bins - 1; bin >= first; bin--)
        {
            sum += Energy[bin];
        }

        return sum;
    }
}
