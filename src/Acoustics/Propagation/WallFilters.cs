using System.Collections.Concurrent;
using System.Numerics;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Propagation;

/// <summary>
/// The minimum-phase filter of a chain of bounces. The order of the bounces makes no difference, so routes that meet
/// the same materials equally often share one. Thread-safe.
/// </summary>
internal sealed class WallFilters<T>
    where T : unmanaged, ILanes<T>
{
    private readonly FrameFft<T> _fft;
    private readonly FilterDesigner _designer;
    private readonly int _taps;
    private readonly int[] _materialOfSurface;
    private readonly Complex[][] _responses;
    private readonly ConcurrentDictionary<ulong, AlignedBuffer> _spectra = new();

    public WallFilters(IReadOnlyList<SurfaceReflection> surfaces, FrameFft<T> fft, int taps, int sampleRate)
    {
        _fft = fft;
        _taps = taps;
        _designer = new FilterDesigner(8 * taps, sampleRate);
        SurfaceReflection[] materials = [.. surfaces.Distinct()];
        _materialOfSurface = [.. surfaces.Select(surface => Array.IndexOf(materials, surface))];
        _responses = Array.ConvertAll(materials, material => _designer.MinimumPhase(_designer.Frequencies.Select(material.Reflectance)));
    }

    public AlignedBuffer SpectrumFor(int[] surfaces)
    {
        // A sum of hashes is the same in any order.
        ulong key = 0;
        foreach (int surface in surfaces)
        {
            key += IndexedRandom.Mix((ulong)_materialOfSurface[surface] + 1);
        }

        if (!_spectra.TryGetValue(key, out AlignedBuffer? spectrum))
        {
            lock (_designer)
            {
                if (!_spectra.TryGetValue(key, out spectrum))
                {
                    spectrum = _fft.SpectrumOf(TapsFor(surfaces));
                    _spectra[key] = spectrum;
                }
            }
        }

        return spectrum;
    }

    public float[] TapsFor(int[] surfaces)
    {
        var product = new Complex[_designer.Frequencies.Length];
        Array.Fill(product, Complex.One);

        // Sorted, so that the rounding does not depend on which route asked first.
        foreach (Complex[] response in surfaces.Select(surface => _materialOfSurface[surface])
            .Order().Select(material => _responses[material]))
        {
            for (int bin = 0; bin < product.Length; bin++)
            {
                product[bin] *= response[bin];
            }
        }

        return _designer.CausalTaps(product, _taps);
    }
}
