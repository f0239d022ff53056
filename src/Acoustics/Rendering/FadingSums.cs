using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>
/// The sums of all paths' spectra in a block. Each hop of each channel has two: through the filters at its start, and through those
/// at its end. Fading from one to the other is the same as changing every path's filter a little with each sample.
/// </summary>
internal sealed unsafe class FadingSums<T>(BlockGrid grid, FrameFft<T> fft)
    where T : unmanaged, ILanes<T>
{
    private const int Points = BlockGrid.HopsPerBlock + 1;

    private readonly AlignedBuffer _sums = new(Points * grid.Channels * 2 * grid.FrameSize);
    private readonly AlignedBuffer _progress = Progress(grid.Hop);
    private readonly bool[] _isUsed = new bool[Points];

    /// <summary>For each channel, the sums for the hop before a control point and for the hop after it.</summary>
    public float* At(int point)
    {
        int length = grid.Channels * 2 * grid.FrameSize;
        if (!_isUsed[point])
        {
            _sums.Span.Slice(point * length, length).Clear();
            _isUsed[point] = true;
        }

        return _sums.Row(point, length);
    }

    public float* AtStart(int hop, int channel) => At(hop) + (((2 * channel) + 1) * grid.FrameSize);

    public float* AtEnd(int hop, int channel) => At(hop + 1) + (2 * channel * grid.FrameSize);

    /// <summary>Adds the sound into a block of paths, and leaves the sums empty.</summary>
    public void FadeInto(Span<float> paths)
    {
        for (int hop = 0; hop < BlockGrid.HopsPerBlock; hop++)
        {
            for (int channel = 0; channel < grid.Channels && _isUsed[hop] && _isUsed[hop + 1]; channel++)
            {
                float* start = AtStart(hop, channel), end = AtEnd(hop, channel);
                fft.Inverse(start);
                fft.Inverse(end);
                int first = (channel * (grid.BlockLength + grid.OverlapLength)) + grid.LeadIn + (hop * grid.Hop);
                fixed (float* output = paths.Slice(first, grid.Hop))
                {
                    Fade(start + grid.History, end + grid.History, _progress.Row(0, grid.Hop), output, grid.Hop);
                }
            }
        }

        Array.Clear(_isUsed);
    }

    /// <summary>The share of a hop that has passed at each sample.</summary>
    private static AlignedBuffer Progress(int hop)
    {
        var progress = new AlignedBuffer(hop);
        for (int i = 0; i < hop; i++)
        {
            progress.Span[i] = (float)i / hop;
        }

        return progress;
    }

    [MethodImpl(Jit.Kernel)]
    private static void Fade(float* start, float* end, float* progress, float* output, nint count)
    {
        for (nint i = 0; i < count; i += T.Count)
        {
            T faded = T.MultiplyAdd(T.Load(end + i) - T.Load(start + i), T.Load(progress + i), T.Load(start + i));
            (T.Load(output + i) + faded).Store(output + i);
        }
    }
}
