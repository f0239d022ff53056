using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Reverb;

/// <summary>
/// A delay within a reverberator's state, written a chunk at a time. It is a ring of a power of two samples, so a sample's
/// place follows from its index in the scene and the state needs no cursors. The ring's first chunk is repeated after its
/// end, so that any chunk can be read in one piece.
/// </summary>
/// <param name="Delay">The longest delay that can be read.</param>
internal readonly unsafe record struct DelayLine(int Offset, int Delay)
{
    private const int Chunk = LineMatrix.ChunkLength;

    private readonly int _ring = (int)BitOperations.RoundUpToPowerOf2((uint)(Delay + Chunk));

    public int Length => _ring + Chunk;

    /// <summary>Where the chunk that starts at an index lies; before the scene's start it is silent.</summary>
    [MethodImpl(Jit.Inline)]
    public float* At(float* state, long index) => state + Offset + (index & (_ring - 1));

    /// <summary>Where the chunk lies that was written some samples before an index.</summary>
    [MethodImpl(Jit.Inline)]
    public float* Delayed(float* state, long index, int delay)
    {
        Debug.Assert(delay >= 0 && delay <= Delay, "The line holds this delay.");
        return At(state, index - delay);
    }

    /// <summary>To be called once the chunk at an index has been written to <see cref="At"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public void Written(float* state, long index)
    {
        Debug.Assert(index % Chunk == 0, "Chunks are written on their grid.");
        if ((index & (_ring - 1)) == 0)
        {
            new Span<float>(state + Offset, Chunk).CopyTo(new Span<float>(state + Offset + _ring, Chunk));
        }
    }
}
