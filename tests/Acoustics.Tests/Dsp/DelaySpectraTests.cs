using System.Numerics;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Tests.Dsp;

public unsafe class DelaySpectraTests
{
    [Theory]
    [InlineData(512)]
    [InlineData(1024)]
    [InlineData(4096)]
    public void Every_bin_is_within_its_bound_of_the_exponential(int size) => Property.Between(-100, 100).Holds(30, delay =>
        Assert.All(Hear.Widths, bits => Measure.Under(1e-4, bits switch
        {
            512 => LargestError<Lanes512>(size, delay),
            256 => LargestError<Lanes256>(size, delay),
            _ => LargestError<Lanes128>(size, delay),
        })));

    private static double LargestError<T>(int size, double delay)
        where T : unmanaged, ILanes<T>
    {
        var fft = FrameFft<T>.OfSize(size);
        var spectra = new DelaySpectra<T>(fft);
        float* factors = stackalloc float[spectra.FactorsLength];
        spectra.WriteFactors(delay, factors);
        float[] oneSample = fft.SpectrumOf([0, 1]).Span.ToArray();
        double largest = 0;
        for (int bin = 0; bin < fft.Bins; bin++)
        {
            // Bins lie at odd multiples of π over the size.
            double radians = Math.PI * Math.Round(double.Atan2Pi(oneSample[fft.Bins + bin], oneSample[bin]) * size) / size;
            ComplexLanes<T> vector = DelaySpectra<T>.At(factors, factors + (spectra.FactorsLength / 2), bin / T.Count * T.Count);
            var actual = new Complex(vector.Re[bin % T.Count], vector.Im[bin % T.Count]);
            largest = Math.Max(largest, (actual - Complex.FromPolarCoordinates(1, radians * delay)).Magnitude);
        }

        return largest;
    }
}
