using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using NAudio.Wave;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Formats.Audio;

/// <summary>Streams interleaved samples into a WAV file, which becomes RF64 once it passes 4 GB.</summary>
public sealed class WavWriter
{
    /// <summary>Samples that wait to be normalised lie this far into the stream, clear of the header that comes later.</summary>
    private const int HeaderRoom = 4096;

    private const int ChunkSamples = 1 << 14;

    private readonly Stream _stream;
    private readonly int _sampleRate;
    private readonly OutputFormat _format;
    private readonly Lazy<WaveFileWriter> _writer;
    private readonly byte[] _encoded = new byte[3 * ChunkSamples];
    private long _samples;
    private float _peak;

    /// <param name="stream">Empty, seekable and readable too. It is left open.</param>
    public WavWriter(Stream stream, int sampleRate, OutputFormat format)
    {
        _stream = stream;
        _sampleRate = sampleRate;
        _format = format;
        // With over two channels, a plain header would let players take them for surround speakers; a mask of 0 says that they are not.
        int bits = format.Encoding switch { SampleEncoding.Float32 => 32, SampleEncoding.Pcm24 => 24, _ => 16 };
        WaveFormat wave = format.Channels > 2 ? new WaveFormatExtensible(sampleRate, bits, format.Channels, bits == 32, bits, Speakers.None)
            : bits == 32 ? WaveFormat.CreateIeeeFloatWaveFormat(sampleRate, format.Channels)
            : new WaveFormat(sampleRate, bits, format.Channels);
        _writer = new(() => new WaveFileWriter(stream, wave, new WaveFileWriterOptions { EnableRf64 = true }));
        stream.Position = format.NormalizePeak is null ? 0 : HeaderRoom;
    }

    /// <exception cref="InputException">A sample has overflowed.</exception>
    public void Write(ReadOnlySpan<float> interleaved)
    {
        _peak = interleaved.IsEmpty ? _peak : Math.Max(_peak, Math.Abs(TensorPrimitives.MaxMagnitude(interleaved)));
        if (!float.IsFinite(_peak))
        {
            throw new InputException($"The sound overflows near {_samples / _format.Channels / _sampleRate} s; lower the sources' levels.");
        }

        _samples += interleaved.Length;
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
        double peak = _format.NormalizePeak is { } decibels ? Normalize(Decibels.ToAmplitude(decibels)) : _peak;
        _writer.Value.Dispose();
        return new OutputSummary(_samples / _format.Channels, _format.Channels, _sampleRate, peak);
    }

    private static int Quantize(float sample, int fullScale) => (int)Math.Clamp(MathF.Round(sample * fullScale), -fullScale, fullScale - 1);

    /// <summary>Rewrites the waiting samples in place. No encoding is larger than a float, so writing never overtakes reading.</summary>
    private double Normalize(double wantedPeak)
    {
        double scale = _peak > 0 ? wantedPeak / _peak : 1;
        var buffer = new float[ChunkSamples];
        long written = 0;
        for (long done = 0; done < _samples; done += ChunkSamples)
        {
            Span<float> chunk = buffer.AsSpan(0, (int)Math.Min(ChunkSamples, _samples - done));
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
        return (float)(_peak * scale);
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
                    triples[i] = new Int24(Quantize(samples[done + i], 1 << 23));
                }
                else
                {
                    pairs[i] = (short)Quantize(samples[done + i], 1 << 15);
                }
            }

            _writer.Value.Write(_encoded.AsSpan(0, count * (wide ? 3 : 2)));
        }
    }
}
