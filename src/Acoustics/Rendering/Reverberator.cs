namespace RenderFarm.Acoustics.Rendering;

/// <summary>The recursive part of a scene, which must take its blocks in order. One thread at a time.</summary>
public abstract class Reverberator
{
    private protected Reverberator()
    {
    }

    /// <summary>
    /// All delay lines and filter memories. Copied into another reverberator of the same scene, on any machine, they
    /// let that one carry on with the next block to the bit.
    /// </summary>
    public abstract Span<float> State { get; }

    /// <param name="send">The sum of all sources' sends for this block.</param>
    /// <param name="output">Receives the block for each channel in turn.</param>
    public abstract void Process(int block, ReadOnlySpan<float> send, Span<float> output);
}
