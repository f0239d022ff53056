using System.Diagnostics;
using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Reverb;

/// <summary>
/// What the reverberators share: one array of state, a pre-delay with taps, filters over sixteen lines at a time, and
/// the receiver's diffuse response at the end. A subclass turns the send into the matrix's independent mixes.
/// </summary>
internal abstract unsafe class DelayNetwork<T>
    where T : unmanaged, ILanes<T>
{
    protected const int Lines = LineMatrix.Lines;
    protected const int Chunk = LineMatrix.ChunkLength;

    private readonly FilterMatrix<T> _matrix;
    private readonly int _blockLength;
    private readonly AlignedBuffer _mixes;
    private readonly AlignedBuffer _matrixScratch;
    private readonly AlignedBuffer _filtering = new(2 * LineMatrix.Length);
    private readonly int _matrixMemory;
    private readonly DelayLine _preDelay;
    private AlignedBuffer? _state;
    private int _stateLength;

    protected DelayNetwork(FilterMatrix<T> matrix, int blockLength, int longestPreDelay)
    {
        _matrix = matrix;
        _blockLength = blockLength;
        _mixes = new AlignedBuffer(matrix.Inputs * blockLength);
        _matrixScratch = new AlignedBuffer(matrix.ScratchLength);
        _matrixMemory = Reserve(matrix.MemoryLength);
        _preDelay = ReserveDelay(longestPreDelay);
    }

    /// <summary>Made on first use, when the constructors have reserved all its parts.</summary>
    public Span<float> State => (_state ??= new AlignedBuffer(_stateLength)).Span;

    protected float* Memory => _state!.At(0, _stateLength);

    public void Process(int block, ReadOnlySpan<float> send, Span<float> output)
    {
        Debug.Assert(_blockLength % Chunk == 0, "A block is whole chunks.");
        Span<float> matrixMemory = State.Slice(_matrixMemory, _matrix.MemoryLength);
        for (int done = 0; done < _blockLength; done += Chunk)
        {
            long now = ((long)block * _blockLength) + done;
            send.Slice(done, Chunk).CopyTo(new Span<float>(_preDelay.At(Memory, now), Chunk));
            _preDelay.Written(Memory, now);
            ProcessChunk(now, _mixes.At(done, ((_matrix.Inputs - 1) * _blockLength) + Chunk), _blockLength);
        }

        _matrix.Process(_mixes.Span, output, matrixMemory, _matrixScratch);
    }

    /// <param name="now">The index of the chunk's first sample.</param>
    /// <param name="mixes">Receives a chunk of each mix, <paramref name="stride"/> floats apart.</param>
    protected abstract void ProcessChunk(long now, float* mixes, int stride);

    /// <summary>Sets some of the state aside, and returns its offset. A spare cache line keeps equal rings out of one cache set.</summary>
    protected int Reserve(int length)
    {
        Debug.Assert(_state is null, "The state is laid out before it is made.");
        int offset = _stateLength;
        _stateLength = (offset + length + 31) & ~15;
        return offset;
    }

    protected DelayLine ReserveDelay(int delay) => new(Reserve(new DelayLine(0, delay).Length), delay);

    /// <summary>Points at each line's present chunk, to be written.</summary>
    [MethodImpl(Jit.Kernel)]
    protected void Inputs(DelayLine[] lines, long now, float** rows)
    {
        Debug.Assert(lines.Length == Lines, "There is a row for each line.");
        float* memory = Memory;
        for (int line = 0; line < lines.Length; line++)
        {
            rows[line] = lines[line].At(memory, now);
        }
    }

    /// <summary>Points at what comes out of each line now.</summary>
    [MethodImpl(Jit.Kernel)]
    protected void Outputs(DelayLine[] lines, long now, float** rows)
    {
        Debug.Assert(lines.Length == Lines, "There is a row for each line.");
        float* memory = Memory;
        for (int line = 0; line < lines.Length; line++)
        {
            rows[line] = lines[line].Delayed(memory, now, lines[line].Delay);
        }
    }

    [MethodImpl(Jit.Kernel)]
    protected void Written(DelayLine[] lines, long now)
    {
        float* memory = Memory;
        foreach (ref readonly DelayLine line in lines.AsSpan())
        {
            line.Written(memory, now);
        }
    }

    /// <summary>Points at taps on the pre-delay.</summary>
    protected void Taps(int[] delays, long now, float** rows)
    {
        Debug.Assert(delays.Length == Lines, "There is a row for each tap.");
        for (int line = 0; line < delays.Length; line++)
        {
            rows[line] = _preDelay.Delayed(Memory, now, delays[line]);
        }
    }

    protected void Filter(float** from, LossFilters filters, int memory, float** to)
    {
        // A send is often silent for long, and filters that are at rest then have nothing to do.
        if (IsSilent(from) && Samples.AreSilent(State.Slice(memory, filters.MemoryLength)))
        {
            for (int line = 0; line < Lines; line++)
            {
                new Span<float>(to[line], Chunk).Clear();
            }

            return;
        }

        float* chunk = _filtering.At(0, LineMatrix.Length);
        float* scratch = _filtering.At(LineMatrix.Length, LineMatrix.Length);
        LineMatrix.Interleave<T>(from, scratch, chunk);
        filters.Process<T>(chunk, _state!.At(memory, filters.MemoryLength));
        LineMatrix.Separate<T>(chunk, scratch, to);
    }

    /// <summary>Points at the rows of a buffer.</summary>
    protected static void Rows(AlignedBuffer buffer, float** rows)
    {
        for (int line = 0; line < Lines; line++)
        {
            rows[line] = buffer.At(line * Chunk, Chunk);
        }
    }

    private static bool IsSilent(float** rows)
    {
        for (int line = 0; line < Lines; line++)
        {
            if (!Samples.AreSilent(new ReadOnlySpan<float>(rows[line], Chunk)))
            {
                return false;
            }
        }

        return true;
    }
}
