using System.Numerics;
using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Propagation;

/// <summary>
/// The minimum-phase filter of a chain of bounces. The order of the bounces makes no difference, so paths that meet the
/// same materials equally often share one array of taps.
/// </summary>
internal sealed class WallFilters
{
    private readonly FilterDesigner _designer;
    private readonly int _taps;
    private readonly int[] _materialOfSurface;
    private readonly Complex[][] _responses;
    private readonly Dictionary<string, float[]> _made = [];

    public WallFilters(IReadOnlyList<BandCurve> absorptionOfSurface, int taps, int sampleRate)
    {
        _taps = taps;
        _designer = new FilterDesigner(8 * taps, sampleRate);
        BandCurve[] materials = [.. absorptionOfSurface.Distinct()];
        _materialOfSurface = [.. absorptionOfSurface.Select(absorption => Array.IndexOf(materials, absorption))];
        _responses = Array.ConvertAll(materials, material =>
            _designer.MinimumPhase(_designer.Frequencies.Select(f => Materials.Reflectance(material, f))));
    }

    public float[] TapsFor(IEnumerable<int> surfaces)
    {
        int[] materials = [.. surfaces.Select(surface => _materialOfSurface[surface]).Order()];
        string key = string.Join(' ', materials);
        return _made.TryGetValue(key, out float[]? taps) ? taps : _made[key] = Design(materials);
    }

    private float[] Design(int[] materials)
    {
        var product = new Complex[_designer.Frequencies.Length];
        Array.Fill(product, Complex.One);
        foreach (int material in materials)
        {
            Complex[] response = _responses[material];
            for (int bin = 0; bin < product.Length; bin++)
            {
                product[bin] *= response[bin];
            }
        }

        return _designer.CausalTaps(product, _taps);
    }
}
