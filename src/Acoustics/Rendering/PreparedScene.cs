using RenderFarm.Acoustics.Arrays;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Motion;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Radiation;
using RenderFarm.Acoustics.Routing;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Acoustics.Signals;
using RenderFarm.Acoustics.Tracing;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>A source with its sound at the scene's rate.</summary>
/// <param name="Filters">Null if the source's pattern is the same at every frequency.</param>
internal sealed record Emitter<T>(Source Source, Signal Signal, double Amplitude, double StartSample, PatternFilters<T>? Filters)
    where T : unmanaged, ILanes<T>
{
    public Trajectory Trajectory { get; } = Source.Placement.Trajectory;

    public bool IsDirectional { get; } = Source.Directivity != Directivity.Omni;

    public SoundPart Part => Source.Part;
}

/// <summary>All that is worked out once for a scene and then shared by every thread.</summary>
internal sealed class PreparedScene<T>
    where T : unmanaged, ILanes<T>
{
    private readonly Lazy<FilterMatrix<T>> _diffuseMix;
    private readonly Lazy<AlignedBuffer[]> _decorrelators;

    public PreparedScene(Scene scene, BlockGrid grid)
    {
        int rate = grid.SampleRate;
        Grid = grid;
        Fft = FrameFft<T>.OfSize(grid.FrameSize);
        SpeedOfSound = scene.Air.SpeedOfSound;
        Listener = scene.Listener.Placement;
        Receiver = ReceiverFor(scene);
        Routes = scene.Routes;
        Walls = new WallFilters<T>(scene.Surfaces, Fft, grid.WallTaps, rate);
        Air = scene.Room is null
            ? new AirFilters<T>(scene.LossPerMetre, Fft, grid.Lookahead, rate)
            : AirFilters<T>.InRoom(scene.Air, Fft, grid.Lookahead, rate);
        Diffraction = new DiffractionFilters<T>(Fft, grid.WallTaps, rate, SpeedOfSound);
        Ground = scene.Outdoor?.Ground is SoftGround soft ? new GroundFilters<T>(soft, Fft, grid.GroundTaps, rate, SpeedOfSound) : null;
        ReflectionDc = scene.Room is { ReflectionOrder: > 0 } ? new ReflectionDc(rate, hasTail: scene.Room.Tail is not null) : null;
        ImageLimit = scene.ImageLimit;
        _diffuseMix = new(() => DiffuseMixes<T>.For(scene, Receiver, grid));
        _decorrelators = new(() => [.. Enumerable.Range(0, DiffuseMix.Inputs)
            .Select(index => FrameFft<T>.OfSize(grid.ConvolutionSize).SpectrumOf(Decorrelator.Taps(index, rate)))]);
        Tail = scene.Room?.Tail is null ? null : new PreparedTail<T>(scene, grid, DiffuseMix);
        FoldsTail = FoldedTail.Suits(scene);

        Dictionary<Directivity, PatternFilters<T>> patterns = scene.Sources.Select(source => source.Directivity).Distinct()
            .Where(pattern => pattern is not FirstOrderPattern)
            .ToDictionary(pattern => pattern, pattern => new PatternFilters<T>(pattern, Fft, grid.PatternTaps, rate));
        Sources = [.. scene.Sources.Select(source => new Emitter<T>(
            source,
            ResampledSignal.At(rate, source.Played),
            Decibels.ToAmplitude(source.Gain),
            source.Start * rate,
            patterns.GetValueOrDefault(source.Directivity)))];
    }

    public BlockGrid Grid { get; }

    public FrameFft<T> Fft { get; }

    public double SpeedOfSound { get; }

    public Placement Listener { get; }

    public Receiver<T> Receiver { get; }

    public Emitter<T>[] Sources { get; }

    public RouteFinder Routes { get; }

    public WallFilters<T> Walls { get; }

    public AirFilters<T> Air { get; }

    public DiffractionFilters<T> Diffraction { get; }

    public GroundFilters<T>? Ground { get; }

    /// <summary>For a room's reflections; null where there are none.</summary>
    public ReflectionDc? ReflectionDc { get; }

    public ImageLimit? ImageLimit { get; }

    public PreparedTail<T>? Tail { get; }

    /// <summary>Whether the delay network's sound is part of each source's response, so that the send stays silent.</summary>
    public bool FoldsTail { get; }

    /// <summary>What a still source's response has: the channels, and the send if that is used.</summary>
    public int StillOutputs => Grid.Channels + (Tail is null || FoldsTail ? 0 : 1);

    /// <summary>Turns independent signals into the receiver's diffuse field.</summary>
    public FilterMatrix<T> DiffuseMix => _diffuseMix.Value;

    /// <summary>The spectra of the filters that make those signals from one recording.</summary>
    public AlignedBuffer[] Decorrelators => _decorrelators.Value;

    private Receiver<T> ReceiverFor(Scene scene) => (scene.Output.Layout, scene.Output.Microphones) switch
    {
        (ChannelLayout.Binaural, _) => new BinauralReceiver<T>(scene.Listener.Head!, Fft, Grid, SpeedOfSound),
        (ChannelLayout.Speakers, _) => new SpeakerReceiver<T>(scene.Output.Speakers!, Fft),
        (ChannelLayout.Microphones, OpenArray open) =>
            new OpenArrayReceiver<T>(open, turns: Listener.Facing?.IsFixed != true, Fft, Grid.SampleRate, SpeedOfSound),
        (ChannelLayout.Microphones, SphereArray sphere) => new SphereReceiver<T>(sphere, Fft, Grid, SpeedOfSound),
        (ChannelLayout.Microphones, MeasuredArray measured) => new MeasuredArrayReceiver<T>(measured.Prepare(Grid.SampleRate), Fft),
        _ => new AmbisonicReceiver<T>(Fft, Grid.Channels),
    };
}
