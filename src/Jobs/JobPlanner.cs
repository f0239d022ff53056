using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Jobs;

internal static class JobPlanner
{
    /// <summary>Sized so that a pass over a segment of the default length takes about a second.</summary>
    private const int PathsPerPass = 2048;

    /// <summary>Keeps an early task short enough to end while a node drains, and not to hold up a more urgent job.</summary>
    private const int MaxPassesPerGroup = 4;

    /// <summary>Passes are joined into groups only while that leaves this many early tasks for a large farm to share.</summary>
    private const int MinTasksAfterJoining = 4096;

    /// <summary>A mix task reads all groups at once.</summary>
    private const int MaxGroups = 256;

    /// <summary>By default a job has this many early tasks, so that all threads stay busy to the end, within the bounds below.</summary>
    private const int TargetTasks = 32;

    private const int MinDefaultBlocks = 2;
    private const int MaxDefaultBlocks = 16;

    private const double MaxUncutSeconds = 30;
    private const double MaxUncutCpuSeconds = 1;

    /// <param name="segmentSeconds">Rounded up to whole blocks; null for a length that suits the scene.</param>
    /// <param name="stretch">If only this is wanted, no more is rendered than it needs.</param>
    public static JobPlan Plan(Scene scene, double? segmentSeconds, FrameRange? stretch = null)
    {
        BusLayout layout = BusLayout.Of(scene);
        BlockGrid grid = layout.Grids[0];

        // The groups fix the order of the sums, so nothing but the scene may decide them.
        // Each group's audio crosses the coordinator twice, so a scene whose segments spread it out anyway has fewer.
        int passes = layout.Receivers.Sum(receiver => PassesOver(receiver.Sources.Count, SourcesPerPass(receiver)));
        int passesPerGroup = (int)Math.Clamp((long)grid.Blocks * passes / (MaxDefaultBlocks * MinTasksAfterJoining), 1, MaxPassesPerGroup);
        int groups = Math.Clamp(((passes - 1) / passesPerGroup) + 1, 1, MaxGroups);

        (int first, int end) = stretch is { } frames && !Assembler.MustHearAll(scene)
            ? (Math.Max(grid.BlockOf(frames.First) - layout.Receivers.Max(Preroll.Blocks), 0), grid.BlockOf(frames.End - 1) + 1)
            : (0, grid.Blocks);
        int blocks = end - first;
        double blocksPerSegment = segmentSeconds is { } seconds
            ? Math.Ceiling((seconds * grid.SampleRate / grid.BlockLength) - 1e-9)
            : DefaultSegmentBlocks(layout, (long)blocks * groups);
        bool hasReverb = layout.Buses.Any(bus => bus.HasReverb);
        return new JobPlan(blocks, (int)Math.Clamp(blocksPerSegment, 1, blocks), groups, hasReverb) { FirstBlock = first };
    }

    /// <summary>A short scene is not cut, since each task would cost a farm more than its share of the rendering does.</summary>
    /// <inheritdoc cref="Plan"/>
    public static JobPlan PlanForFarm(Scene scene, double? segmentSeconds)
    {
        if (segmentSeconds is not null || JobCost.Of(scene) is not { AudioSeconds: <= MaxUncutSeconds, CpuSeconds: <= MaxUncutCpuSeconds })
        {
            return Plan(scene, segmentSeconds);
        }

        JobPlan plan = Plan(scene, MaxUncutSeconds + 1);
        return plan is { Groups: 1, HasReverb: true } ? plan with { HasReverb = false, ReverbInEarly = true } : plan;
    }

    /// <summary>How many sources an early task renders at a time. A group with more takes several passes.</summary>
    internal static int SourcesPerPass(Scene scene) => Math.Max(PathsPerPass / RenderCost.Of(scene).Work, 1);

    internal static int PassesOver(int sources, int sourcesPerPass) => ((sources - 1) / sourcesPerPass) + 1;

    /// <summary>Still sources are convolved a span at a time, so a segment that has any is whole spans.</summary>
    private static int DefaultSegmentBlocks(BusLayout layout, long blocksOfAllGroups)
    {
        int blocks = (int)Math.Clamp(blocksOfAllGroups / TargetTasks, MinDefaultBlocks, MaxDefaultBlocks);
        bool anyStill = layout.Receivers.Any(heard => heard.Listener.Placement.IsStill && heard.Sources.Any(one => one.Placement.IsStill));
        int span = anyStill ? layout.Grids[0].MaxSpanBlocks : 1;
        return Math.Max(blocks / span, 1) * span;
    }
}
