using Microsoft.IO;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Shared.Jobs;

namespace RenderFarm.Cli.Local;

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

    public Stream Create()
    {
        if (_fitsInMemory)
        {
            return Pool.GetStream();
        }

        // Without a name, the file goes with the process however that ends.
        string path = Path.GetTempFileName();
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0);
        File.Delete(path);
        return file;
    }
}
