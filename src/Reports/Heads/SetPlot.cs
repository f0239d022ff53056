using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Hrtf;

namespace RenderFarm.Reports.Heads;

/// <summary>A picture of one HRTF set, with the left ear in the left column and the right ear in the right one.</summary>
public static class SetPlot
{
    private const double ShownSeconds = 0.004;
    private const int FrequencyRows = 200;
    private const int MedianColumns = 180;
    private const double RangeDecibels = 50;

    private static readonly int[] Ears = [0, 1];
    private static readonly int[] IldBands = [1, 7, 10, 13];

    /// <summary>Each ear round one level ring and over the median plane, and the differences between the ears, as SVG.</summary>
    public static string Svg(HrirSet set, string name, double elevation)
    {
        HrirSet ring = Ring.Of(set, elevation);
        return Figure.Svg("ring", 2, Figure.PanelHeight, [.. Waves(ring, name, elevation), .. Spectra(set, ring), .. Differences(ring)]);
    }

    private static string Side(int ear) => ear == 0 ? "Left" : "Right";

    private static IEnumerable<PlotModel> Waves(HrirSet ring, string name, double elevation)
    {
        HrirSet delayed = ring.WithDelaysInTaps();
        int taps = Math.Min((int)(ShownSeconds * ring.SampleRate), delayed.Taps);
        double[][][] waves = Array.ConvertAll(
            Ears, ear => delayed.Pairs.Select(pair => Array.ConvertAll(pair[ear].Taps[..taps], tap => (double)tap)).ToArray());
        double peak = 0.5 * waves.SelectMany(ear => ear).Max(wave => wave.Max(Math.Abs));
        return Ears.Select(ear => Ring.Panel(
                $"{name}: {Side(ear).ToLowerInvariant()} ear at {elevation:0.#}° elevation",
                Figure.Linear("Time (ms)", 0, 1000 * taps / ring.SampleRate))
            .AddPicture(waves[ear], "Pressure", -peak, peak, OxyPalettes.BlueWhiteRed(255)));
    }

    /// <summary>Round the ring, and then over the median plane. All four share one scale of colours.</summary>
    private static IEnumerable<PlotModel> Spectra(HrirSet set, HrirSet ring)
    {
        // The median plane runs from the lowest measured elevation in front, over the head, to the same elevation behind.
        double lowest = Math.Min(set.Pairs.Min(pair => pair.Direction.Elevation), 0);
        double span = 180 - (2 * lowest);
        HrirSet median = HrirComparison.Interpolate(
            set, Enumerable.Range(0, MedianColumns).Select(i => Vec3.Toward(0, lowest + (span * (i + 0.5) / MedianColumns))));

        double top = Math.Min(ring.SampleRate / 2, 20000);
        double[] frequencies = [.. Enumerable.Range(0, FrequencyRows).Select(i => top * (i + 0.5) / FrequencyRows)];
        double[][] Levels(HrirSet part, int ear) =>
            [.. part.Pairs.Select(pair => HrirCues.Spectrum(pair[ear], part.SampleRate, frequencies))];
        LinearAxis Pitch() => Figure.Linear("Frequency (kHz)", 0, top / 1000);
        LinearAxis Polar() => Figure.Linear("Polar angle (°; 0 is ahead, 90 above, 180 behind)", lowest, lowest + span, 45);

        (PlotModel Panel, double[][] Levels)[] pictures =
        [
            .. Ears.Select(ear => (Ring.Panel($"{Side(ear)} ear's spectrum", Pitch()), Levels(ring, ear))),
            .. Ears.Select(ear => (Figure.Panel($"{Side(ear)} ear in the median plane", Polar(), Pitch()), Levels(median, ear))),
        ];
        double loudest = 5 * Math.Ceiling(pictures.SelectMany(picture => picture.Levels).Max(spectrum => spectrum.Max()) / 5);
        return pictures.Select(
            picture => picture.Panel.AddPicture(picture.Levels, "dB", loudest - RangeDecibels, loudest, OxyPalettes.Viridis(255)));
    }

    private static PlotModel[] Differences(HrirSet ring)
    {
        HrirCues[] cues = HrirCues.Of(ring.Pairs, ring.SampleRate);
        PlotModel itd = Ring.ItdPanel();
        itd.AddLine(null, Ring.Azimuths.Zip(cues.Select(cue => cue.ItdMicroseconds)));

        PlotModel ild = Ring.IldPanel();
        foreach (int band in IldBands.Where(band => band < HrirCues.BandsIn(ring)))
        {
            ild.AddLine($"{HrirCues.Bands[band]:0} Hz", Ring.Azimuths.Zip(cues.Select(cue => cue.Levels[0][band] - cue.Levels[1][band])));
        }

        ild.Legends[0].LegendPosition = LegendPosition.TopLeft;
        return [itd, ild];
    }
}
