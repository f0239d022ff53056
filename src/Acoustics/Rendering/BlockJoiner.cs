using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>
/// Overlap-adds blocks, in order, into the output. Every block comes with its own overlap, so this cannot tell where a
/// job was cut, and neither can the samples.
/// </summary>
public sealed class BlockJoiner
{
    private readonly float[] _overlaps;
    private readonly OutputFilter? _headphones;
    private readonly float[] _joined;
    private readonly float[] _interleaved;
    private int _toSkip;
    private long _toGive;

    public BlockJoiner(Scene scene)
        : this(scene, firstBlock: 0)
    {
    }

    /// <summary>For a stretch that starts later. Its first block lacks the overlap of the one before.</summary>
    internal BlockJoiner(Scene scene, int firstBlock)
    {
        Grid = new BlockGrid(scene);
        _overlaps = new float[Grid.Channels * Grid.OverlapLength];
        _headphones = scene is { Output.Layout: ChannelLayout.Binaural, Listener.Head.Headphones: { } headphones }
            ? OutputFilter.For(headphones.Filters(scene.SampleRate), Grid.BlockLength)
            : null;
        _joined = new float[Grid.Channels * Grid.BlockLength];
        _interleaved = new float[Grid.Channels * Grid.BlockLength];
        _toSkip = firstBlock == 0 ? Grid.LeadIn : 0;
        _toGive = scene.Frames - Grid.FirstFrameOf(firstBlock);
    }

    public BlockGrid Grid { get; }

    /// <summary>Takes the next block, and returns the interleaved output that it completes, valid until the next call.</summary>
    /// <param name="reverb">The reverberator's output for the block, or nothing.</param>
    public Span<float> Join(ReadOnlySpan<float> paths, ReadOnlySpan<float> reverb)
    {
        (int length, int overlap, int channels) = (Grid.BlockLength, Grid.OverlapLength, Grid.Channels);
        for (int channel = 0; channel < channels; channel++)
        {
            ReadOnlySpan<float> own = paths.Slice(channel * (length + overlap), length + overlap);
            Span<float> joined = _joined.AsSpan(channel * length, length), carried = _overlaps.AsSpan(channel * overlap, overlap);
            own[..length].CopyTo(joined);
            Samples.Add(joined, carried);
            own[length..].CopyTo(carried);
        }

        Samples.Add(_joined, reverb);
        _headphones?.Process(_joined);

        int frames = (int)Math.Min(length - _toSkip, _toGive);
        Interleave(_joined.AsSpan(_toSkip), length, frames, channels, _interleaved);
        _toSkip = 0;
        _toGive -= frames;
        return _interleaved.AsSpan(0, frames * channels);
    }

    /// <param name="stride">Floats from one channel to the next.</param>
    [MethodImpl(Jit.Kernel)]
    private static unsafe void Interleave(ReadOnlySpan<float> planar, int stride, int frames, int channels, Span<float> interleaved)
    {
        fixed (float* from = planar[..(((channels - 1) * stride) + frames)], to = interleaved[..(frames * channels)])
        {
            // Two channels at a time, which for ears is one pass.
            for (int channel = 0; channel < channels; channel += 2)
            {
                int other = Math.Min(channel + 1, channels - 1) - channel;
                float* first = from + (channel * stride), second = first + (other * stride), frame = to + channel;
                for (nint i = 0; i < frames; i++, frame += channels)
                {
                    frame[0] = first[i];
                    frame[other] = second[i];
                }
            }
        }
    }
}
