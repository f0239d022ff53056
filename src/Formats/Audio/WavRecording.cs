using System.Buffers;
using System.Numerics.Tensors;
using NAudio.Wave;
using RenderFarm.Acoustics.Signals;
using RenderFarm.Formats.Scenes;

namespace RenderFarm.Formats.Audio;

/// <summary>One channel of a WAV file, or the mean of all, read from the file as it is needed.</summary>
internal sealed class WavRecording : Signal
{
    private const int ChunkSamples = 1 << 14;

    private readonly WaveFileReader _reader;
    private readonly SampleDecoder _decode;
    private readonly string _name;
    private readonly int? _channel;

    private WavRecording(WaveFileReader reader, SampleDecoder decode, string name, int? channel)
        : base(reader.WaveFormat.SampleRate, reader.Length / reader.WaveFormat.BlockAlign)
    {
        _reader = reader;
        _decode = decode;
        _name = name;
        _channel = channel;
    }

    public int Channels => _reader.WaveFormat.Channels;

    /// <param name="stream">Must stay open while the recording is in use.</param>
    /// <param name="channel">Counted from 1, or null for the mean.</param>
    public static WavRecording Open(Stream stream, string name, int? channel)
    {
        WaveFileReader reader = WavHeader.Read(stream, name);
        WaveFormat format = reader.WaveFormat;
        WaveFormatEncoding encoding = WavHeader.EncodingOf(format);
        SampleDecoder decode = SampleDecoders.For(encoding, format.BitsPerSample)
            ?? throw new InputException($"{name}: its encoding ({encoding}, {format.BitsPerSample} bits) cannot be read; save it as PCM or float WAV.");
        string? problem =
            format.Channels < 1 || format.BlockAlign != format.Channels * format.BitsPerSample / 8 ? "its WAV header is damaged; export it again."
            : format.SampleRate is < SceneLimits.LowestRecordingRate or > SceneLimits.HighestRecordingRate
                ? $"its sample rate of {format.SampleRate} Hz is outside {SceneLimits.LowestRecordingRate} to {SceneLimits.HighestRecordingRate} Hz; resample it."
            : reader.Length < format.BlockAlign ? "it holds no samples; export it again."
            : channel > format.Channels ? $"it has no channel {channel}; choose from 1 to {format.Channels}, or `mix`."
            : null;
        if (problem is not null)
        {
            throw new InputException($"{name}: {problem}");
        }

        var recording = new WavRecording(reader, decode, name, channel);
        if (encoding == WaveFormatEncoding.IeeeFloat)
        {
            recording.RequireFiniteSamples();
        }

        return recording;
    }

    protected override void ReadInside(long start, Span<float> samples)
    {
        (int channels, int frameBytes) = (_reader.WaveFormat.Channels, _reader.WaveFormat.BlockAlign);
        int chunkFrames = Math.Max(ChunkSamples / channels, 1);
        byte[] bytes = ArrayPool<byte>.Shared.Rent(chunkFrames * frameBytes);
        float[] interleaved = ArrayPool<float>.Shared.Rent(chunkFrames * channels);
        for (int done = 0; done < samples.Length; done += chunkFrames)
        {
            Span<float> chunk = samples.Slice(done, Math.Min(chunkFrames, samples.Length - done));
            Span<byte> raw = bytes.AsSpan(0, chunk.Length * frameBytes);
            lock (_reader)
            {
                _reader.Position = (start + done) * frameBytes;
                if (_reader.ReadAtLeast(raw, raw.Length, throwOnEndOfStream: false) < raw.Length)
                {
                    throw new InputException($"{_name}: the file became shorter while it was being read; leave it alone during a render.");
                }
            }

            _decode(raw, channels == 1 ? chunk : interleaved);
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
            if (!TensorPrimitives.IsFiniteAll<float>(buffer))
            {
                double seconds = (double)(start + Array.FindIndex(buffer, sample => !float.IsFinite(sample))) / SampleRate;
                throw new InputException($"{_name}: the sample at {seconds:0.####} s is NaN or infinite; mend the recording.");
            }
        }
    }
}
