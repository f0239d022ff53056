using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Shared.Jobs;

public static class JobPlanner
{
    /// <summary>Sized so that an early task of the default length takes about a second.</summary>
    private const int PathsPerGroup = 2048;

    /// <summary>A mix task reads all groups at once.</summary>
    private const int MostGroups = 256;

    /// <summary>By default a job has this many early tasks, so that all threads stay busy to the end, within the bounds below.</summary>
    private const int WantedTasks = 32;

    private const int FewestDefaultBlocks = 2;
    private const int MostDefaultBlocks = 16;

    /// <param name="segmentSeconds">Rounded up to whole blocks; null for a length that suits the scene.</param>
    public static JobPlan Plan(Scene scene, double? segmentSeconds)
    {
        var grid = new BlockGrid(scene);

        // The groups fix the order of the sums, so nothing but the scene may decide them.
        int sourcesPerGroup = Math.Max(PathsPerGroup / RenderCost.Of(scene).Work, 1);
        int groups = Math.Min(((scene.Sources.Count - 1) / sourcesPerGroup) + 1, MostGroups);
        double blocksPerSegment = segmentSeconds is { } seconds
            ? Math.Ceiling((seconds * grid.SampleRate / grid.BlockLength) - 1e-9)
            : Math.Clamp((long)grid.Blocks * groups / WantedTasks, FewestDefaultBlocks, MostDefaultBlocks);
        return new JobPlan(grid.Blocks, (int)Math.Clamp(blocksPerSegment, 1, grid.Blocks), groups, scene.Room?.Tail is not null);
    }
}
