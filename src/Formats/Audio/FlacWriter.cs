using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Text;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Formats.Audio;

/// <summary>Streams interleaved samples into a FLAC file (RFC 9639), of 16 bits if the format says so and else of 24.</summary>
[SuppressMessage("Design", "CA1001", Justification = "Finish releases the hash, and its finaliser does if that is never called.")]
public sealed class FlacWriter : IAudioWriter
{
    private readonly Stream _stream;
    private readonly int _bits;
    private readonly int _channelMask;
    private readonly SampleCount _count;
    private readonly FlacFrameEncoder _encoder;
    private readonly IncrementalHash _md5 = IncrementalHash.CreateHash(HashAlgorithmName.MD5);
    private readonly int[] _block;
    private readonly byte[] _hashed;
    private int _filled;

    /// <param name="stream">Empty and seekable. It is left open.</param>
    /// <param name="format">With at most eight channels, and no level to normalise to.</param>
    public FlacWriter(Stream stream, int sampleRate, OutputFormat format)
        : this(stream, sampleRate, format.Channels, format.Encoding == SampleEncoding.Pcm16 ? 16 : 24, format.ChannelMask)
    {
        if ((format.NormalizePeak ?? format.NormalizeLoudness) is not null)
        {
            throw new ArgumentException("This writer does not normalise; render with LocalRenderer.", nameof(format));
        }
    }

    private FlacWriter(Stream stream, int sampleRate, int channels, int bits, int channelMask)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(channels, OutputFormat.MaxFlacChannels);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(sampleRate, 1 << 20);
        (_stream, _bits, _channelMask) = (stream, bits, channelMask);
        _count = new SampleCount(channels, sampleRate);
        _encoder = new FlacFrameEncoder(sampleRate, channels, bits);
        _block = new int[FlacFrameEncoder.BlockSize * channels];
        _hashed = new byte[sizeof(int) * _block.Length];
        WriteMetadata(md5: new byte[16]);
    }

    /// <summary>Turns a WAV file of <see cref="WavWriter"/> into the FLAC file that the same samples would have given.</summary>
    /// <exception cref="InputException">The first stream holds no such file.</exception>
    public static void FromWav(Stream wav, Stream flac, CancellationToken cancellation = default)
    {
        PcmFile file = ReadResult(wav);
        var writer = new FlacWriter(flac, file.SampleRate, file.Channels, file.Layout.Bytes == 2 ? 16 : 24, file.ChannelMask);
        var bytes = new byte[FlacFrameEncoder.BlockSize * file.FrameBytes];
        var samples = new float[FlacFrameEncoder.BlockSize * file.Channels];
        wav.Position = file.Offset;
        for (long left = file.Frames; left > 0; left -= FlacFrameEncoder.BlockSize)
        {
            cancellation.ThrowIfCancellationRequested();
            int frames = (int)Math.Min(left, FlacFrameEncoder.BlockSize);
            wav.ReadExactly(bytes, 0, frames * file.FrameBytes);
            file.Decode(bytes.AsSpan(0, frames * file.FrameBytes), samples);
            writer.Write(samples.AsSpan(0, frames * file.Channels));
        }

        writer.Finish();
    }

    /// <inheritdoc/>
    public void Write(ReadOnlySpan<float> interleaved)
    {
        _count.Add(interleaved);
        foreach (float sample in interleaved)
        {
            _block[_filled++] = SampleCount.Quantize(sample, 1 << (_bits - 1));
            if (_filled == _block.Length)
            {
                WriteFrame();
            }
        }
    }

    /// <inheritdoc/>
    public OutputSummary Finish()
    {
        if (_filled > 0)
        {
            WriteFrame();
        }

        _stream.Position = 0;
        WriteMetadata(_md5.GetHashAndReset());
        _md5.Dispose();
        _stream.Position = _stream.Length;
        return _count.Summary;
    }

    private void WriteFrame()
    {
        int sampleBytes = _bits / 8;
        for (int i = 0; i < _filled; i++)
        {
            BinaryPrimitives.WriteInt32LittleEndian(_hashed.AsSpan(i * sampleBytes), _block[i]);
        }

        _md5.AppendData(_hashed, 0, _filled * sampleBytes);
        _stream.Write(_encoder.Encode(_block.AsSpan(0, _filled)));
        _filled = 0;
    }

    private void WriteMetadata(byte[] md5)
    {
        const int StreamInfo = 0x00;
        const int LastAndVorbisComment = 0x84;
        OutputSummary summary = _count.Summary;
        var info = new BitWriter(18);
        info.Write(FlacFrameEncoder.BlockSize, 16);
        info.Write(FlacFrameEncoder.BlockSize, 16);
        info.Write(0, 48); // The frames' least and greatest sizes are left unstated.
        info.Write(summary.SampleRate, 20);
        info.Write(summary.Channels - 1, 3);
        info.Write(_bits - 1, 5);
        info.Write(summary.Frames, 36);

        // Without a mask, players would take any three channels or more for surround loudspeakers.
        byte[] comments = summary.Channels > 2
            ? [1, 0, 0, 0, .. Counted($"WAVEFORMATEXTENSIBLE_CHANNEL_MASK=0x{_channelMask:X4}")]
            : [0, 0, 0, 0];
        _stream.Write("fLaC"u8);
        WriteBlock(StreamInfo, [.. info.Bytes, .. md5]);
        WriteBlock(LastAndVorbisComment, [.. Counted("RenderFarm"), .. comments]);

        static byte[] Counted(string text) => [(byte)text.Length, 0, 0, 0, .. Encoding.ASCII.GetBytes(text)];
    }

    private void WriteBlock(byte type, byte[] content) => _stream.Write([type, 0, 0, (byte)content.Length, .. content]);

    private static PcmFile ReadResult(Stream wav)
    {
        try
        {
            return WavReader.Read(wav, "The result");
        }
        catch (Exception error) when (error is NotSupportedException or InvalidDataException or EndOfStreamException)
        {
            throw new InputException($"The result is not a plain WAV file ({error.Message}); render it again.", error);
        }
    }
}
