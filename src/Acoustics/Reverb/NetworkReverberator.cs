using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Rendering;

namespace RenderFarm.Acoustics.Reverb;

/// <summary>
/// What the reverberators share: one array of state, a pre-delay with taps, filters over sixteen lines at a time, and
/// the receiver's diffuse response at the end. A subclass turns the send into the matrix's independent mixes.
/// </summary>
internal abstract unsafe class NetworkReverberator<T> : Reverberator
    where T : unmanaged, ILanes<T>
{
    protected const int Lines = LineMatrix.Lines;
    protected const int Chunk = LineMatrix.ChunkLength;

    private readonly FilterMatrix<T> _matrix;
    private readonly int _blockLength;
    private readonly AlignedBuffer _mixes;
    private readonly AlignedBuffer _matrixScratch;
    private readonly AlignedBuffer _transposing = new(LineMatrix.Length);
    private readonly DelayLine _matrixMemory;
    private readonly DelayLine _preDelay;
    private AlignedBuffer? _state;
    private int _stateLength;

    protected NetworkReverberator(FilterMatrix<T> matrix, int blockLength, int longestPreDelay)
    {
        _matrix = matrix;
        _blockLength = blockLength;
        _mixes = new AlignedBuffer(matrix.Inputs * blockLength);
        _matrixScratch = new AlignedBuffer(matrix.ScratchLength);
        _matrixMemory = Reserve(matrix.MemoryLength);
        _preDelay = Reserve(longestPreDelay + Chunk);
    }

    public sealed override Span<float> State => Memory.Span;

    protected AlignedBuffer Entering { get; } = new(LineMatrix.Length);

    protected AlignedBuffer Circulating { get; } = new(LineMatrix.Length);

    /// <summary>Made on first use, when the constructors have reserved all its parts.</summary>
    private AlignedBuffer Memory => _state ??= new AlignedBuffer(_stateLength);

    public sealed override void Process(int block, ReadOnlySpan<float> send, Span<float> output)
    {
        for (int done = 0; done < _blockLength; done += Chunk)
        {
            long now = ((long)block * _blockLength) + done;
            _preDelay.Write(State, now, send.Slice(done, Chunk));
            ProcessChunk(now, _mixes.Start + done, _blockLength);
        }

        _matrix.Process(_mixes.Span, output, State.Slice(_matrixMemory.Offset, _matrixMemory.Length), _matrixScratch);
    }

    protected static Span<float> Row(AlignedBuffer rows, int line) => rows.Span.Slice(line * Chunk, Chunk);

    /// <param name="now">The index of the chunk's first sample.</param>
    /// <param name="mixes">Receives a chunk of each mix, <paramref name="stride"/> floats apart.</param>
    protected abstract void ProcessChunk(long now, float* mixes, int stride);

    /// <summary>Sets some of the state aside, starting on a cache line.</summary>
    protected DelayLine Reserve(int length)
    {
        var line = new DelayLine(_stateLength, length);
        _stateLength = (line.End + 15) & ~15;
        return line;
    }

    /// <summary>Fills <see cref="Entering"/> from taps on the pre-delay.</summary>
    protected void Enter(long now, int[] delays, LossFilters filters, DelayLine memory)
    {
        for (int line = 0; line < Lines; line++)
        {
            _preDelay.Read(State, now - delays[line], Row(Entering, line));
        }

        Filter(Entering, filters, memory);
    }

    /// <summary>Fills <see cref="Circulating"/> from the ends of the feedback lines.</summary>
    protected void ReadFeedback(long now, DelayLine[] lines, LossFilters filters, DelayLine memory)
    {
        for (int line = 0; line < Lines; line++)
        {
            lines[line].Read(State, now - lines[line].Length, Row(Circulating, line));
        }

        Filter(Circulating, filters, memory);
    }

    protected void WriteFeedback(long now, DelayLine[] lines)
    {
        for (int line = 0; line < Lines; line++)
        {
            lines[line].Write(State, now, Row(Circulating, line));
        }
    }

    private void Filter(AlignedBuffer rows, LossFilters filters, DelayLine memory)
    {
        LineMatrix.Interleave<T>(rows.Start, _transposing.Start);
        filters.Process<T>(rows.Start, Memory.Start + memory.Offset);
        LineMatrix.Separate<T>(rows.Start, _transposing.Start);
    }
}
