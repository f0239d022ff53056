using System.Collections.Concurrent;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Propagation;

/// <summary>
/// The air's gain in each bin, tabulated by distance. It has no phase: air spreads a click evenly round its arrival time.
/// Entry k is for (k / 8)² metres, close enough for straight lines between entries to err by under 0.05 dB in the first
/// 60 dB of loss.
/// </summary>
internal sealed unsafe class AirFilters<T>
    where T : unmanaged, ILanes<T>
{
    private const double EntriesPerRootMetre = 8;

    /// <summary>Reaches to 4,000 km, past any distance that a scene allows.</summary>
    private const int Entries = 1 << 14;

    /// <summary>Gains under this are rounding error, and would only breed denormals.</summary>
    private const float MinGain = 1e-12f;

    /// <summary>The rooms of a batch mostly share their air.</summary>
    private static readonly ConcurrentDictionary<(Air Air, int Size, int Reach, int SampleRate), AirFilters<T>> Recent = new();

    private readonly FrameFft<T> _fft;
    private readonly int _reach;
    private readonly FilterDesigner _designer;
    private readonly double[] _lossPerMetre;
    private readonly bool _lossless;
    private readonly AlignedBuffer?[] _entries = new AlignedBuffer?[Entries];

    /// <param name="reach">The filter's taps to each side of its centre.</param>
    public AirFilters(Func<double, double> lossPerMetre, FrameFft<T> fft, int reach, int sampleRate)
    {
        _fft = fft;
        _reach = reach;
        _designer = new FilterDesigner(8 * reach, sampleRate);
        _lossPerMetre = [.. _designer.Frequencies.Select(lossPerMetre)];
        _lossless = _lossPerMetre.Max() == 0;
    }

    public static AirFilters<T> InRoom(Air air, FrameFft<T> fft, int reach, int sampleRate)
    {
        if (Recent.Count > 8)
        {
            Recent.Clear();
        }

        return Recent.GetOrAdd((air, fft.Size, reach, sampleRate), _ => new AirFilters<T>(air.LossPerMetre, fft, reach, sampleRate));
    }

    /// <summary>A spectrum with the loss over a distance, and a further gain that is the same in every bin.</summary>
    public PathFilter Over(double distance, float* spectrum, double gain)
    {
        double position = _lossless ? 0 : double.MinNative(EntriesPerRootMetre * Math.Sqrt(distance), Entries - 2);
        int entry = double.ConvertToIntegerNative<int>(position);
        double fraction = ((position * position) - (entry * entry)) / ((2 * entry) + 1);
        float* near = Entry(entry).Row(0, _fft.Bins);
        float* far = Entry(entry + 1).Row(0, _fft.Bins);
        return new PathFilter(spectrum, near, far, (float)(gain * (1 - fraction)), (float)(gain * fraction));
    }

    private AlignedBuffer Entry(int entry) => Volatile.Read(ref _entries[entry]) ?? Design(entry);

    private AlignedBuffer Design(int entry)
    {
        lock (_designer)
        {
            if (_entries[entry] is not { } gains)
            {
                double distance = Math.Pow(entry / EntriesPerRootMetre, 2);
                float[] taps = _designer.ZeroPhaseTaps(_lossPerMetre.Select(loss => Decibels.ToAmplitude(-loss * distance)), _reach);
                var spectrum = new float[_fft.Size];
                _fft.WriteSpectrum(taps, -_reach, spectrum);
                gains = AlignedBuffer.Of(Array.ConvertAll(spectrum[.._fft.Bins], gain => Math.Abs(gain) < MinGain ? 0 : gain));
                Volatile.Write(ref _entries[entry], gains);
            }

            return gains;
        }
    }
}
