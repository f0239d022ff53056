using System.Numerics;
using System.Runtime.InteropServices;
using FftFlat;

namespace RenderFarm.Acoustics.Dsp;

/// <summary>Moves between taps and frequency responses in double precision, for work done once. Not thread-safe.</summary>
internal sealed class FilterDesigner
{
    /// <summary>A minimum-phase filter needs the logarithm of its gain; anything under -100 dB counts as that.</summary>
    private const double MinGain = 1e-5;

    private readonly RealFourierTransform _fft;
    private readonly double[] _buffer;

    /// <summary>The last that <see cref="Taps"/> used. A designer mostly cuts many filters to one length.</summary>
    private (int Before, double[] Gains) _window = (0, []);

    /// <param name="minSize">The transform is this long, rounded up to a power of two.</param>
    public FilterDesigner(int minSize, double sampleRate)
    {
        Size = (int)BitOperations.RoundUpToPowerOf2((uint)minSize);
        Frequencies = [.. Enumerable.Range(0, (Size / 2) + 1).Select(bin => bin * sampleRate / Size)];
        _fft = new RealFourierTransform(Size);
        _buffer = new double[Size + 2];
    }

    public int Size { get; }

    /// <summary>The frequency of each bin in hertz, from 0 to Nyquist.</summary>
    public double[] Frequencies { get; }

    /// <summary>The response of some taps after a delay in samples. It is valid until this designer's next call.</summary>
    public Span<Complex> Response(ReadOnlySpan<float> taps, int delay = 0)
    {
        Array.Clear(_buffer);
        for (int i = 0; i < taps.Length; i++)
        {
            _buffer[delay + i] = taps[i];
        }

        return _fft.Forward(_buffer);
    }

    /// <summary>The magnitude at each bin.</summary>
    public double[] Gains(ReadOnlySpan<float> taps) => Array.ConvertAll(Response(taps).ToArray(), bin => bin.Magnitude);

    /// <summary>One period of the impulse response. It is valid until this designer's next call.</summary>
    public Span<double> Impulse(ReadOnlySpan<Complex> response)
    {
        Span<Complex> bins = MemoryMarshal.Cast<double, Complex>(_buffer.AsSpan());
        response.CopyTo(bins);
        return _fft.Inverse(bins);
    }

    /// <summary>The causal response with a given gain at each bin and the least delay, by folding the cepstrum.</summary>
    public Complex[] MinimumPhase(IEnumerable<double> gains)
    {
        Span<double> cepstrum = Impulse([.. gains.Select(gain => new Complex(Math.Log(Math.Max(gain, MinGain)), 0))]);
        for (int i = 1; i < Size / 2; i++)
        {
            cepstrum[i] *= 2;
            cepstrum[Size - i] = 0;
        }

        return Array.ConvertAll(_fft.Forward(_buffer).ToArray(), Complex.Exp);
    }

    /// <summary>The first taps of a causal response, faded out over the last quarter.</summary>
    public float[] CausalTaps(ReadOnlySpan<Complex> response, int count) => Taps(response, 0, count);

    /// <summary>The taps from -before up to count, faded in over the part before time 0 and out over the last quarter.</summary>
    public float[] Taps(ReadOnlySpan<Complex> response, int before, int count)
    {
        Span<double> impulse = Impulse(response);
        if (_window.Before != before || _window.Gains.Length != before + count)
        {
            _window = (before, Window(before, count));
        }

        var taps = new float[before + count];
        for (int i = 0; i < taps.Length; i++)
        {
            taps[i] = (float)(impulse[(i - before) & (Size - 1)] * _window.Gains[i]);
        }

        return taps;
    }

    /// <summary>
    /// The taps from -reach to reach of the filter with a given gain at each bin and no delay, faded over their outer half.
    /// </summary>
    public float[] ZeroPhaseTaps(IEnumerable<double> gains, int reach) =>
        CentredTaps([.. gains.Select(gain => new Complex(gain, 0))], reach);

    /// <summary>The taps from -reach to reach of a response, faded over their outer half.</summary>
    public float[] CentredTaps(ReadOnlySpan<Complex> response, int reach)
    {
        Span<double> impulse = Impulse(response);
        var taps = new float[(2 * reach) + 1];
        for (int i = -reach; i <= reach; i++)
        {
            taps[reach + i] = (float)(impulse[(i + Size) % Size] * Windows.Taper(Math.Abs(i), 0.5 * reach, reach + 1));
        }

        return taps;
    }

    private static double[] Window(int before, int count)
    {
        var gains = new double[before + count];
        for (int i = -before; i < count; i++)
        {
            gains[before + i] = i < 0 ? Windows.Taper(-i, 0, before + 1) : Windows.Taper(i, 0.75 * count, count);
        }

        return gains;
    }
}
