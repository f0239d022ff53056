using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Tracing;

/// <summary>
/// The echogram in every probe of a room, for a source at one point. By reciprocity it is also the echogram at that point of a
/// source in each probe, so one trace from the listener serves all sources. The air's absorption is not in it yet.
/// </summary>
internal sealed class EnergyField(ProbeGrid grid, Vec3 origin)
{
    /// <summary>Each holds energy times cubic metres.</summary>
    private readonly Echogram?[] _sums = new Echogram?[grid.IndexLimit];

    private readonly List<Probe> _reached = [];

    public Vec3 Origin => origin;

    /// <summary>The bins that are complete in every probe.</summary>
    public int Bins { get; set; }

    public Echogram SumsOf(Probe probe)
    {
        if (_sums[probe.Index] is not { } sums)
        {
            sums = new Echogram();
            _sums[probe.Index] = sums;
            _reached.Add(probe);
        }

        return sums;
    }

    /// <summary>Adds the mean of some probes, by their weights and volumes.</summary>
    public void AddMean(List<(Probe Probe, double Weight)> probes, double gain, Echogram echogram)
    {
        double cubicMetres = 0;
        foreach ((Probe probe, double weight) in probes)
        {
            cubicMetres += weight * probe.CubicMetres;
        }

        foreach ((Probe probe, double weight) in probes)
        {
            if (_sums[probe.Index] is { } sums)
            {
                echogram.Add(sums, (float)(gain * weight / cubicMetres));
            }
        }
    }

    /// <summary>The sums over some districts of the floor, with the air's absorption: far less noisy than a probe's.</summary>
    public Echogram[] Districts(int perSide, TracedRoom room)
    {
        int Along(Probe probe, int axis) =>
            Math.Min((int)(perSide * (probe.Centroid[axis] - grid.Bounds.Low[axis]) / grid.Bounds.Size[axis]), perSide - 1);
        return [.. _reached.GroupBy(probe => (Along(probe, 0), Along(probe, 1))).Select(district =>
        {
            var sum = new Echogram();
            sum.Clear(Bins);
            foreach (Probe probe in district)
            {
                sum.Add(_sums[probe.Index]!, 1);
            }

            sum.Absorb(room.AirNepersPerSecond, district.Average(probe => (probe.Centroid - origin).Length) / room.SpeedOfSound);
            return sum;
        })];
    }
}
