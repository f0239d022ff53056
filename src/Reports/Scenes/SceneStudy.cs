using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Measuring;
using RenderFarm.Acoustics.Motion;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats.Heads;

namespace RenderFarm.Reports.Scenes;

/// <summary>Everything that a report shows, rendered and measured: one source at one instant, and an excerpt of the whole.</summary>
internal sealed class SceneStudy
{
    private const double ExcerptSeconds = 20;

    public SceneStudy(Scene scene, Source source, double time, CancellationToken cancellation)
    {
        // A report is for ears, whatever layout the scene is rendered in.
        Head = scene.Listener.Head ?? new Head(HrirSets.Kemar, Equalize: true);
        Scene = scene with { Listener = scene.Listener with { Head = Head }, Output = new OutputFormat() };
        (Source, Time, Table) = (source, time, new PathTable(scene));
        Placement listener = scene.Listener.Placement;
        Microphones = [.. (scene.Output.OpenArray?.Microphones ?? [])
            .Select(microphone => listener.Trajectory.At(time).Position + listener.OrientationAt(time).Axes.ToWorld(microphone.Position))];

        Scene still = ImpulseResponse.SceneFor(Scene, source, time), omni = still with { Output = new OutputFormat(ChannelLayout.Omni) };
        Scene bare = omni with { Room = omni.Room is null ? null : omni.Room with { ReflectionOrder = 0, Tail = null } };
        float[][] Render(Scene part) => Renderer.For(part).RenderAll(cancellation);
        Paths = new PathTable(still).At(still.Sources[0], 0);
        Response = Render(omni)[0];
        float[] direct = Render(bare with { Outdoor = bare.Outdoor is null ? null : bare.Outdoor with { Ground = null } })[0];
        float[][] ears = Render(still);
        double arrival = Paths is [] ? 0 : Paths.Min(path => path.Delay);
        Bands = [.. BandCurve.OctaveBands.Where(centre => centre < 0.36 * scene.SampleRate).AsParallel().AsOrdered()
            .Select(centre => (centre, RoomMeasures.Of(Response, direct, ears, arrival, centre, scene.SampleRate)))];
        Rt60 = DecayTime.Of(still);
        Excerpt = Render(Scene with { Duration = Math.Min(scene.Duration, ExcerptSeconds) });
    }

    public Scene Scene { get; }

    public Head Head { get; }

    public Source Source { get; }

    public double Time { get; }

    public PathTable Table { get; }

    /// <summary>Where they are at <see cref="Time"/>, if the scene's output has microphones in the air.</summary>
    public Vec3[] Microphones { get; }

    /// <summary>With the source and the listener held still, as for <see cref="Response"/>.</summary>
    public IReadOnlyList<HeardPath> Paths { get; }

    /// <summary>At an omnidirectional microphone.</summary>
    public float[] Response { get; }

    public (double Centre, RoomMeasures Measures)[] Bands { get; }

    /// <summary>Stated, or traced over the whole room; null if there is no tail.</summary>
    public BandCurve? Rt60 { get; }

    /// <summary>The two ears, from the scene's start.</summary>
    public float[][] Excerpt { get; }

    /// <summary>Times evenly spread over the scene.</summary>
    public IEnumerable<double> Times(int count) => Enumerable.Range(0, count).Select(i => Scene.Duration * i / (count - 1));
}
