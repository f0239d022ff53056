namespace RenderFarm.Jobs.Datasets;

/// <summary>The clips from one index up to, but not including, another.</summary>
internal readonly record struct ClipRange(int First, int End)
{
    public int Count => End - First;

    public IEnumerable<int> Indices => Enumerable.Range(First, Count);

    /// <summary>The clips of one task of a recipe's job.</summary>
    public static ClipRange Of(JobPlan plan, int range)
    {
        (int first, int count) = plan.BlocksOf(range);
        return new ClipRange(plan.Recipe!.FirstClip + first, plan.Recipe.FirstClip + first + count);
    }
}
