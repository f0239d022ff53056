using System.Buffers;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Signals;

namespace RenderFarm.Formats.Audio;

/// <summary>One channel of an audio file, or the mean of all, read from the file as it is needed.</summary>
internal sealed class Recording : Signal
{
    private const int ChunkSamples = 1 << 14;

    private readonly PcmFile _file;
    private readonly string _name;
    private readonly int? _channel;

    /// <param name="channel">Counted from 1, or null for the mean.</param>
    /// <exception cref="InputException">There is no such channel, or a sample is not a number.</exception>
    public Recording(PcmFile file, string name, int? channel)
        : base(file.SampleRate, file.Frames)
    {
        _file = file;
        _name = name;
        _channel = channel > file.Channels
            ? throw new InputException($"{name}: it has no channel {channel}; choose from 1 to {file.Channels}, or `mix`.")
            : channel;
        if (file.Layout.Kind == SampleKind.Float)
        {
            RequireFiniteSamples();
        }
    }

    public int FileChannels => _file.Channels;

    /// <inheritdoc cref="PcmFile.Warnings"/>
    public IReadOnlyList<string> Warnings => _file.Warnings;

    protected override void ReadInside(long start, Span<float> samples)
    {
        (int channels, int frameBytes) = (_file.Channels, _file.FrameBytes);
        int chunkFrames = Math.Max(ChunkSamples / channels, 1);
        byte[] bytes = ArrayPool<byte>.Shared.Rent(chunkFrames * frameBytes);
        float[] interleaved = ArrayPool<float>.Shared.Rent(chunkFrames * channels);
        for (int done = 0; done < samples.Length; done += chunkFrames)
        {
            Span<float> chunk = samples.Slice(done, Math.Min(chunkFrames, samples.Length - done));
            Span<byte> raw = bytes.AsSpan(0, chunk.Length * frameBytes);
            lock (_file.Stream)
            {
                _file.Stream.Position = _file.Offset + ((start + done) * frameBytes);
                if (_file.Stream.ReadAtLeast(raw, raw.Length, throwOnEndOfStream: false) < raw.Length)
                {
                    throw new InputException($"{_name}: the file became shorter while it was being read; leave it alone during a render.");
                }
            }

            _file.Decode(raw, channels == 1 ? chunk : interleaved);
            if (channels > 1)
            {
                PickChannel(interleaved, channels, chunk);
            }
        }

        ArrayPool<byte>.Shared.Return(bytes);
        ArrayPool<float>.Shared.Return(interleaved);
    }

    private void PickChannel(ReadOnlySpan<float> interleaved, int channels, Span<float> mono)
    {
        (int first, int count) = _channel is { } channel ? (channel - 1, 1) : (0, channels);
        for (int i = 0; i < mono.Length; i++)
        {
            double sum = 0;
            foreach (float sample in interleaved.Slice((i * channels) + first, count))
            {
                sum += sample;
            }

            mono[i] = (float)(sum / count);
        }
    }

    /// <summary>One NaN would spread through the reverb into all that follows it, so it is looked for before any work is done.</summary>
    private void RequireFiniteSamples()
    {
        var buffer = new float[ChunkSamples];
        for (long start = 0; start < Length; start += buffer.Length)
        {
            Read(start, buffer);
            if (!float.IsFinite(Samples.Peak(buffer)))
            {
                double seconds = (double)(start + Array.FindIndex(buffer, sample => !float.IsFinite(sample))) / SampleRate;
                throw new InputException($"{_name}: the sample at {seconds:0.####} s is NaN or infinite; mend the recording.");
            }
        }
    }
}
