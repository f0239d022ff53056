using System.Diagnostics;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Dsp;

/// <summary>Filters some signals into some others, by overlap-save on a fixed grid.</summary>
internal sealed unsafe class FilterMatrix<T>
    where T : unmanaged, ILanes<T>
{
    private readonly FrameFft<T> _fft;
    private readonly int _step;
    private readonly int _history;

    /// <summary>For each channel, the spectrum for each input.</summary>
    private readonly AlignedBuffer?[][] _filters;

    /// <param name="taps">For each output, the taps (or null) for each input; no more than the frame is longer than a hop.</param>
    public FilterMatrix(float[]?[][] taps, int hop, FrameFft<T> fft)
    {
        _step = hop;
        _history = fft.Size - hop;
        Debug.Assert(taps.All(row => row.All(filter => (filter?.Length ?? 0) <= _history + 1)), "No filter wraps round the frame.");
        _fft = fft;
        _filters = Array.ConvertAll(taps, row => Array.ConvertAll(row, filter => filter is null ? null : _fft.SpectrumOf(filter)));
    }

    public int Inputs => _filters[0].Length;

    public int MemoryLength => Inputs * _history;

    public int ScratchLength => (Inputs + 1) * _fft.Size;

    /// <summary>The taps with which each input goes to its own output alone.</summary>
    public static float[]?[][] Diagonal(float[][] taps) =>
        [.. taps.Select((_, output) => taps.Select((filter, input) => input == output ? filter : null).ToArray())];

    /// <summary>Inputs and outputs hold one block for each signal in turn, and may be the same.</summary>
    public void Process(ReadOnlySpan<float> inputs, Span<float> outputs, Span<float> memory, AlignedBuffer scratch)
    {
        int blockLength = inputs.Length / Inputs, size = _fft.Size;
        Debug.Assert(blockLength % _step == 0, "A block is whole hops.");
        Span<float> sum = scratch.Span.Slice(Inputs * size, size);
        for (int done = 0; done < blockLength; done += _step)
        {
            for (int input = 0; input < Inputs; input++)
            {
                Span<float> frame = scratch.Span.Slice(input * size, size), past = memory.Slice(input * _history, _history);
                past.CopyTo(frame);
                inputs.Slice((input * blockLength) + done, _step).CopyTo(frame[_history..]);
                frame[_step..].CopyTo(past);
                _fft.Forward(scratch.Row(input, size), scratch.Row(input, size));
            }

            for (int channel = 0; channel < _filters.Length; channel++)
            {
                sum.Clear();
                for (int input = 0; input < Inputs; input++)
                {
                    if (_filters[channel][input] is { } filter)
                    {
                        Spectra<T>.AddProduct(scratch.Row(Inputs, size), scratch.Row(input, size), filter.Row(0, size), _fft.Bins);
                    }
                }

                _fft.Inverse(scratch.Row(Inputs, size));
                sum[_history..].CopyTo(outputs[((channel * blockLength) + done)..]);
            }
        }
    }
}
