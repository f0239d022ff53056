using System.Numerics;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>
/// The one grid that all of a scene's work lies on. Geometry is solved at control points a hop apart, counted from sample 0. What a
/// control point's filters give fades in over the hop before it and out over the hop after. A block is sixteen control points, and is the
/// least that a job can be cut into; its last fade overlaps the next block's first.
/// </summary>
public sealed class BlockGrid
{
    internal const int PointsPerBlock = 16;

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
    public int BlockLength => PointsPerBlock * Hop;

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
    internal int History => FrameSize - Hop - Lookahead;

    /// <summary>Control points before a block's own: one for its fade, and enough for the history before that.</summary>
    internal int PointsBefore => 1 + ((History + Hop - 1) / Hop);

    /// <summary>All the control points that a block needs. Two follow its own: one for the fade, and one for the lookahead.</summary>
    internal int PointsTraced => PointsBefore + PointsPerBlock + 2;

    /// <summary>The length of the FFT that convolves a whole block with a long response.</summary>
    internal int ConvolutionSize => 2 * (int)BitOperations.RoundUpToPowerOf2((uint)BlockLength);

    internal int WallTaps { get; }

    internal int PatternTaps { get; }

    internal int GroundTaps { get; }

    /// <summary>Block 0 starts this many samples before scene time 0, where the first control point starts to fade in.</summary>
    internal int LeadIn => Hop;

    /// <summary>The first frame of the output that a block gives.</summary>
    internal long FirstFrameOf(int block) => Math.Max(((long)block * BlockLength) - LeadIn, 0);

    internal int BlockOf(long frame) => (int)((frame + LeadIn) / BlockLength);
}
