using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Reverb;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Acoustics.Tracing;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>What is worked out once for a scene's reverberation and then shared by every thread.</summary>
internal sealed class PreparedTail<T>
    where T : unmanaged, ILanes<T>
{
    private readonly Func<DelayNetwork<T>> _makeNetwork;

    public PreparedTail(Scene scene, BlockGrid grid, FilterMatrix<T> diffuseMix)
    {
        ReverberantField field = scene.Field()!;
        Tail tail = scene.Room!.Tail!;
        DiffuseMix = diffuseMix;

        // A stated time may have a value for a band under the octaves.
        BandCurve rt60 = tail.IsTraced
            ? field.Late.Rt60
            : BandCurve.Sample(ReverberationTime.Bands, frequency => Math.Max(tail.Rt60.At(frequency), LateDecay.MinRt60));
        FoldedLength = (long)(rt60.Max * FoldedTail.DecayDecibels / 60 * grid.SampleRate);
        NetworkOnset onset = SchroederDesign.Onset;
        if (tail.Type == TailType.Schroeder)
        {
            var combs = new Lazy<SchroederDesign>(() => new SchroederDesign(rt60, grid.SampleRate, DiffuseMix.Inputs));
            _makeNetwork = () => new SchroederNetwork<T>(combs.Value, DiffuseMix, grid.BlockLength);
        }
        else
        {
            var lines = new FdnDesign(rt60, grid.SampleRate, DiffuseMix.Inputs);
            _makeNetwork = () => new FeedbackDelayNetwork<T>(lines, DiffuseMix, grid.BlockLength);
            onset = lines.Onset;
        }

        Scatter = new ScatterSettings(
            field,
            new Handover(field.Late, onset, grid.SampleRate),
            scene.Listener.Placement.Trajectory,
            grid.SampleRate,
            DiffuseMix.Inputs,
            Decibels.ToAmplitude(tail.Gain));
    }

    /// <summary>Turns independent noises into the receiver's diffuse field.</summary>
    public FilterMatrix<T> DiffuseMix { get; }

    public ScatterSettings Scatter { get; }

    /// <summary>The samples for which the network is followed after its input has ended, where it is folded into responses.</summary>
    public long FoldedLength { get; }

    public FineStructure CreateNoise() => new(BandNoise.For(Scatter.SampleRate), Scatter.Field.Room.Seed, Scatter.Field.Room.SpeedOfSound);

    public DelayNetwork<T> CreateNetwork() => _makeNetwork();
}
