using System.Diagnostics;
using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Dsp;

/// <summary>
/// A stretch of a signal as the coefficient streams of <see cref="FractionalDelay"/>: for each sample, the polynomial that gives the
/// signal from there to the next. Only the tiles that are asked for are filtered. One thread's.
/// </summary>
internal sealed unsafe class FarrowStreams<T>
    where T : unmanaged, ILanes<T>
{
    public const int TileLength = 256;

    /// <summary>Samples to each side of a tile that its streams depend on: the interpolator's reach, in whole vectors.</summary>
    public const int Reach = 32;

    private const int Count = FractionalDelay.Degree + 1;

    private readonly AlignedBuffer _lowPassed = new(TileLength + (2 * Reach));
    private AlignedBuffer _streams = new(0);
    private TileState[] _tiles = [];
    private float* _samples;
    private int _length;

    /// <summary>Samples whose tiles are all filtered, and none silent. Most reads lie within them.</summary>
    private (int First, int End) _heard;

    private enum TileState : byte
    {
        Unfiltered,
        Silent,
        Heard,
    }

    /// <summary>Floats from one stream to the next.</summary>
    public nint Stride { get; private set; }

    /// <summary>The taps that the signal goes through first, centred on time 0; null for none.</summary>
    public float[]? LowPass { get; private set; }

    /// <summary>Turns to a new stretch.</summary>
    /// <param name="samples">They stay in place, and go on to each side for <see cref="Reach"/> and half the low-pass.</param>
    /// <param name="length">A whole number of tiles.</param>
    public void Reset(float* samples, int length, float[]? lowPass)
    {
        Debug.Assert(length % TileLength == 0, "The stretch is whole tiles.");
        _samples = samples;
        (_length, LowPass) = (length, lowPass);

        // Spreading the streams over a page keeps them out of each other's cache sets.
        Stride = (length | 1023) + 1 + 176;
        Array.Clear(_tiles);
        _heard = default;
    }

    /// <summary>Sample 0 of the first stream, once the samples from one index up to another are ready in all; null if silent.</summary>
    [MethodImpl(Jit.Inline)]
    public float* Ready(int first, int end) =>
        first >= _heard.First && end <= _heard.End ? _streams.At(0, Stride * Count) : FilterTiles(first, end);

    [MethodImpl(Jit.Kernel)]
    private static void Convolve(float* samples, float[] taps, float* output, int count)
    {
        Debug.Assert(count % (4 * T.Count) == 0, "Four vectors are summed at a time.");
        for (int i = 0; i < count; i += 4 * T.Count)
        {
            Doubled<T> first = default, second = default;
            float* x = samples + i - (taps.Length / 2);
            foreach (float tap in taps)
            {
                Doubled<T> weight = Doubled<T>.All(tap);
                first = Doubled<T>.MultiplyAdd(Doubled<T>.Load(x), weight, first);
                second = Doubled<T>.MultiplyAdd(Doubled<T>.Load(x + Doubled<T>.Count), weight, second);
                x++;
            }

            first.Store(output + i);
            second.Store(output + i + Doubled<T>.Count);
        }
    }

    /// <summary>
    /// The kernel is symmetric about the middle of two samples. So the even powers of the distance from there take the sums of
    /// opposite samples and the odd powers their differences, which halves the multiplications.
    /// </summary>
    [MethodImpl(Jit.Kernel)]
    private static void WriteStreams(float* samples, float* coefficients, float* streams, nint stride)
    {
        for (nint i = 0; i < TileLength; i += Doubled<T>.Count)
        {
            Doubled<T> s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default;
            float* before = samples + i + 1 - FractionalDelay.Reach;
            float* after = samples + i + FractionalDelay.Reach;
            for (float* c = coefficients; before < after; before++, after--, c += Count)
            {
                Doubled<T> earlier = Doubled<T>.Load(before), later = Doubled<T>.Load(after);
                Doubled<T> sum = later + earlier, difference = later - earlier;
                s0 = Doubled<T>.MultiplyAdd(sum, Doubled<T>.All(c[0]), s0);
                s1 = Doubled<T>.MultiplyAdd(difference, Doubled<T>.All(c[1]), s1);
                s2 = Doubled<T>.MultiplyAdd(sum, Doubled<T>.All(c[2]), s2);
                s3 = Doubled<T>.MultiplyAdd(difference, Doubled<T>.All(c[3]), s3);
                s4 = Doubled<T>.MultiplyAdd(sum, Doubled<T>.All(c[4]), s4);
                s5 = Doubled<T>.MultiplyAdd(difference, Doubled<T>.All(c[5]), s5);
            }

            s0.Store(streams + i);
            s1.Store(streams + i + stride);
            s2.Store(streams + i + (2 * stride));
            s3.Store(streams + i + (3 * stride));
            s4.Store(streams + i + (4 * stride));
            s5.Store(streams + i + (5 * stride));
        }
    }

    private float* FilterTiles(int first, int end)
    {
        if (first < 0 || end > _length)
        {
            throw new InvalidOperationException($"A read from {first} to {end} leaves the {_length} samples that were loaded.");
        }

        if (_streams.Length < Stride * Count || _tiles.Length < _length / TileLength)
        {
            _streams = new AlignedBuffer((int)Stride * Count * 5 / 4);
            _tiles = new TileState[_streams.Length / Count / TileLength];
        }

        bool isHeard = false;
        for (int start = first / TileLength * TileLength; start < end; start += TileLength)
        {
            ref TileState tile = ref _tiles[start / TileLength];
            tile = tile == TileState.Unfiltered ? FilterTile(start) : tile;
            if (tile == TileState.Heard)
            {
                bool joinsOn = start >= _heard.First && start <= _heard.End;
                _heard = joinsOn ? (_heard.First, Math.Max(_heard.End, start + TileLength)) : (start, start + TileLength);
                isHeard = true;
            }
        }

        return isHeard ? _streams.At(0, Stride * Count) : null;
    }

    private TileState FilterTile(int first)
    {
        float* samples = _samples + first;
        int reach = Reach + ((LowPass?.Length ?? 0) / 2);
        if (Samples.AreSilent(new ReadOnlySpan<float>(samples - reach, TileLength + (2 * reach))))
        {
            for (int stream = 0; stream < Count; stream++)
            {
                _streams.Span.Slice((int)(stream * Stride) + first, TileLength).Clear();
            }

            return TileState.Silent;
        }

        if (LowPass is not null)
        {
            Convolve(samples - Reach, LowPass, _lowPassed.At(0, _lowPassed.Length), _lowPassed.Length);
            samples = _lowPassed.At(Reach, TileLength);
        }

        fixed (float* coefficients = FractionalDelay.Coefficients)
        {
            WriteStreams(samples, coefficients, _streams.At(first, (Stride * (Count - 1)) + TileLength), Stride);
        }

        return TileState.Heard;
    }
}
