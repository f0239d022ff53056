using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Dsp;

/// <summary>
/// Takes a signal's running mean off it. The mean is three averages in a row. With 0.15 seconds in all or more, it is under -40 dB from
/// 20 Hz up, so there neither level nor phase changes by over 1%.
/// </summary>
/// <param name="seconds">How long it rings.</param>
internal sealed class DcBlocker(double seconds, int sampleRate)
{
    private readonly int _span = (int)Math.Round(sampleRate * seconds / 3);

    /// <summary>How many samples before the first are needed.</summary>
    public int History => 3 * _span;

    /// <param name="input">The history, and then the samples.</param>
    [MethodImpl(Jit.Kernel)]
    public void Apply(ReadOnlySpan<float> input, Span<float> output)
    {
        // The cascade of the three is a third difference, summed three times. Nothing comes before the history.
        double scale = 1 / Math.Pow(_span, 3);
        (double once, double twice, double thrice) = (0, 0, 0);
        for (int i = 0; i < History; i++)
        {
            once += input[i] - (3 * (i < _span ? 0.0 : input[i - _span])) + (3 * (i < 2 * _span ? 0.0 : input[i - (2 * _span)]));
            twice += once;
            thrice += twice;
        }

        ReadOnlySpan<float> now = input.Slice(History, output.Length);
        ReadOnlySpan<float> first = input.Slice(2 * _span, output.Length);
        ReadOnlySpan<float> second = input.Slice(_span, output.Length);
        ReadOnlySpan<float> third = input[..output.Length];
        for (int i = 0; i < output.Length; i++)
        {
            once += ((double)now[i] - third[i]) + (3 * ((double)second[i] - first[i]));
            twice += once;
            thrice += twice;
            output[i] = (float)(now[i] - (scale * thrice));
        }
    }
}
