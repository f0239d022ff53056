using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Motion;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Radiation;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Acoustics.Tracing;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>
/// The strength and clarity, at 1 kHz, that an omnidirectional source gives anywhere in a room. They are sums of energies, so nothing is
/// rendered. Source and listener change places, which changes no energy, and lets one trace serve all points. Thread-safe.
/// </summary>
internal sealed class RoomSurvey
{
    private const double EarlySeconds = 0.08;

    /// <summary>Strength counts from the energy in the free field at 10 m.</summary>
    private const double ReferenceEnergy = 0.01;

    private readonly Scene _swapped;
    private readonly Vec3 _source;
    private readonly PathTable _paths;

    public RoomSurvey(Scene scene, Vec3 source)
    {
        _source = source;
        _swapped = scene with { Listener = scene.Listener with { Placement = new Placement(new FixedPosition(source)) } };
        _paths = new PathTable(_swapped);
    }

    /// <summary>G and C80 in decibels.</summary>
    public (double Strength, double Clarity) At(Vec3 point)
    {
        Source there = _swapped.Sources[0] with { Placement = new Placement(new FixedPosition(point)), Directivity = Directivity.Omni };
        List<(double Delay, double Energy)> arrivals = [.. _paths.At(there, 0).Select(path => (path.Delay, Math.Pow(path.Gain(1000), 2)))];
        double straight = (point - _source).Length / _swapped.Air.SpeedOfSound;
        double first = arrivals.Select(arrival => arrival.Delay).DefaultIfEmpty(straight).Min();
        if (_swapped.Field() is { } field)
        {
            arrivals.AddRange(Reverberation(field, point, straight));
        }

        double all = arrivals.Sum(arrival => arrival.Energy);
        double late = arrivals.Where(arrival => arrival.Delay > first + EarlySeconds).Sum(arrival => arrival.Energy);
        return (10 * Math.Log10(all / ReferenceEnergy), 10 * Math.Log10((all - late) / late));
    }

    private IEnumerable<(double Delay, double Energy)> Reverberation(ReverberantField field, Vec3 point, double straight)
    {
        var echogram = new Echogram();
        field.Evaluate(point, _source, echogram, new FieldScratch());
        double gain = Math.Pow(10, _swapped.Room!.Tail!.Gain / 10);
        LateDecay late = field.Late;
        for (int bin = 0; bin < late.HandoverBin; bin++)
        {
            yield return (straight + LagBins.Centre(bin), gain * echogram.Energy[bin][Octaves.Middle]);
        }

        double rest = (late.PowerAtHandover(echogram, late.HandoverBin) / late.NepersPerSecond)[Octaves.Middle];
        yield return (double.PositiveInfinity, gain * rest);
    }
}
