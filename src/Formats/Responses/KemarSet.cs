using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Formats.Audio;

namespace RenderFarm.Formats.Responses;

/// <summary>
/// The built-in head. Its WAV file holds the 16-bit samples of the SOFA edition, MIT_KEMAR_normal_pinna.sofa, one direction after
/// another. Most renders load it, and starting the HDF5 reader for that would take a tenth of a short render's time.
/// </summary>
internal static class KemarSet
{
    private const int Taps = 512;
    private const double RadiusMetres = 1.4;
    private const double LowestElevation = -40;
    private const double RingSpacingDegrees = 10;

    /// <summary>From the lowest ring up. Each starts straight ahead, and goes round to the left in equal steps.</summary>
    private static readonly int[] DirectionsInRing = [56, 60, 72, 72, 72, 72, 72, 60, 56, 45, 36, 24, 12, 1];

    private static readonly Lazy<HrirSet> Loaded = new(Load);

    public static HrirSet Value => Loaded.Value;

    private static HrirSet Load()
    {
        using Stream stream = typeof(KemarSet).Assembly.GetManifestResourceStream("kemar.wav")!;
        PcmFile file = WavReader.Read(stream, "kemar");
        stream.Position = file.Offset;
        var pairs = new List<HrirPair>();
        for (int ring = 0; ring < DirectionsInRing.Length; ring++)
        {
            double elevation = LowestElevation + (ring * RingSpacingDegrees), stepDegrees = 360.0 / DirectionsInRing[ring];
            for (int step = 0; step < DirectionsInRing[ring]; step++)
            {
                Vec3 loudspeaker = Vec3.Toward(step * stepDegrees, elevation) * RadiusMetres;
                pairs.Add(ReadPair(file, loudspeaker.Unit()));
            }
        }

        return new HrirSet(file.SampleRate, pairs, RadiusMetres)
        {
            Credits = new Dictionary<string, string>
            {
                ["DatabaseName"] = "MIT",
                ["ListenerShortName"] = "KEMAR, normal pinna",
                ["License"] = "Copyright 1994 MIT Media Laboratory. Free to use, provided that the authors are cited.",
                ["Organization"] = "MIT Media Lab Machine Listening Group",
                ["References"] = "Measured by Bill Gardner and Keith Martin, 1994",
            },
        };
    }

    private static HrirPair ReadPair(PcmFile file, Vec3 direction)
    {
        Span<byte> bytes = stackalloc byte[Taps * file.FrameBytes];
        Span<float> interleaved = stackalloc float[2 * Taps];
        file.Stream.ReadExactly(bytes);
        file.Decode(bytes, interleaved);
        (float[] left, float[] right) = (new float[Taps], new float[Taps]);
        for (int tap = 0; tap < Taps; tap++)
        {
            left[tap] = interleaved[2 * tap];
            right[tap] = interleaved[(2 * tap) + 1];
        }

        return new HrirPair(direction, new Hrir(left), new Hrir(right));
    }
}
