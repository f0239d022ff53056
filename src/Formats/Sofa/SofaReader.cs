using RenderFarm.Acoustics.Hrtf;

namespace RenderFarm.Formats.Sofa;

/// <summary>Reads head-related impulse responses from a SOFA file (AES69).</summary>
public static class SofaReader
{
    private const int FewestDirections = 4;
    private const int MostDirections = 20_000;

    /// <exception cref="InputException">The file is not a set of HRIRs.</exception>
    public static HrirSet Read(Stream stream, string name)
    {
        using var file = new SofaFile(stream, name);
        if (file.Attribute(null, "SOFAConventions") is not ("SimpleFreeFieldHRIR" or "GeneralFIR") and var convention)
        {
            throw file.Problem($"its convention is `{convention}`, which is not a set of HRIRs; use a SimpleFreeFieldHRIR or GeneralFIR file.");
        }

        SofaArray responses = file.Required("Data.IR", "export it again");
        if (responses.Shape is not [>= FewestDirections and <= MostDirections and var count, 2, > 0 and var taps])
        {
            throw file.Problem(
                $"`Data.IR` is {string.Join(" x ", responses.Shape)}; a set has {FewestDirections} to {MostDirections} directions x 2 ears x taps.");
        }

        if (!responses.Values.AsSpan().ContainsAnyExcept(0.0))
        {
            throw file.Problem("all its responses are silent; export the set again.");
        }

        double rate = file.SampleRate();
        double[] delays = file.Optional("Data.Delay")?.Values ?? [0, 0];
        if ((delays.Length != 2 && delays.Length != 2 * count) || delays.Any(delay => Math.Abs(delay) > rate))
        {
            throw file.Problem("`Data.Delay` must give under a second, in samples, for each ear of the set or of each direction.");
        }

        // Receiver 0 is the left ear. ReceiverPosition is no guide: many older files have its signs swapped.
        Hrir Ear(int index) => new(
            Array.ConvertAll(responses.Values[(index * taps)..((index + 1) * taps)], tap => (float)tap), delays[index % delays.Length]);
        return new HrirSet(rate, [.. file.Positions("SourcePosition", count).Select((at, i) => new HrirPair(at.Direction, Ear(2 * i), Ear((2 * i) + 1)))]);
    }
}
