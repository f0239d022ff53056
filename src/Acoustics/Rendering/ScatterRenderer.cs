using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Reverb;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>
/// Convolves sources with their scattered responses, by overlap-save, and feeds the delay network. A block fades from the response at
/// its start to the one at its end. One thread's; the result depends on the block alone.
/// </summary>
/// <remarks>
/// Where the two responses differ, a plain fade would lose up to 3 dB in its middle, and a fade of constant power would gain as much
/// where they are alike. So a third sum holds what each band lacks in the middle, by the responses' correlation there.
/// </remarks>
internal sealed unsafe class ScatterRenderer<T>
    where T : unmanaged, ILanes<T>
{
    private const int Start = 0;
    private const int End = 1;
    private const int Middle = 2;
    private const int Sums = 3;

    private readonly BlockGrid _grid;
    private readonly PreparedTail<T> _tail;
    private readonly ScatteredResponse<T> _response;
    private readonly FrameFft<T> _fft;
    private readonly BandGains<T> _bands;
    private readonly int _reach;
    private readonly int _partitionTaps;
    private readonly int _outputs;
    private readonly AlignedBuffer _input;
    private readonly AlignedBuffer _silence;
    private readonly AlignedBuffer _lacking;
    private readonly AlignedBuffer _sums;
    private readonly DiffuseMixer<T> _mixer;
    private ScatterFilter<T> _spare;
    private float[] _taps = [];
    private bool _anyHeard;
    private bool _anyMoving;

    public ScatterRenderer(PreparedTail<T> tail, BlockGrid grid)
    {
        (_tail, _grid, _outputs) = (tail, grid, tail.Scatter.Signals + 1);
        _response = new ScatteredResponse<T>(tail.Scatter);
        _fft = FrameFft<T>.OfSize(grid.ConvolutionSize);
        _bands = BandGains<T>.For(_fft, grid.SampleRate);

        // A frame is the partition's history, the block, and on both sides the reach of the bands' gains.
        _reach = BandGains<T>.Reach(grid.SampleRate);
        _partitionTaps = _fft.Size - grid.BlockLength - (2 * _reach);
        (_input, _silence, _lacking) = (new(_fft.Size), new(_fft.Size), new(_fft.Bins));
        _sums = new AlignedBuffer(Sums * _outputs * _fft.Size);
        _mixer = new DiffuseMixer<T>(tail.DiffuseMix, grid);
        _spare = NewFilter();
    }

    public void Add(Emitter<T> source, SourceState<T> state, int block)
    {
        long first = ((long)block * _grid.BlockLength) - _grid.LeadIn;
        long start = first - (long)Math.Floor(source.StartSample);
        if (start < -2 * _grid.BlockLength || start - MaxLag(source, first) > source.Signal.Length)
        {
            return;
        }

        bool isStill = source.Source.Placement.IsStill && _tail.Scatter.Listener.TopSpeed == 0;
        ScatterFilter<T> from = state.Filter ??= NewFilter();
        Design(from, source, isStill ? 0 : first);
        ScatterFilter<T> to = from;
        if (!isStill)
        {
            (to, state.Filter, _spare) = (_spare, _spare, from);
            Design(to, source, first + _grid.BlockLength);
            Vector256<float> meanPower = (Vector256<float>.One + from.Noise.Correlation(to.Noise)) / 2;
            _bands.Write(((Vector256<float>.One / Vector256.Sqrt(meanPower)) - Vector256<float>.One) / 2, _lacking.Span);
        }

        int end = Math.Max(from.EndPartition, to.EndPartition);
        for (int partition = Math.Min(from.FirstPartition, to.FirstPartition); partition < end; partition++)
        {
            long frameStart = start - ((partition + 1L) * _partitionTaps) - _reach;
            AddPartition(state.Samples.Read(source.Signal, frameStart, _fft.Size), partition, from, to);
        }
    }

    /// <summary>Adds all that was added since the last call into a block.</summary>
    public void Finish(Span<float> paths, Span<float> send)
    {
        if (!_anyHeard)
        {
            return;
        }

        for (int output = 0; output < _outputs; output++)
        {
            Fade(output, output < _outputs - 1 ? _mixer.Signal(output) : send);
        }

        _mixer.MixInto(paths);
        (_anyHeard, _anyMoving) = (false, false);
    }

    [MethodImpl(Jit.Kernel)]
    private static void AddProducts(float* input, float* from, float* to, float* lacking, float* sums, nint bins)
    {
        (nint end, nint middle) = (End * 2 * bins, Middle * 2 * bins);
        for (nint i = 0; i < bins; i += T.Count)
        {
            ComplexLanes<T> x = ComplexLanes<T>.Load(input + i, bins);
            ComplexLanes<T> a = x * ComplexLanes<T>.Load(from + i, bins);
            ComplexLanes<T> b = x * ComplexLanes<T>.Load(to + i, bins);
            ComplexLanes<T> atStart = ComplexLanes<T>.Load(sums + i, bins) + a;
            ComplexLanes<T> atEnd = ComplexLanes<T>.Load(sums + end + i, bins) + b;
            ComplexLanes<T> inMiddle = ComplexLanes<T>.Load(sums + middle + i, bins) + ((a + b) * T.Load(lacking + i));
            atStart.Store(sums + i, bins);
            atEnd.Store(sums + end + i, bins);
            inMiddle.Store(sums + middle + i, bins);
        }
    }

    /// <summary>No response is longer, in samples.</summary>
    private double MaxLag(Emitter<T> source, long sample)
    {
        double time = (double)sample / _grid.SampleRate;
        double metres = (source.Trajectory.At(time).Position - _tail.Scatter.Listener.At(time).Position).Length;
        double flight = metres / (_tail.Scatter.Field.Room.SpeedOfSound - source.Trajectory.TopSpeed);
        return (flight + ScatteredResponse<T>.MaxSeconds) * _grid.SampleRate;
    }

    private ScatterFilter<T> NewFilter() => new(_tail.CreateNoise(), _fft, _partitionTaps, _outputs);

    private void Design(ScatterFilter<T> filter, Emitter<T> source, long sample)
    {
        double time = (double)sample / _grid.SampleRate;
        if (!ReferenceEquals(filter.Key.Source, source.Source) || filter.Key.Time != time)
        {
            filter.Design(source.Source, time, _response, ref _taps);
        }
    }

    private void AddPartition(ReadOnlySpan<float> frame, int partition, ScatterFilter<T> from, ScatterFilter<T> to)
    {
        if (Samples.AreSilent(frame))
        {
            return;
        }

        if (!_anyHeard)
        {
            _sums.Span.Clear();
            _anyHeard = true;
        }

        float* input = _input.Row(0, _fft.Size);
        float* silence = _silence.Row(0, _fft.Size);
        frame.CopyTo(_input.Span);
        _fft.Forward(input, input);
        _anyMoving |= from != to;
        for (int output = 0; output < _outputs; output++)
        {
            float* a = from.Spectrum(partition, output);
            float* b = to.Spectrum(partition, output);
            float* lacking = from == to ? silence : _lacking.Row(0, _fft.Bins);
            AddProducts(input, a is null ? silence : a, b is null ? silence : b, lacking, _sums.Row(output, Sums * _fft.Size), _fft.Bins);
        }
    }

    [MethodImpl(Jit.Kernel)]
    private void Fade(int output, Span<float> samples)
    {
        ReadOnlySpan<float> start = Heard(output, Start);
        if (!_anyMoving)
        {
            Samples.Add(samples, start);
            return;
        }

        ReadOnlySpan<float> end = Heard(output, End);
        ReadOnlySpan<float> middle = Heard(output, Middle);
        float step = 1f / start.Length;
        for (int i = 0; i < start.Length; i++)
        {
            float share = i * step;
            samples[i] += start[i] + (share * (end[i] - start[i])) + (4 * share * (1 - share) * middle[i]);
        }
    }

    /// <summary>Turns one of the sums back into the block's samples.</summary>
    private ReadOnlySpan<float> Heard(int output, int sum)
    {
        int row = (output * Sums) + sum;
        _fft.Inverse(_sums.Row(row, _fft.Size));
        return _sums.Span.Slice((row * _fft.Size) + _reach + _partitionTaps, _grid.BlockLength);
    }
}
