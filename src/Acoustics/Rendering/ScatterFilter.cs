using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Reverb;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>A scattered response as spectra, cut into partitions on a fixed grid of lags, for each signal and then the send.</summary>
internal sealed unsafe class ScatterFilter<T>(FineStructure noise, FrameFft<T> fft, int partitionTaps, int outputs)
    where T : unmanaged, ILanes<T>
{
    private AlignedBuffer _spectra = new(0);

    public FineStructure Noise => noise;

    /// <summary>The source and the time that it is for.</summary>
    public (Source? Source, double Time) Key { get; private set; }

    public int FirstPartition { get; private set; }

    /// <summary>One past the last.</summary>
    public int EndPartition { get; private set; }

    public int Floats => _spectra.Length;

    /// <summary>Null where the response is silent.</summary>
    public float* Spectrum(int partition, int output) => partition >= FirstPartition && partition < EndPartition
        ? _spectra.Row(((partition - FirstPartition) * outputs) + output, fft.Size)
        : null;

    /// <param name="taps">Scratch, which grows as it must.</param>
    public void Design(Source source, double time, ScatteredResponse<T> response, ref float[] taps)
    {
        Key = (source, time);
        response.MoveTo(source, time, noise);
        (long first, long end) = (response.FirstLag, response.FirstLag + response.Length);
        FirstPartition = (int)(first / partitionTaps);
        EndPartition = end == first ? FirstPartition : (int)((end - 1) / partitionTaps) + 1;
        if (_spectra.Length < (EndPartition - FirstPartition) * outputs * fft.Size)
        {
            _spectra = new AlignedBuffer((EndPartition - FirstPartition) * outputs * fft.Size);
        }

        if (taps.Length < response.Length)
        {
            taps = new float[response.Length * 5 / 4];
        }

        for (int output = 0; output < outputs; output++)
        {
            response.Write(output, noise, taps);
            for (int partition = FirstPartition; partition < EndPartition; partition++)
            {
                long start = (long)partition * partitionTaps;
                (long from, long to) = (Math.Max(start, first), Math.Min(start + partitionTaps, end));
                var frame = new Span<float>(Spectrum(partition, output), fft.Size);
                frame.Clear();
                taps.AsSpan((int)(from - first), (int)(to - from)).CopyTo(frame[(int)(from - start)..]);
                fft.Forward(Spectrum(partition, output), Spectrum(partition, output));
            }
        }
    }
}
