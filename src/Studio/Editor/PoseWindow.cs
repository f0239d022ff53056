using RenderFarm.Studio.Editing;
using RenderFarm.Studio.Scenes;

namespace RenderFarm.Studio.Editor;

/// <summary>Where the moving bodies are over a few seconds, closely enough for the page to interpolate.</summary>
/// <param name="Poses">By the id of each body that moves or turns.</param>
internal sealed record PoseWindow(double FromSeconds, double StepSeconds, Dictionary<string, double[][]> Poses)
{
    private const double Seconds = 4;
    private const int MaxSteps = 160;
    private const int MaxPoses = 50_000;

    public static PoseWindow Of(LoadedScene loaded, double fromSeconds)
    {
        Body[] moving = [.. Body.AllOf(loaded).Where(body => !body.Placement.IsStill)];
        int steps = Math.Clamp(MaxPoses / Math.Max(moving.Length, 1), 4, MaxSteps);
        double step = Seconds / steps;
        double[][] PosesOf(Body body) =>
            [.. Enumerable.Range(0, steps + 1).Select(i => Coordinates.PoseAt(body.Placement, fromSeconds + (i * step)))];
        return new PoseWindow(fromSeconds, step, moving.ToDictionary(body => body.Id, PosesOf));
    }
}
