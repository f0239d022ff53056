using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>What one thread keeps of a source from one block to the next. It saves work, and changes no sample.</summary>
internal sealed class SourceState<T>
    where T : unmanaged, ILanes<T>
{
    public RecentSamples Samples { get; } = new();

    /// <summary>The scattered response at the end of the last block.</summary>
    public ScatterFilter<T>? Filter { get; set; }

    public long Floats => Samples.Capacity + (Filter?.Floats ?? 0);
}
