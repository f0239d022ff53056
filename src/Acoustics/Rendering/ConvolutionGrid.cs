using System.Numerics;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>
/// How still sources are convolved: by overlap-save, in frames that each give a span of whole blocks, counted from block 0.
/// </summary>
/// <param name="Size">Samples in a frame.</param>
/// <param name="Blocks">In a span; a power of two.</param>
internal readonly record struct ConvolutionGrid(int Size, int Blocks, int BlockLength)
{
    /// <summary>A frame's product with one spectrum takes as long as this many of its transform's stages.</summary>
    private const int StagesPerProduct = 4;

    /// <summary>A frame is no more than this many times the shortest that would hold its span.</summary>
    private const int MaxFrameRatio = 8;

    public int SpanLength => Blocks * BlockLength;

    /// <summary>The most taps in one part of a response: what a frame holds besides its span.</summary>
    public int PartTaps => Size - SpanLength;

    /// <summary>The quickest grid whose spectra fit in some floats, or else the one whose spectra are smallest.</summary>
    /// <param name="lengths">The taps of each response.</param>
    public static ConvolutionGrid For(BlockGrid grid, List<long> lengths, int outputs, long maxFloats)
    {
        (ConvolutionGrid Grid, long Floats, long Work) best = (default, long.MaxValue, 0);
        for (int blocks = 1; blocks <= grid.MaxSpanBlocks; blocks *= 2)
        {
            int shortest = blocks * grid.ConvolutionSize / 2;
            for (int size = shortest; size <= MaxFrameRatio * shortest; size *= 2)
            {
                var candidate = new ConvolutionGrid(size, blocks, grid.BlockLength);
                long parts = 0;
                foreach (long length in lengths)
                {
                    parts += candidate.PartsOf(length);
                }

                long floats = Math.Max(parts * outputs * size, maxFloats);
                long work = candidate.Work(parts, outputs, spans: ((grid.Blocks - 1) / blocks) + 1);
                if (floats < best.Floats || (floats == best.Floats && work < best.Work))
                {
                    best = (candidate, floats, work);
                }
            }
        }

        return best.Grid;
    }

    public int PartsOf(long taps) => (int)((taps - 1) / PartTaps) + 1;

    /// <summary>For the whole scene, with the transforms of the responses themselves.</summary>
    private long Work(long parts, int outputs, int spans)
    {
        int stages = BitOperations.Log2((uint)Size);
        long eachSpan = ((parts + outputs) * stages) + (parts * outputs * StagesPerProduct);
        return Size * ((spans * eachSpan) + (parts * outputs * stages));
    }
}
