using Microsoft.IO;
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
        // Each group writes the buses that it has voices of, so only a bus at a group's edge is written twice.
        BusLayout layout = BusLayout.Of(scene);
        long[] floats = [.. layout.Buses.Select(layout.GridOf).Select(grid => (long)grid.PathsLength + grid.BlockLength)];
        long blockFloats = (2 * floats.Sum()) + ((plan.Groups - 1) * floats.DefaultIfEmpty().Max());
        long segmentBytes = sizeof(float) * blockFloats * plan.BlocksPerSegment;
        _fitsInMemory = segmentBytes * Math.Min(openSegments, plan.Segments) <= MemoryBudgetBytes;
    }

    public Stream Create() => _fitsInMemory ? Pool.GetStream() : ScratchFile.Create();
}
