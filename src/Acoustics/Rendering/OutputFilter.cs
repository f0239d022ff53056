using System.Numerics;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>A long filter on each channel of the joined blocks, by overlap-save on the block grid.</summary>
internal abstract class OutputFilter
{
    public static OutputFilter For(float[][] taps, int blockLength) => VectorWidth.Best switch
    {
        512 => new Vectorised<Lanes512>(taps, blockLength),
        256 => new Vectorised<Lanes256>(taps, blockLength),
        _ => new Vectorised<Lanes128>(taps, blockLength),
    };

    /// <summary>Filters the next block of each channel in place.</summary>
    public abstract void Process(Span<float> channels);

    private sealed class Vectorised<T> : OutputFilter
        where T : unmanaged, ILanes<T>
    {
        private readonly FilterMatrix<T> _matrix;
        private readonly float[] _memory;
        private readonly AlignedBuffer _scratch;

        public Vectorised(float[][] taps, int blockLength)
        {
            var fft = FrameFft<T>.OfSize((int)BitOperations.RoundUpToPowerOf2((uint)(blockLength + taps[0].Length)));
            _matrix = new FilterMatrix<T>(FilterMatrix<T>.Diagonal(taps), blockLength, fft);
            _memory = new float[_matrix.MemoryLength];
            _scratch = new AlignedBuffer(_matrix.ScratchLength);
        }

        public override void Process(Span<float> channels) => _matrix.Process(channels, channels, _memory, _scratch);
    }
}
