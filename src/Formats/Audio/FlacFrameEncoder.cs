using System.Numerics;

namespace RenderFarm.Formats.Audio;

/// <summary>
/// Encodes FLAC frames (RFC 9639, section 9) with the fixed predictors and Rice codes. It uses integers alone, so the bytes are the same
/// on any machine.
/// </summary>
internal sealed class FlacFrameEncoder(int sampleRate, int channels, int bits)
{
    /// <summary>Samples of each channel in every frame but the last.</summary>
    public const int BlockSize = 4096;

    private const int MaxOrder = 4;
    private const int PartitionOrder = 4;

    /// <summary>The rates that a header can name, from code 1 on.</summary>
    private static readonly int[] Rates = [88200, 176400, 192000, 8000, 16000, 22050, 24000, 32000, 44100, 48000, 96000];

    private readonly BitWriter _frame = new(32 + (channels * (1 + (BlockSize * bits / 8))));

    /// <summary>For each order of predictor, what it leaves: that many differences of the samples.</summary>
    private readonly int[][] _residuals = [.. Enumerable.Range(0, MaxOrder + 1).Select(_ => new int[BlockSize])];

    private long _frameNumber;

    /// <summary>The next frame, valid until the next call.</summary>
    public ReadOnlySpan<byte> Encode(ReadOnlySpan<int> interleaved)
    {
        int count = interleaved.Length / channels;
        _frame.Clear();
        WriteHeader(count);
        for (int channel = 0; channel < channels; channel++)
        {
            for (int i = 0; i < count; i++)
            {
                _residuals[0][i] = interleaved[(i * channels) + channel];
            }

            WriteSubframe(_residuals[0].AsSpan(0, count));
        }

        _frame.PadToByte();
        _frame.Write(FlacCrc.OfFrame(_frame.Bytes), 16);
        return _frame.Bytes;
    }

    /// <summary>Folds 0, -1, 1, -2 and so on into 0, 1, 2, 3.</summary>
    private static uint Folded(int residual) => (uint)((residual << 1) ^ (residual >> 31));

    private static long FoldedSum(ReadOnlySpan<int> residuals)
    {
        long sum = 0;
        foreach (int residual in residuals)
        {
            sum += Folded(residual);
        }

        return sum;
    }

    /// <summary>The first partition is shorter, by the samples that start the predictor.</summary>
    private static Range Partition(int index, int partitions, int count, int order) =>
        Math.Max(index * count / partitions, order)..((index + 1) * count / partitions);

    private void WriteHeader(int count)
    {
        const int SyncCode = 0xFFF8;
        const int SizeFollows = 0b0111;
        _frame.Write(SyncCode, 16);
        _frame.Write(SizeFollows, 4);
        _frame.Write(Array.IndexOf(Rates, sampleRate) + 1, 4);
        _frame.Write(channels - 1, 4);
        _frame.Write(bits == 16 ? 0b1000 : 0b1100, 4);
        WriteFrameNumber(_frameNumber++);
        _frame.Write(count - 1, 16);
        _frame.Write(FlacCrc.OfHeader(_frame.Bytes), 8);
    }

    /// <summary>As UTF-8 would code it.</summary>
    private void WriteFrameNumber(long number)
    {
        int following = number < 0x80 ? 0 : (BitOperations.Log2((ulong)number) - 1) / 5;
        long lengthMark = following == 0 ? 0 : 0xFF00 >> (following + 1);
        _frame.Write(lengthMark | (number >> (6 * following)), 8);
        for (int shift = 6 * (following - 1); shift >= 0; shift -= 6)
        {
            _frame.Write(0x80 | ((number >> shift) & 0x3F), 8);
        }
    }

    private void WriteSubframe(ReadOnlySpan<int> samples)
    {
        const int Constant = 0;
        const int Verbatim = 1;
        const int Fixed = 8;
        if (!samples.ContainsAnyExcept(samples[0]))
        {
            StartSubframe(Constant, samples[..1]);
            return;
        }

        int order = BestOrder(samples.Length);
        Span<int> parameters = stackalloc int[samples.Length == BlockSize ? 1 << PartitionOrder : 1];
        ReadOnlySpan<int> residuals = _residuals[order].AsSpan(0, samples.Length);
        if (ChooseParameters(residuals, order, parameters) >= (samples.Length - order) * bits)
        {
            StartSubframe(Verbatim, samples);
            return;
        }

        StartSubframe(Fixed + order, samples[..order]);
        WriteResiduals(residuals, order, parameters);
    }

    private void StartSubframe(int type, ReadOnlySpan<int> plainSamples)
    {
        _frame.Write(type << 1, 8);
        foreach (int sample in plainSamples)
        {
            _frame.Write(sample, bits);
        }
    }

    private int BestOrder(int count)
    {
        (int best, long least) = (0, FoldedSum(_residuals[0].AsSpan(0, count)));
        for (int order = 1; order <= Math.Min(MaxOrder, count - 1); order++)
        {
            (int[] lower, int[] own) = (_residuals[order - 1], _residuals[order]);
            for (int i = order; i < count; i++)
            {
                own[i] = lower[i] - lower[i - 1];
            }

            long sum = FoldedSum(own.AsSpan(order..count));
            (best, least) = sum < least ? (order, sum) : (best, least);
        }

        return best;
    }

    /// <returns>No fewer bits than the residuals will take.</returns>
    private static long ChooseParameters(ReadOnlySpan<int> residuals, int order, Span<int> parameters)
    {
        long size = 6;
        for (int index = 0; index < parameters.Length; index++)
        {
            ReadOnlySpan<int> partition = residuals[Partition(index, parameters.Length, residuals.Length, order)];
            long sum = FoldedSum(partition);
            parameters[index] = BitOperations.Log2((ulong)(sum / partition.Length));
            size += 5 + (partition.Length * (parameters[index] + 1)) + (sum >> parameters[index]);
        }

        return size;
    }

    private void WriteResiduals(ReadOnlySpan<int> residuals, int order, ReadOnlySpan<int> parameters)
    {
        bool areWide = parameters.ContainsAnyExceptInRange(0, 14);
        _frame.Write(areWide ? 1 : 0, 2);
        _frame.Write(BitOperations.Log2((uint)parameters.Length), 4);
        for (int index = 0; index < parameters.Length; index++)
        {
            int parameter = parameters[index];
            _frame.Write(parameter, areWide ? 5 : 4);
            foreach (int residual in residuals[Partition(index, parameters.Length, residuals.Length, order)])
            {
                _frame.WriteUnary(Folded(residual) >> parameter);
                _frame.Write(Folded(residual), parameter);
            }
        }
    }
}
