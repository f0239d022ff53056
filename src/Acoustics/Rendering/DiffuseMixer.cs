using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>Gathers a block of independent signals, and mixes them to the receiver's diffuse field. One thread's.</summary>
internal sealed class DiffuseMixer<T>(FilterMatrix<T> matrix, BlockGrid grid)
    where T : unmanaged, ILanes<T>
{
    private readonly AlignedBuffer _scratch = new(matrix.ScratchLength);
    private readonly float[] _memory = new float[matrix.MemoryLength];
    private readonly float[] _signals = new float[matrix.Inputs * (grid.BlockLength + grid.OverlapLength)];
    private readonly float[] _channels = new float[grid.PathsLength];

    /// <summary>The block of one signal, to be added to.</summary>
    public Span<float> Signal(int index) => _signals.AsSpan(index * (grid.BlockLength + grid.OverlapLength), grid.BlockLength);

    /// <summary>Adds the mix into a block of paths, and clears the signals.</summary>
    public void MixInto(Span<float> paths)
    {
        // The mix rings on into the block's overlap, so it needs no memory of the block before.
        Array.Clear(_memory);
        matrix.Process(_signals, _channels, _memory, _scratch);
        Samples.Add(paths, _channels);
        Array.Clear(_signals);
    }
}
