using System.Numerics.Tensors;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Signals;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>
/// Renders sources that come from everywhere. Each is made into as many independent signals as the receiver's diffuse field takes: a
/// noise by drawing it again, and any other sound by filters. One thread's; the result depends on the block alone.
/// </summary>
internal sealed unsafe class DiffuseRenderer<T>(PreparedScene<T> scene)
    where T : unmanaged, ILanes<T>
{
    private readonly int _signals = scene.DiffuseMix.Inputs;
    private readonly int _blockLength = scene.Grid.BlockLength;
    private readonly FrameFft<T> _fft = FrameFft<T>.OfSize(scene.Grid.ConvolutionSize);
    private readonly DiffuseMixer<T> _mixer = new(scene.DiffuseMix, scene.Grid);
    private readonly AlignedBuffer _input = new(scene.Grid.ConvolutionSize);
    private readonly AlignedBuffer _product = new(scene.Grid.ConvolutionSize);

    public void Render(ReadOnlySpan<Emitter<T>> sources, int block, Span<float> paths)
    {
        foreach (Emitter<T> source in sources)
        {
            long first = ((long)block * _blockLength) - scene.Grid.LeadIn - (long)Math.Round(source.StartSample);
            if (_signals == 1 || source.Source.Played.Redrawn(0) is not null)
            {
                AddRedrawn(source, first);
            }
            else
            {
                AddFiltered(source, first);
            }
        }

        _mixer.MixInto(paths);
    }

    private void AddRedrawn(Emitter<T> source, long first)
    {
        Span<float> samples = _input.Span[.._blockLength];
        for (int index = 0; index < _signals; index++)
        {
            Signal signal = index == 0 ? source.Signal : ResampledSignal.At(scene.Grid.SampleRate, source.Source.Played.Redrawn(index)!);
            signal.Read(first, samples);
            Add(index, samples, source.Amplitude);
        }
    }

    /// <summary>By overlap-save.</summary>
    private void AddFiltered(Emitter<T> source, long first)
    {
        int size = _fft.Size;
        int history = size - _blockLength;
        source.Signal.Read(first - history, _input.Span);
        if (Samples.AreSilent(_input.Span))
        {
            return;
        }

        _fft.Forward(_input.Row(0, size), _input.Row(0, size));
        for (int index = 0; index < _signals; index++)
        {
            _product.Span.Clear();
            Spectra<T>.AddProduct(_product.Row(0, size), _input.Row(0, size), scene.Decorrelators[index].Row(0, size), _fft.Bins);
            _fft.Inverse(_product.Row(0, size));
            Add(index, _product.Span[history..], source.Amplitude);
        }
    }

    private void Add(int index, Span<float> samples, double amplitude)
    {
        TensorPrimitives.Multiply(samples, (float)amplitude, samples);
        Samples.Add(_mixer.Signal(index), samples);
    }
}
