using RenderFarm.Acoustics.Rendering;

namespace RenderFarm.Jobs;

/// <summary>Keeps the buses of a whole scene in a file, until their gains are known.</summary>
/// <param name="file">Empty. It is left open.</param>
internal sealed class BusSpool(Stream file, BlockGrid grid, long sceneFrames)
{
    public void Add(BusBlock block)
    {
        for (int bus = 0; bus < block.Buses; bus++)
        {
            file.WriteFloats(block[bus]);
        }
    }

    /// <summary>Puts each block into one buffer in turn, with each bus scaled.</summary>
    public IEnumerable<BusBlock> Replay(BusBlock buffer, float[] amplitudes, CancellationToken cancellation)
    {
        file.Position = 0;
        for (int block = 0; block < grid.Blocks; block++)
        {
            cancellation.ThrowIfCancellationRequested();
            long firstFrame = grid.FirstFrameOf(block);
            buffer.MoveTo(firstFrame, (int)(Math.Min(grid.FirstFrameOf(block + 1), sceneFrames) - firstFrame));
            for (int bus = 0; bus < buffer.Buses; bus++)
            {
                file.ReadFloats(buffer[bus]);
            }

            buffer.Scale(amplitudes);
            yield return buffer;
        }
    }
}
