using RenderFarm.Formats.Recipes;
using RenderFarm.Formats.Scenes;

namespace RenderFarm.Jobs.Datasets;

/// <summary>Cuts a recipe's clips into ranges, by what the first few would take.</summary>
internal static class RangePlanner
{
    /// <summary>Long enough that a farm's own work on a task does not count, and short enough to end while a node drains.</summary>
    private const double TargetCpuSeconds = 2;

    private const double TargetBytes = 32 << 20;

    /// <summary>Even a small data set is shared among a few nodes.</summary>
    private const int MinRanges = 32;

    /// <summary>About 4 GB of the store.</summary>
    private const int RangesKept = 128;

    private const int ClipsTried = 3;

    /// <param name="releases">Whether the client releases each range that it has fetched, so that the job should not run far ahead.</param>
    /// <returns>With the plan, about how many seconds of sound there will be.</returns>
    /// <exception cref="Formats.InputException">The recipe is wrong.</exception>
    public static (JobPlan Plan, double AudioSeconds) Plan(
        ClipDrawer drawer, ISceneFiles files, ClipRange clips, bool releases, int maxRanges)
    {
        JobCost[] costs =
            [.. clips.Indices.Take(ClipsTried).SelectMany(index => CostOf(drawer, files, index)).DefaultIfEmpty(new(1, 0, 1, 1))];
        double fitting =
            Math.Min(TargetCpuSeconds / costs.Average(cost => cost.CpuSeconds), TargetBytes / costs.Average(cost => cost.Bytes));
        int size = (int)Math.Max(Math.Min(fitting, clips.Count / MinRanges), Math.Ceiling((double)clips.Count / maxRanges));
        var plan = new JobPlan(clips.Count, size, Groups: 1, HasReverb: false) { Recipe = new(clips.First, releases ? RangesKept : null) };
        return (plan, clips.Count * costs.Average(cost => cost.AudioSeconds));
    }

    /// <summary>None for a clip that cannot be made.</summary>
    private static JobCost[] CostOf(ClipDrawer drawer, ISceneFiles files, int index)
    {
        try
        {
            return [JobCost.Of(drawer.Draw(index, files).Scene)];
        }
        catch (ClipException)
        {
            return [];
        }
    }
}
