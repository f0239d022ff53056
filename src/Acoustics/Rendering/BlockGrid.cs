using System.Numerics;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>
/// The one grid that all of a scene's work lies on. Geometry is solved at control points a hop apart, counted from sample 0. Over a hop,
/// what the filters at its start give fades into what those at its end give. A block is sixteen hops, and is the least that a job can be
/// cut into. Its reverberation starts a hop before its paths do, so it overlaps the next block by a hop.
/// </summary>
public sealed class BlockGrid
{
    internal const int HopsPerBlock = 16;

    /// <summary>A path that turns slowly gets new filters only after this many hops.</summary>
    internal const int HopsPerStride = 4;

    private readonly long _outputFrames;

    public BlockGrid(Scene scene)
    {
        // Sizes double with each octave of sample rate, so they keep roughly their lengths in time.
        int unit = 16;
        while (unit * 1500 < scene.SampleRate)
        {
            unit *= 2;
        }

        // In a room, paths are many and short. In the open they are few, but kilometres of air need a long
        // filter, and the wave that creeps along soft ground a longer one still.
        bool longRange = scene.Outdoor is not null || (scene.Room is null && scene.Air.Absorbs);
        Hop = 22 * unit;
        FrameSize = (scene.Outdoor?.Ground is SoftGround ? 128 : longRange ? 64 : 32) * unit;
        Lookahead = (longRange ? 20 : 1) * unit;
        History = FrameSize - Hop - Lookahead;
        PointsBefore = (History + Hop - 1) / Hop;
        WallTaps = 5 * unit;
        PatternTaps = 3 * unit;
        GroundTaps = 76 * unit;
        SampleRate = scene.SampleRate;
        Channels = scene.Output.Channels;
        _outputFrames = scene.Frames;
    }

    public int SampleRate { get; }

    public int Channels { get; }

    /// <summary>Samples in a block.</summary>
    public int BlockLength => HopsPerBlock * Hop;

    /// <summary>How many samples a block's sound runs on into the next block.</summary>
    public int OverlapLength => Hop;

    /// <summary>The floats in a block of paths: for each channel in turn, the block and then its overlap.</summary>
    public int PathsLength => Channels * (BlockLength + OverlapLength);

    /// <summary>How many blocks cover the output.</summary>
    public int Blocks => (int)(((_outputFrames + LeadIn - 1) / BlockLength) + 1);

    /// <summary>Samples from one control point to the next: 14.7 ms at 48 kHz.</summary>
    internal int Hop { get; }

    /// <summary>The FFT's length. A frame holds one hop of a path's signal, with what the filters need before and after it.</summary>
    internal int FrameSize { get; }

    /// <summary>Samples after the hop, for the half of the air's filter that comes before its centre.</summary>
    internal int Lookahead { get; }

    /// <summary>Samples before the hop, over which the walls, the air and the head ring.</summary>
    internal int History { get; }

    /// <summary>Control points before a block's own, for the history.</summary>
    internal int PointsBefore { get; }

    /// <summary>All the control points that a block needs. Two follow its own: one where it ends, and one for the lookahead.</summary>
    internal int PointsTraced => PointsBefore + HopsPerBlock + 2;

    /// <summary>The length of the FFT that convolves a whole block with a long response.</summary>
    internal int ConvolutionSize => 2 * (int)BitOperations.RoundUpToPowerOf2((uint)BlockLength);

    /// <summary>
    /// The most blocks of still sources that are convolved at once: a power of two up to 16, which leaves a long scene at least 32 spans
    /// to share out.
    /// </summary>
    internal int MaxSpanBlocks => 1 << BitOperations.Log2((uint)Math.Clamp(Blocks / 32, 2, 16));

    internal int WallTaps { get; }

    internal int PatternTaps { get; }

    internal int GroundTaps { get; }

    /// <summary>Block 0 starts this many samples before scene time 0.</summary>
    internal int LeadIn => Hop;

    /// <summary>The first frame of the output that a block gives.</summary>
    internal long FirstFrameOf(int block) => Math.Max(((long)block * BlockLength) - LeadIn, 0);

    internal int BlockOf(long frame) => (int)((frame + LeadIn) / BlockLength);
}
