using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>Gathers all that colours a path before the receiver: the source's pattern, walls, edges, the ground and the air.</summary>
internal sealed unsafe class PathShaper<T>(PreparedScene<T> scene)
    where T : unmanaged, ILanes<T>
{
    /// <summary>Whether a path's filter changes only with its length and with the direction in which it leaves the source.</summary>
    public bool IsSpecular(TracedPath path) => path.Route.Bends.Length == 0 && scene.Ground is null;

    /// <summary>The spectrum of a path's bounces, for <see cref="At"/>.</summary>
    public float* WallsOf(TracedPath path) => scene.Walls.SpectrumFor(path.Route.Surfaces).Row(0, scene.Grid.FrameSize);

    /// <param name="scratch">Room for a spectrum, on which the result may depend.</param>
    public PathFilter At(Emitter<T> source, TracedPath path, int point, float* walls, float* scratch)
    {
        ref readonly Arrival arrival = ref path.Arrivals[point];
        float* spectrum = walls;
        if (path.Route.Bends.Length > 0)
        {
            scene.Diffraction.Apply(arrival.Detour, spectrum, scratch);
            spectrum = scratch;
        }
        else if (scene.Ground is not null && path.Route.Surfaces.Length > 0)
        {
            scene.Ground.Apply(Math.Abs(arrival.From.Z), arrival.Distance, spectrum, scratch);
            spectrum = scratch;
        }

        double gain = 1;
        if (source.Filters is not null)
        {
            source.Filters.Apply(path.Departures[point], spectrum, scratch);
            spectrum = scratch;
        }
        else if (source.IsDirectional)
        {
            gain = source.Source.Directivity.Gain(path.Departures[point], frequency: 0);
        }

        return scene.Air.Over(arrival.Distance, spectrum, gain);
    }
}
