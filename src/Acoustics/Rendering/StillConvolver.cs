using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>
/// Convolves a group's still sources with their responses. It works out a whole span of blocks and keeps it for the next calls. Spans
/// lie on a fixed grid and read back into the signals, so a block is the same whichever was asked for before. One thread's.
/// </summary>
internal sealed unsafe class StillConvolver<T>(BlockGrid grid, int outputs)
    where T : unmanaged, ILanes<T>
{
    private readonly List<RecentSamples> _recent = [];
    private Emitter<T>[] _sources = [];
    private GroupResponses? _responses;

    /// <summary>A frame of input, then the sum for each output.</summary>
    private AlignedBuffer _frames = new(0);
    private int? _span;
    private bool _isHeard;

    public void Select(Emitter<T>[] sources, GroupResponses responses)
    {
        (_sources, _responses, _span) = (sources, responses, null);
        while (_recent.Count < sources.Length)
        {
            _recent.Add(new RecentSamples());
        }
    }

    public void Add(int block, Span<float> paths, Span<float> send)
    {
        ConvolutionGrid convolution = _responses!.Grid;
        (int span, int blockInSpan) = Math.DivRem(block, convolution.Blocks);
        if (span != _span)
        {
            _span = null;
            Convolve(span, convolution);
            _span = span;
        }

        for (int output = 0; output < outputs && _isHeard; output++)
        {
            int first = ((1 + output) * convolution.Size) + convolution.PartTaps + (blockInSpan * grid.BlockLength);
            Samples.Add(
                output < grid.Channels ? paths[(output * (grid.BlockLength + grid.OverlapLength))..] : send,
                _frames.Span.Slice(first, grid.BlockLength));
        }
    }

    private void Convolve(int span, ConvolutionGrid convolution)
    {
        _isHeard = false;
        for (int i = 0; i < _sources.Length; i++)
        {
            foreach (ResponsePart part in _responses!.Parts[i] ?? [])
            {
                long first = ((long)span * convolution.SpanLength) - part.Delay - part.Taps;
                AddPart(_recent[i].Read(_sources[i].Signal, first, part.Taps + convolution.SpanLength), part, convolution.Size);
            }

            _recent[i].Trim();
        }

        for (int output = 0; output < outputs && _isHeard; output++)
        {
            FrameFft<T>.OfSize(convolution.Size).Inverse(_frames.Row(1 + output, convolution.Size));
        }
    }

    private void AddPart(ReadOnlySpan<float> input, ResponsePart part, int size)
    {
        if (Samples.AreSilent(input))
        {
            return;
        }

        if (_frames.Length < (1 + outputs) * size)
        {
            _frames = new AlignedBuffer((1 + outputs) * size);
        }

        _frames.Span[..(size - input.Length)].Clear();
        input.CopyTo(_frames.Span[(size - input.Length)..]);
        float* frame = _frames.Row(0, size);
        FrameFft<T>.OfSize(size).Forward(frame, frame);
        for (int output = 0; output < outputs; output++)
        {
            float* sum = _frames.Row(1 + output, size), response = part.Spectra.Row(output, size);
            if (_isHeard)
            {
                Spectra<T>.AddProduct(sum, frame, response, size / 2);
            }
            else
            {
                Spectra<T>.WriteProduct(sum, frame, response, size / 2);
            }
        }

        _isHeard = true;
    }
}
