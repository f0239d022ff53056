using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Motion;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Reverb;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Acoustics.Signals;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>A source with its sound at the scene's rate.</summary>
internal sealed record Emitter(Signal Signal, Trajectory Trajectory, double Amplitude, double StartSample);

/// <summary>A way from any source to the listener, with the spectrum of its walls.</summary>
internal sealed record Route(ImageSource Image, AlignedBuffer Walls);

/// <summary>All that is worked out once for a scene and then only read, by every thread.</summary>
internal sealed class Stage<T>
    where T : unmanaged, ILanes<T>
{
    public Stage(Scene scene, BlockGrid grid)
    {
        Grid = grid;
        Fft = new FrameFft<T>(grid.FrameSize);
        SpeedOfSound = scene.Air.SpeedOfSound;
        Listener = scene.Listener.Placement;
        Receiver = ReceiverFor(scene);
        Routes = [.. RoutesIn(scene.Room)];
        Air = new AirFilters<T>(scene.Air.LossPerMetre, Fft, grid.Lookahead, grid.SampleRate);
        TailTiming = scene.Room is { Tail: { } tail } room ? new TailTiming(room, tail, scene.Air) : null;
        Sources = [.. scene.Sources.Select(source => new Emitter(
            ResampledSignal.At(grid.SampleRate, source.Loop ? new LoopedSignal(source.Sound) : source.Sound),
            source.Placement.Trajectory,
            Decibels.ToAmplitude(source.Gain),
            source.Start * grid.SampleRate))];
    }

    public BlockGrid Grid { get; }

    public FrameFft<T> Fft { get; }

    public double SpeedOfSound { get; }

    public Placement Listener { get; }

    public Receiver<T> Receiver { get; }

    public Emitter[] Sources { get; }

    /// <summary>The direct route comes first.</summary>
    public Route[] Routes { get; }

    public AirFilters<T> Air { get; }

    public TailTiming? TailTiming { get; }

    private Receiver<T> ReceiverFor(Scene scene)
    {
        if (scene.Output.Layout == ChannelLayout.Omni)
        {
            return new OmniReceiver<T>(Fft);
        }

        Head head = scene.Listener.Head ?? throw new ArgumentException("Binaural output needs a listener with a head.", nameof(scene));
        return BinauralReceiver<T>.For(head.Set.Prepare(scene.SampleRate, head.Equalize), Fft);
    }

    private IEnumerable<Route> RoutesIn(Room? room)
    {
        var walls = new WallFilters(room?.Absorption ?? [], Grid.WallTaps, Grid.SampleRate);
        var spectra = new Dictionary<float[], AlignedBuffer>();
        foreach (ImageSource image in PathTable.Audible(room))
        {
            float[] taps = walls.TapsFor(image.Surfaces);
            yield return new Route(image, spectra.TryGetValue(taps, out AlignedBuffer? made) ? made : spectra[taps] = Fft.SpectrumOf(taps));
        }
    }
}
