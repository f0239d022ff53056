using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Dsp;

/// <summary>Takes a signal's running mean off it. The mean is one average, and then two that round off its edges.</summary>
/// <param name="meanSeconds">The span of the first average.</param>
/// <param name="edgeSeconds">The span of each of the others.</param>
internal sealed class DcBlocker(double meanSeconds, double edgeSeconds, int sampleRate)
{
    /// <summary>Samples whose differences are taken together, before the sums, which go one by one.</summary>
    private const int RunLength = 512;

    private readonly int _span = (int)Math.Round(sampleRate * meanSeconds);
    private readonly int _edge = (int)Math.Round(sampleRate * edgeSeconds);

    /// <summary>How many samples before the first are needed.</summary>
    public int History => _span + (2 * _edge);

    /// <param name="input">The history, and then the samples.</param>
    [SkipLocalsInit]
    public void Apply(ReadOnlySpan<float> input, Span<float> output)
    {
        // The cascade of the three is a third difference, summed three times. Nothing comes before the history.
        Span<double> run = stackalloc double[RunLength];
        Span<float> plus = stackalloc float[RunLength], minus = stackalloc float[RunLength];
        (double, double, double) sums = default;
        for (int start = -History; start < output.Length;)
        {
            int count = Math.Min(RunLength, (start < 0 ? 0 : output.Length) - start);
            int now = History + start;
            run.Clear();
            AddDifferences(RunAt(input, now, plus), RunAt(input, now - _span, minus), 1, run);
            AddDifferences(RunAt(input, now - (2 * _edge), plus), RunAt(input, now - History, minus), 1, run);
            AddDifferences(RunAt(input, now - _edge - _span, plus), RunAt(input, now - _edge, minus), 2, run);
            sums = SumThrice(run[..count], sums);
            if (start >= 0)
            {
                SubtractMeans(input.Slice(now, count), run, output[start..]);
            }

            start += count;
        }
    }

    [MethodImpl(Jit.Kernel)]
    private static (double, double, double) SumThrice(Span<double> values, (double, double, double) sums)
    {
        (double once, double twice, double thrice) = sums;
        foreach (ref double value in values)
        {
            once += value;
            twice += once;
            thrice += twice;
            value = thrice;
        }

        return (once, twice, thrice);
    }

    /// <summary>A run of the input, with zeros for what lies outside it.</summary>
    private static ReadOnlySpan<float> RunAt(ReadOnlySpan<float> input, int index, Span<float> scratch)
    {
        if (index >= 0 && index + RunLength <= input.Length)
        {
            return input.Slice(index, RunLength);
        }

        scratch.Clear();
        (int from, int to) = (Math.Max(index, 0), Math.Min(index + RunLength, input.Length));
        if (from < to)
        {
            input[from..to].CopyTo(scratch[(from - index)..]);
        }

        return scratch;
    }

    [MethodImpl(Jit.Kernel)]
    private static void AddDifferences(ReadOnlySpan<float> plus, ReadOnlySpan<float> minus, double weight, Span<double> sums)
    {
        ReadOnlySpan<Vector<float>> a = MemoryMarshal.Cast<float, Vector<float>>(plus), b = MemoryMarshal.Cast<float, Vector<float>>(minus);
        Span<Vector<double>> halves = MemoryMarshal.Cast<double, Vector<double>>(sums);
        for (int i = 0; i < a.Length; i++)
        {
            halves[2 * i] += weight * (Vector.WidenLower(a[i]) - Vector.WidenLower(b[i]));
            halves[(2 * i) + 1] += weight * (Vector.WidenUpper(a[i]) - Vector.WidenUpper(b[i]));
        }
    }

    [MethodImpl(Jit.Kernel)]
    private void SubtractMeans(ReadOnlySpan<float> samples, ReadOnlySpan<double> sums, Span<float> output)
    {
        double scale = 1 / ((double)_span * _edge * _edge);
        int i = 0;
        for (; i <= samples.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            Vector<float> now = Vector.Create(samples[i..]);
            Vector<double> low = Vector.WidenLower(now) - (scale * Vector.Create(sums[i..]));
            Vector<double> high = Vector.WidenUpper(now) - (scale * Vector.Create(sums[(i + Vector<double>.Count)..]));
            Vector.Narrow(low, high).CopyTo(output[i..]);
        }

        for (; i < samples.Length; i++)
        {
            output[i] = (float)(samples[i] - (scale * sums[i]));
        }
    }
}
