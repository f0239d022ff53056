using RenderFarm.Acoustics.Hrtf;

namespace RenderFarm.Formats.Sofa;

/// <summary>The data of a SOFA file as impulse responses, whether it is stored as taps, spectra or second-order sections.</summary>
/// <param name="Responses">By measurement, then emitter, then receiver.</param>
internal sealed record SofaResponses(double SampleRate, int Measurements, int Emitters, int Receivers, Hrir[] Responses)
{
    private const double MaxTap = 1e15;

    /// <param name="wanted">Says in words what <paramref name="isWanted"/> asks of the number of receivers.</param>
    public static SofaResponses Read(SofaFile file, string wanted, Func<int, bool> isWanted)
    {
        string variable = Array.Find(["Data.IR", "Data.SOS", "Data.Real"], file.Has) ?? "Data.IR";
        SofaArray data = file.Required(variable, "use a SimpleFreeFieldHRIR, SimpleFreeFieldHRTF or GeneralFIR file");
        if (data.Shape is not [var measurements, var receivers, _, .. { Length: <= 1 }] || !isWanted(receivers) || data.Peak > MaxTap)
        {
            throw file.Problem($"`{variable}`, of {string.Join(" x ", data.Shape)}, "
                + $"is not responses by direction, {wanted} and tap; is it a room response?");
        }

        int emitters = data.Shape is [_, _, _, var count] ? count : 1;
        (double rate, float[][] taps) = variable switch
        {
            "Data.IR" => (file.SampleRate(), Taps(ByResponse(data))),
            "Data.SOS" => SofaSections.ImpulseResponses(file, ByResponse(data)),
            _ => SofaSpectra.ImpulseResponses(file, ByResponse(data), ByResponse(Imaginary(file, data)), receivers),
        };
        Func<int, double> delayOf = Delays(file, rate, measurements, emitters, receivers);
        return new SofaResponses(rate, measurements, emitters, receivers, [.. taps.Select((each, i) => new Hrir(each, delayOf(i)))]);
    }

    private static SofaArray Imaginary(SofaFile file, SofaArray real) =>
        file.Required("Data.Imag", "export it again") is var imaginary && imaginary.Shape.SequenceEqual(real.Shape)
            ? imaginary
            : throw file.Problem("`Data.Real` and `Data.Imag` differ in size; export it again.");

    private static float[][] Taps(SofaArray responses) =>
        [.. Enumerable.Range(0, responses.Shape[0]).Select(i => responses.Floats(i * responses.Shape[1], responses.Shape[1]))];

    /// <summary>From measurements x receivers x values x emitters to one row of values for each response.</summary>
    private static SofaArray ByResponse(SofaArray data)
    {
        (int receivers, int length) = (data.Shape[1], data.Shape[2]);
        int[] shape = [data.Values.Length / length, length];
        if (data.Shape is not [_, _, _, > 1 and var emitters])
        {
            return data with { Shape = shape };
        }

        var values = new double[data.Values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            (int rest, int emitter) = Math.DivRem(i, emitters);
            (int measurement, int withinEmitter) = Math.DivRem(rest, receivers * length);
            values[(((measurement * emitters) + emitter) * receivers * length) + withinEmitter] = data.Values[i];
        }

        return new SofaArray(values, shape);
    }

    /// <summary>A dimension of 1 stands for all measurements, or for all emitters.</summary>
    private static Func<int, double> Delays(SofaFile file, double rate, int measurements, int emitters, int receivers)
    {
        SofaArray stated = file.Optional("Data.Delay") ?? new SofaArray([0], [1]);
        double[] delays = stated.Values;
        int ownEmitters = stated.Shape is [_, _, var last] && last == emitters ? emitters : 1;
        int[] counts = [1, receivers * ownEmitters, measurements * receivers * ownEmitters];
        if (!counts.Contains(delays.Length) || delays.Max() - delays.Min() > rate / 10)
        {
            throw file.Problem("`Data.Delay` must be in samples, for each receiver of the set or of each direction; export it again.");
        }

        return response =>
        {
            (int source, int receiver) = Math.DivRem(response, receivers);
            (int measurement, int emitter) = Math.DivRem(source, emitters);
            return delays[((((measurement * receivers) + receiver) * ownEmitters) + (emitter % ownEmitters)) % delays.Length];
        };
    }
}
