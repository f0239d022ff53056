using OxyPlot;
using OxyPlot.Axes;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Hrtf;

namespace RenderFarm.Reports.Heads;

/// <summary>The directions at one elevation, as plots over azimuth show them.</summary>
internal static class Ring
{
    private const int StepDegrees = 2;

    public static IReadOnlyList<double> Azimuths { get; } =
        [.. Enumerable.Range(0, (360 / StepDegrees) + 1).Select(i => (StepDegrees * i) - 180.0)];

    /// <summary>What the renderer would use at each of <see cref="Azimuths"/>.</summary>
    public static HrirSet Of(HrirSet set, double elevation, HrirInterpolation interpolation = default) =>
        HrirComparison.Interpolate(set, Azimuths.Select(azimuth => Vec3.Toward(azimuth, elevation)), interpolation);

    public static PlotModel Panel(string title, Axis up) =>
        Figure.Panel(title, Figure.Linear("Azimuth (°; 90 is left)", -180, 180, 45), up);

    public static PlotModel ItdPanel() => Panel("Time difference, 200 to 1500 Hz", Figure.Linear("Left ear earlier (µs)"));

    public static PlotModel IldPanel() => Panel("Level difference", Figure.Linear("Left ear louder (dB)"));
}
