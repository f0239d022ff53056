using System.Numerics;
using FftFlat;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Radiation;

namespace RenderFarm.Formats.Sofa;

/// <summary>
/// Reads a source's radiation from a SOFA file: spectra or impulse responses at microphones round it (a balloon), or the
/// coefficients of real, orthonormal spherical harmonics in ACN order. Several measurements, such as the notes of an
/// instrument, are averaged in power.
/// </summary>
internal static class DirectivityReader
{
    private const int MinDirections = 4;
    private const int MaxDirections = 20_000;

    public static Warned<MeasuredPattern> Read(Stream stream, string name)
    {
        using var file = new SofaFile(stream, name);
        return file.Convention.Contains("FreeFieldHR", StringComparison.Ordinal)
            ? throw file.Problem($"its convention is `{file.Convention}`, so it is an HRTF set; name it as the listener's `hrtf`.")
            : new(Pattern(file), file.Warnings);
    }

    private static MeasuredPattern Pattern(SofaFile file)
    {
        (Complex[] values, int[] shape, double[] frequencies) = file.Has("Data.IR") ? Transformed(file) : Spectra(file);
        bool emitterHarmonics = file.HoldsHarmonics("EmitterPosition");

        // The data is measurements x receivers x frequencies, with emitters as a fourth dimension if there are several.
        (int measurements, int terms) = shape switch
        {
            [var m, 1, _, var e] when emitterHarmonics => (m, e),
            [var m, var r, _] => (m, r),
            [var m, var r, _, 1] => (m, r),
            _ => throw file.Problem($"its data is {string.Join(" x ", shape)}; a directivity is measurements x microphones x frequencies."),
        };
        Complex Value(int m, int term, int bin) => emitterHarmonics
            ? values[(((m * frequencies.Length) + bin) * terms) + term]
            : values[(((m * terms) + term) * frequencies.Length) + bin];

        (double Centre, int[] Bins)[] bands = Bands(frequencies);
        if (bands is [] || values.All(value => value == Complex.Zero))
        {
            throw file.Problem("it holds no sound between 60 Hz and 20 kHz; export it again.");
        }

        BandCurve Magnitude(IEnumerable<int> averaged, Func<int, int, Complex> pressure) => new(bands.Select(band =>
            (band.Centre, Math.Sqrt(band.Bins.Average(bin => averaged.Sum(m => Math.Pow(pressure(m, bin).Magnitude, 2)))))));

        // The receivers are stated in the listener's axes, and the pattern is wanted in the source's.
        (Basis Listener, Basis Source)[] axes = [.. file.Axes("Listener", measurements).Zip(file.Axes("Source", measurements))];
        if (emitterHarmonics || file.HoldsHarmonics("ReceiverPosition"))
        {
            if (!double.IsInteger(Math.Sqrt(terms)))
            {
                throw file.Problem($"{terms} spherical harmonics are not a whole order; export it again.");
            }

            return new MeasuredPattern([.. Sphere.Rings(7.5).Select(direction =>
            {
                // An emitter's harmonics are in the source's axes already.
                double[][] weights = Array.ConvertAll(axes, each =>
                    Harmonics(emitterHarmonics ? direction : each.Listener.ToLocal(each.Source.ToWorld(direction)), terms));
                return (direction, Magnitude(Enumerable.Range(0, measurements), (m, bin) =>
                    Enumerable.Range(0, terms).Aggregate(Complex.Zero, (sum, term) => sum + (weights[m][term] * Value(m, term, bin)))));
            })]);
        }

        // On a turntable, each position of the source gives directions of its own.
        IGrouping<(Basis Listener, Basis Source), int>[] turns = [.. Enumerable.Range(0, measurements).GroupBy(m => axes[m])];
        Vec3[] microphones = (long)terms * turns.Length <= MaxDirections ? file.Positions("ReceiverPosition", terms) ?? [] : [];
        int fullest = turns.Max(turn => turn.Count());
        (Vec3 Direction, BandCurve Gains)[] balloon =
        [
            .. from turn in turns
               from microphone in microphones.Index()
               let direction = turn.Key.Source.ToLocal(turn.Key.Listener.ToWorld(microphone.Item.Unit()))
               let evenedOut = Math.Sqrt((double)fullest / turn.Count())
               select (direction, Magnitude(turn, (m, bin) => evenedOut * Value(m, microphone.Index, bin))),
        ];
        return balloon.DistinctBy(point => point.Direction).Count() >= MinDirections
            ? new MeasuredPattern(balloon)
            : throw file.Problem($"a directivity has microphones in {MinDirections} to {MaxDirections} directions, "
                + "and this has not; is it an HRTF set?");
    }

    private static double[] Harmonics(Vec3 direction, int terms)
    {
        var sn3d = new double[terms];
        SphericalHarmonics.Evaluate(direction, sn3d);
        return [.. sn3d.Select((value, term) => value * Math.Sqrt((2 * SphericalHarmonics.OrderOf(term)) + 1))];
    }

    /// <summary>The third octaves that have data, each with at most eight of its bins.</summary>
    private static (double, int[])[] Bands(double[] frequencies) =>
    [
        .. from centre in Directivity.ThirdOctaves
           let bins = Enumerable.Range(0, frequencies.Length)
               .Where(bin => Math.Abs(Math.Log2(frequencies[bin] / centre)) <= 1.0 / 6).ToArray()
           where bins.Length > 0
           select (centre, bins.Where((_, i) => i % (((bins.Length - 1) / 8) + 1) == 0).ToArray()),
    ];

    private static (Complex[], int[], double[]) Spectra(SofaFile file)
    {
        const string Remedy = "use a FreeFieldDirectivityTF, GeneralTF or GeneralFIR file";
        SofaArray real = file.Required("Data.Real", Remedy), frequencies = file.Required("N", Remedy);
        double[] imaginary = file.Optional("Data.Imag")?.Values ?? new double[real.Values.Length];
        return real.Shape is [_, _, var count, ..] && count == frequencies.Values.Length && imaginary.Length == real.Values.Length
            ? ([.. real.Values.Zip(imaginary, (re, im) => new Complex(re, im))], real.Shape, frequencies.Values)
            : throw file.Problem("`Data.Real`, `Data.Imag` and the frequencies in `N` differ in size; export it again.");
    }

    private static (Complex[], int[], double[]) Transformed(SofaFile file)
    {
        SofaArray responses = file.Required("Data.IR", "export it again");
        if (responses.Shape is not [var measurements, var receivers, var taps])
        {
            throw file.Problem("`Data.IR` must be measurements x microphones x taps; export it again.");
        }

        int size = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(taps, 16));
        var fft = new RealFourierTransform(size);
        double rate = file.SampleRate();
        Complex[] Transform(double[] response)
        {
            Array.Resize(ref response, size + 2);
            return fft.Forward(response).ToArray();
        }

        return (
            [.. responses.Values.Chunk(taps).SelectMany(Transform)],
            [measurements, receivers, (size / 2) + 1],
            [.. Enumerable.Range(0, (size / 2) + 1).Select(bin => bin * rate / size)]);
    }
}
