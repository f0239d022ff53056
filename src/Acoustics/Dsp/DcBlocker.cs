using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Dsp;

/// <summary>Takes a signal's running mean off it. The mean is one average, and then two that round off its edges.</summary>
/// <param name="meanSeconds">The span of the first average.</param>
/// <param name="edgeSeconds">The span of each of the others.</param>
internal sealed class DcBlocker(double meanSeconds, double edgeSeconds, int sampleRate)
{
    private readonly int _span = (int)Math.Round(sampleRate * meanSeconds);
    private readonly int _edge = (int)Math.Round(sampleRate * edgeSeconds);

    /// <summary>How many samples before the first are needed.</summary>
    public int History => _span + (2 * _edge);

    /// <param name="input">The history, and then the samples.</param>
    [MethodImpl(Jit.Kernel)]
    public void Apply(ReadOnlySpan<float> input, Span<float> output)
    {
        // The cascade of the three is a third difference, summed three times. Nothing comes before the history.
        double scale = 1 / ((double)_span * _edge * _edge);
        (double once, double twice, double thrice) = (0, 0, 0);
        for (int i = 0; i < History; i++)
        {
            once += SecondDifference(input, i, _edge) - SecondDifference(input, i - _span, _edge);
            twice += once;
            thrice += twice;
        }

        ReadOnlySpan<float> now = input[History..];
        ReadOnlySpan<float> recent = input[(_span + _edge)..];
        ReadOnlySpan<float> lessRecent = input[_span..];
        ReadOnlySpan<float> old = input[(2 * _edge)..];
        ReadOnlySpan<float> older = input[_edge..];
        for (int i = 0; i < output.Length; i++)
        {
            once += ((double)now[i] - old[i]) + ((double)lessRecent[i] - input[i]) + (2 * ((double)older[i] - recent[i]));
            twice += once;
            thrice += twice;
            output[i] = (float)(now[i] - (scale * thrice));
        }
    }

    [MethodImpl(Jit.Inline)]
    private static double SecondDifference(ReadOnlySpan<float> input, int index, int step) =>
        At(input, index) + At(input, index - (2 * step)) - (2 * At(input, index - step));

    [MethodImpl(Jit.Inline)]
    private static double At(ReadOnlySpan<float> input, int index) => (uint)index < (uint)input.Length ? input[index] : 0;
}
