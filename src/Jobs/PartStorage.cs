using Microsoft.IO;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats;

namespace RenderFarm.Jobs;

/// <summary>Where a local job's parts wait: in pooled memory, or in temporary files if segments are long or groups many.</summary>
internal sealed class PartStorage
{
    private const long MemoryBudgetBytes = 192 << 20;

    private static readonly RecyclableMemoryStreamManager Pool = new();

    private readonly bool _fitsInMemory;

    public PartStorage(Scene scene, JobPlan plan, int openSegments)
    {
        var grid = new BlockGrid(scene);
        long segmentBytes = sizeof(float) * (long)plan.BlocksPerSegment * (grid.PathsLength + grid.BlockLength) * (plan.Groups + 1);
        _fitsInMemory = segmentBytes * Math.Min(openSegments, plan.Segments) <= MemoryBudgetBytes;
    }

    public Stream Create() => _fitsInMemory ? Pool.GetStream() : ScratchFile.Create();
}
