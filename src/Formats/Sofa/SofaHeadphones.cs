using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Formats.Sofa;

/// <summary>Reads headphones' responses from a SOFA file. Its measurements, each a new seating, are averaged in power.</summary>
internal static class SofaHeadphones
{
    public const string Convention = "SimpleHeadphoneIR";

    /// <exception cref="InputException">The file holds something else.</exception>
    public static Headphones Read(Stream stream, string name)
    {
        using var file = new SofaFile(stream, name);
        if (file.Convention != Convention)
        {
            throw file.Problem($"its convention is `{file.Convention}`, and headphones come as {Convention}; is it meant for `hrtf`?");
        }

        var data = SofaResponses.Read(file, "2 ears", receivers => receivers == 2);
        BandCurve Ear(int ear)
        {
            float[][] seatings = [.. data.Responses.Where((_, i) => i % 2 == ear).Select(response => response.Taps)];
            return seatings.Any(taps => taps.Any(tap => tap != 0))
                ? Headphones.MeanCurveOf(seatings, data.SampleRate)
                : throw file.Problem("its responses are all zeros, for one ear or both; export it again.");
        }

        return new Headphones(Ear(0), Ear(1));
    }
}
