using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Rendering;

namespace RenderFarm.Acoustics.Reverb;

/// <summary>Runs an <see cref="FdnDesign"/>: pre-delays, diffusers, the feedback lines, and the receiver's diffuse response.</summary>
internal sealed unsafe class FdnReverberator<T> : Reverberator
    where T : unmanaged, ILanes<T>
{
    private const int Lines = LineMatrix.Lines;
    private const int Chunk = LineMatrix.ChunkLength;

    private readonly FdnDesign _design;
    private readonly DiffuseMatrix<T> _matrix;
    private readonly int _blockLength;

    private readonly AlignedBuffer _state;
    private readonly DelayLine _preDelay;
    private readonly DelayLine[][] _diffuserLines;
    private readonly DelayLine[] _feedbackLines;
    private readonly int _matrixMemory;

    private readonly AlignedBuffer _entering = new(LineMatrix.Length);
    private readonly AlignedBuffer _circulating = new(LineMatrix.Length);
    private readonly AlignedBuffer _transposing = new(LineMatrix.Length);
    private readonly AlignedBuffer _mixes;
    private readonly AlignedBuffer _matrixScratch;

    public FdnReverberator(FdnDesign design, DiffuseMatrix<T> matrix, int blockLength)
    {
        _design = design;
        _matrix = matrix;
        _blockLength = blockLength;
        _mixes = new AlignedBuffer(matrix.Inputs * blockLength);
        _matrixScratch = new AlignedBuffer(matrix.ScratchLength);

        // The state holds both sets of filter memories, then every ring, then the matrix's memory.
        var last = new DelayLine(0, design.EntryFilters.MemoryLength + design.LineFilters.MemoryLength);
        DelayLine Next(int length) => last = new DelayLine(last.End, length);
        _preDelay = Next(design.EntryDelays.Max() + Chunk);
        _diffuserLines = Array.ConvertAll(design.Diffusers, diffuser => Array.ConvertAll(diffuser.Delays, delay => Next(delay + Chunk)));
        _feedbackLines = Array.ConvertAll(design.LineLengths, Next);
        _matrixMemory = last.End;
        _state = new AlignedBuffer(last.End + matrix.MemoryLength);
    }

    public override Span<float> State => _state.Span;

    public override void Process(int block, ReadOnlySpan<float> send, Span<float> output)
    {
        for (int done = 0; done < _blockLength; done += Chunk)
        {
            long now = ((long)block * _blockLength) + done;
            Enter(now, send.Slice(done, Chunk));
            Circulate(now, _mixes.Start + done);
        }

        _matrix.Process(_mixes.Span, output, State[_matrixMemory..], _matrixScratch);
    }

    private static Span<float> Row(AlignedBuffer rows, int line) => rows.Span.Slice(line * Chunk, Chunk);

    private void Enter(long now, ReadOnlySpan<float> send)
    {
        Span<float> state = State;
        _preDelay.Write(state, now, send);
        for (int line = 0; line < Lines; line++)
        {
            _preDelay.Read(state, now - _design.EntryDelays[line], Row(_entering, line));
        }

        Filter(_entering, _design.EntryFilters, _state.Start);
        LineMatrix.Mix<T>(_entering.Start, _design.EntryGains);
        for (int stage = 0; stage < _diffuserLines.Length; stage++)
        {
            Diffuser diffuser = _design.Diffusers[stage];
            for (int line = 0; line < Lines; line++)
            {
                _diffuserLines[stage][line].Write(state, now, Row(_entering, line));
                _diffuserLines[stage][line].Read(state, now - diffuser.Delays[line], Row(_entering, line));
            }

            LineMatrix.Mix<T>(_entering.Start, diffuser.Gains);
        }
    }

    private void Circulate(long now, float* mixes)
    {
        Span<float> state = State;
        for (int line = 0; line < Lines; line++)
        {
            _feedbackLines[line].Read(state, now - _design.LineLengths[line], Row(_circulating, line));
        }

        Filter(_circulating, _design.LineFilters, _state.Start + _design.EntryFilters.MemoryLength);
        LineMatrix.Mix<T>(_circulating.Start, _design.FeedbackGains);
        Samples.Add(_circulating.Span, _entering.Span);
        for (int mix = 0; mix < _matrix.Inputs; mix++)
        {
            LineMatrix.Combine<T>(_circulating.Start, _design.OutputWeights[mix], mixes + (mix * _blockLength));
        }

        for (int line = 0; line < Lines; line++)
        {
            _feedbackLines[line].Write(state, now, Row(_circulating, line));
        }
    }

    private void Filter(AlignedBuffer rows, LossFilters filters, float* memory)
    {
        LineMatrix.Interleave<T>(rows.Start, _transposing.Start);
        filters.Process<T>(rows.Start, memory);
        LineMatrix.Separate<T>(rows.Start, _transposing.Start);
    }
}
