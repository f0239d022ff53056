using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Tests.Dsp;

public unsafe class FrameFftTests
{
    [Theory]
    [InlineData(512)]
    [InlineData(1024)]
    [InlineData(2048)]
    [InlineData(8192)]
    [InlineData(16384)]
    [InlineData(131072)]
    public void A_product_of_spectra_is_the_convolution_that_wraps_round_negated(int size)
    {
        float[] frame = Measure.Noise(size, 1), taps = Measure.Noise(100, 2);
        const int FirstTap = -30;
        double Delayed(int n) => n < 0 ? -frame[n + size] : n >= size ? -frame[n - size] : frame[n];
        double[] expected = [.. Enumerable.Range(0, size).Select(n => taps.Select((tap, k) => tap * Delayed(n - k - FirstTap)).Sum())];

        float[][] results = [.. Hear.Widths.Select(bits => bits switch
        {
            512 => Convolve<Lanes512>(frame, taps, FirstTap),
            256 => Convolve<Lanes256>(frame, taps, FirstTap),
            _ => Convolve<Lanes128>(frame, taps, FirstTap),
        })];

        Measure.Under(-125, Measure.ErrorDb(results[0], expected));
        Assert.All(results, result => Assert.Equal(results[0], result));
    }

    private static float[] Convolve<T>(float[] frame, float[] taps, int firstTap)
        where T : unmanaged, ILanes<T>
    {
        var fft = FrameFft<T>.OfSize(frame.Length);
        AlignedBuffer signal = fft.SpectrumOf(frame), filter = fft.SpectrumOf(taps, firstTap), sum = new(frame.Length);
        Spectra<T>.AddProduct(sum.Row(0, fft.Size), signal.Row(0, fft.Size), filter.Row(0, fft.Size), fft.Bins);
        fft.Inverse(sum.Row(0, fft.Size));
        GC.KeepAlive((fft, signal, filter));
        return sum.Span.ToArray();
    }
}
