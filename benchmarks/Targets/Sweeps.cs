using OxyPlot;
using RenderFarm.Reports;

namespace RenderFarm.Benchmarks.Targets;

/// <summary>Raises one kind of work at a time, and draws what it costs. A step in a curve is a cliff to remove.</summary>
internal static class Sweeps
{
    private const string Picture = "docs/sweeps.svg";

    public static IEnumerable<Row> Measure(Bench bench)
    {
        var panels = new List<PlotModel>();
        foreach (Sweep sweep in All(bench.Scenes))
        {
            PlotModel panel = Figure.Panel(sweep.Title, Figure.Logarithmic(sweep.Axis), Figure.Linear("CPU seconds", min: 0));
            panels.Add(panel.WithLegendBelow());
            foreach (Curve curve in sweep.Curves)
            {
                string[] scenes = Array.ConvertAll(curve.Values, value => curve.SceneAt(value));
                double[] seconds = Bench.Medians([.. scenes.Select(scene => (Func<double>)(() => bench.Render(scene).CpuSeconds))]);
                (double Value, double Seconds)[] points = [.. curve.Values.Zip(seconds)];
                panel.AddLine(curve.Name, points).MarkerType = MarkerType.Circle;
                yield return new Row(
                    $"{sweep.Title}: {curve.Name}", $"CPU s at {string.Join(", ", points.Select(p => $"{p.Value}: {p.Seconds:0.0}"))}");
            }
        }

        File.WriteAllText(Picture, Figure.Svg("sweep", columns: 2, Figure.PanelHeight, [.. panels]));
    }

    private static IEnumerable<Sweep> All(Scenes scenes) =>
    [
        new("Sources", "Sources", [
            new("still, 120 s", [1, 4, 8, 14, 15, 24, 25, 32, 33, 64], n => scenes.Hall(120, (int)n, moving: false)),
            new("walking, 3 s", [1, 4, 8, 16, 17, 32, 64], n => scenes.Hall(3, (int)n))]),
        new("Order", "Reflection order", [
            new("one walking source, 3 s", [1, 2, 4, 8, 12, 16, 20], n => scenes.Hall(3, 1, order: (int)n))]),
        new("Rate", "Sample rate (kHz)", [
            new("two walking sources, 10 s", [8, 16, 24, 32, 44.1, 48, 64, 96, 192], kilohertz => AtRate(scenes, kilohertz))]),
        new("Speed", "Metres a second", [
            new("32 sources flying by, 20 s", [1.5, 10, 30, 44, 46, 70, 100, 200, 300], speed => FlyBy(scenes, speed)),
            new("two circling in the hall, 20 s", [1.5, 3, 6, 12, 25, 50], speed => Circling(scenes, speed))]),
        new("Channels", "Channels", [
            new("Ambisonics, one walking source, 5 s", [4, 9, 16, 25, 36, 49, 64], n => Heard(scenes, Ambisonics(n))),
            new("microphones", [2, 4, 8, 16, 32], n => Heard(scenes, $"microphones: {{circle: {{count: {n}, radius: 0.1}}}}"))]),
        new("Surfaces", "Walls", [
            new("one walking source, order 2, 20 s", [4, 8, 16, 32, 64, 128], n => Rotunda(scenes, (int)n))]),
    ];

    /// <summary>Each passes the listener again and again, a few metres off, on a circle of 50 m in the open.</summary>
    private static string FlyBy(Scenes scenes, double speed) => scenes.WriteKeys(
        20,
        "listener: {position: [0, 0, 1.6]}\noutdoor: {}",
        Enumerable.Range(0, 32).Select(i =>
            $"trajectory: {{circle: {{center: [{55 + i}, 0, 5], radius: 50, speed: {speed}, startAzimuth: {137.5 * i}}}}}"));

    private static string AtRate(Scenes scenes, double kilohertz) => scenes.Hall(10, 2, keys: $"sampleRate: {kilohertz * 1000}");

    private static string Circling(Scenes scenes, double speed) =>
        scenes.Write(20, $"{Scenes.HallShape}, reflectionOrder: 4", Scenes.HallSeat, Scenes.Round(2, speed));

    private static string Ambisonics(double channels) => $"layout: ambisonics, order: {Math.Sqrt(channels) - 1}";

    private static string Heard(Scenes scenes, string output) => scenes.Hall(5, 1, keys: $"output: {{{output}}}");

    private static string Rotunda(Scenes scenes, int walls)
    {
        string Corner(int i) => $"[{5 + (6 * double.CosPi(2.0 * i / walls))}, {4 + (6 * double.SinPi(2.0 * i / walls))}]";
        string plan = string.Join(", ", Enumerable.Range(0, walls).Select(Corner));
        return scenes.Write(20, $"floorPlan: [{plan}], height: 4, reflectionOrder: 2", Scenes.HallSeat, Scenes.Round(1));
    }

    private sealed record Curve(string Name, double[] Values, Func<double, string> SceneAt);

    private sealed record Sweep(string Title, string Axis, Curve[] Curves);
}
