using System.Runtime.InteropServices;
using NAudio.Wave;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Formats.Audio;

/// <summary>Streams interleaved samples into a WAV file, which becomes RF64 once it passes 4 GB.</summary>
public sealed class WavWriter : IAudioWriter
{
    /// <summary>Samples that wait to be normalised lie this far into the stream, clear of the header that comes later.</summary>
    private const int HeaderRoom = 4096;

    private const int ChunkSamples = 1 << 14;

    private readonly Stream _stream;
    private readonly OutputFormat _format;
    private readonly Lazy<WaveFileWriter> _writer;
    private readonly byte[] _encoded = new byte[3 * ChunkSamples];
    private readonly SampleCount _count;

    /// <param name="stream">Empty, seekable and readable too. It is left open.</param>
    /// <param name="format">It may have a peak to normalise to, but not a loudness.</param>
    public WavWriter(Stream stream, int sampleRate, OutputFormat format)
    {
        if (format.NormalizeLoudness is not null)
        {
            throw new ArgumentException("A writer meets no loudness; render with LocalRenderer.", nameof(format));
        }

        _stream = stream;
        _count = new SampleCount(format.Channels, sampleRate);
        _format = format;

        // With over two channels, a plain header would let players take them for surround speakers; a mask of 0 says that they are not.
        int bits = format.Encoding switch { SampleEncoding.Float32 => 32, SampleEncoding.Pcm24 => 24, _ => 16 };
        WaveFormat wave = format.Channels > 2 || format.ChannelMask != 0
            ? new WaveFormatExtensible(sampleRate, bits, format.Channels, bits == 32, bits, (Speakers)format.ChannelMask)
            : bits == 32 ? WaveFormat.CreateIeeeFloatWaveFormat(sampleRate, format.Channels)
            : new WaveFormat(sampleRate, bits, format.Channels);
        _writer = new(() => new WaveFileWriter(stream, wave, new WaveFileWriterOptions { EnableRf64 = true }));
        stream.Position = format.NormalizePeak is null ? 0 : HeaderRoom;
    }

    /// <exception cref="InputException">A sample has overflowed.</exception>
    public void Write(ReadOnlySpan<float> interleaved)
    {
        _count.Add(interleaved);
        if (_format.NormalizePeak is null)
        {
            Encode(interleaved);
        }
        else
        {
            _stream.Write(MemoryMarshal.AsBytes(interleaved));
        }
    }

    /// <summary>Completes the file.</summary>
    public OutputSummary Finish()
    {
        OutputSummary summary = _format.NormalizePeak is { } decibels ? Normalize(Decibels.ToAmplitude(decibels)) : _count.Summary;
        _writer.Value.Dispose();
        return summary;
    }

    /// <summary>Rewrites the waiting samples in place. No encoding is larger than a float, so writing never overtakes reading.</summary>
    private OutputSummary Normalize(double wantedPeak)
    {
        double scale = _count.Peak > 0 ? wantedPeak / _count.Peak : 1;
        var buffer = new float[ChunkSamples];
        long written = 0;
        for (long done = 0; done < _count.Samples; done += ChunkSamples)
        {
            Span<float> chunk = buffer.AsSpan(0, (int)Math.Min(ChunkSamples, _count.Samples - done));
            _stream.Position = HeaderRoom + (done * sizeof(float));
            _stream.ReadExactly(MemoryMarshal.AsBytes(chunk));
            foreach (ref float sample in chunk)
            {
                sample = (float)(sample * scale);
            }

            _stream.Position = written;
            Encode(chunk);
            written = _stream.Position;
        }

        _stream.SetLength(written);
        return _count.Summary with { Peak = (float)(_count.Peak * scale), NormalizeGain = Decibels.FromAmplitude(scale) };
    }

    private void Encode(ReadOnlySpan<float> samples)
    {
        if (_format.Encoding == SampleEncoding.Float32)
        {
            _writer.Value.Write(MemoryMarshal.AsBytes(samples));
            return;
        }

        bool wide = _format.Encoding == SampleEncoding.Pcm24;
        Span<Int24> triples = MemoryMarshal.Cast<byte, Int24>(_encoded.AsSpan());
        Span<short> pairs = MemoryMarshal.Cast<byte, short>(_encoded.AsSpan());
        for (int done = 0; done < samples.Length; done += ChunkSamples)
        {
            int count = Math.Min(ChunkSamples, samples.Length - done);
            for (int i = 0; i < count; i++)
            {
                if (wide)
                {
                    triples[i] = new Int24(SampleCount.Quantize(samples[done + i], 1 << 23));
                }
                else
                {
                    pairs[i] = (short)SampleCount.Quantize(samples[done + i], 1 << 15);
                }
            }

            _writer.Value.Write(_encoded.AsSpan(0, count * (wide ? 3 : 2)));
        }
    }
}
