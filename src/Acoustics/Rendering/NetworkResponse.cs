using System.Buffers;
using System.Numerics;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Reverb;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>The delay network's answer to an impulse. It is run once, and each source's send is convolved with it.</summary>
internal sealed unsafe class NetworkResponse<T>
    where T : unmanaged, ILanes<T>
{
    private readonly int _channels;
    private readonly int _maxSendLength;
    private readonly FrameFft<T> _fft;
    private readonly AlignedBuffer _spectra;

    /// <param name="network">Silent.</param>
    /// <param name="length">The samples for which it is followed.</param>
    public NetworkResponse(DelayNetwork<T> network, BlockGrid grid, int length, int maxSendLength)
    {
        (_channels, _maxSendLength) = (grid.Channels, maxSendLength);
        _fft = FrameFft<T>.OfSize((int)BitOperations.RoundUpToPowerOf2((uint)(length + maxSendLength)));
        _spectra = new AlignedBuffer(_channels * _fft.Size);

        var send = new float[grid.BlockLength];
        var output = new float[_channels * grid.BlockLength];
        for (int block = 0, done = 0; done < length; block++, done += grid.BlockLength)
        {
            send[0] = block == 0 ? 1 : 0;
            network.Process(block, send, output);
            for (int channel = 0; channel < _channels; channel++)
            {
                Span<float> heard = output.AsSpan(channel * grid.BlockLength, Math.Min(grid.BlockLength, length - done));
                heard.CopyTo(_spectra.Span[((channel * _fft.Size) + done)..]);
            }
        }

        for (int channel = 0; channel < _channels; channel++)
        {
            _fft.Forward(_spectra.Row(channel, _fft.Size), _spectra.Row(channel, _fft.Size));
        }
    }

    /// <summary>Adds the network's answer to a send into the channels, as far as they reach.</summary>
    public void AddTo(float[][] channels, ReadOnlySpan<float> send)
    {
        int size = _fft.Size;
        float[] scratch = ArrayPool<float>.Shared.Rent(2 * size);
        Span<float> product = scratch.AsSpan(size, size);
        _fft.WriteSpectrum(send[..Math.Min(send.Length, _maxSendLength)], 0, scratch);
        fixed (float* sendSpectrum = scratch)
        {
            for (int channel = 0; channel < _channels; channel++)
            {
                Spectra<T>.WriteProduct(sendSpectrum + size, sendSpectrum, _spectra.Row(channel, size), _fft.Bins);
                _fft.Inverse(sendSpectrum + size);
                Samples.Add(channels[channel], product[..Math.Min(size, channels[channel].Length)]);
            }
        }

        ArrayPool<float>.Shared.Return(scratch);
    }
}
