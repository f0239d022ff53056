using System.Numerics;
using OxyPlot;
using OxyPlot.Legends;
using OxyPlot.Series;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Reports;

/// <summary>Pictures of heads and headphones, as SVG documents.</summary>
public static class HrtfPlots
{
    private const int AzimuthStep = 2;

    /// <summary>The left ear in time and in frequency, and the differences between the ears, round one level ring.</summary>
    public static string Ring(HrirSet set, string name, double elevation)
    {
        double[] azimuths = [.. Enumerable.Range(0, (360 / AzimuthStep) + 1).Select(i => (AzimuthStep * i) - 180.0)];
        HrirSet ring = HrirComparison.Interpolate(set, azimuths.Select(azimuth => Vec3.Toward(azimuth, elevation)));
        HrirCues[] cues = HrirCues.Of(ring.Pairs, ring.SampleRate);
        PlotModel Panel(string title, string up, double min = double.NaN, double max = double.NaN) =>
            Figure.Panel(title, Figure.Linear("Azimuth (°; 90 is left)", -180, 180, 45), Figure.Linear(up, min, max));

        double[][] waves = [.. ring.WithDelaysInTaps().Pairs.Select(
            pair => pair.Left.Taps.Take((int)(0.004 * ring.SampleRate)).Select(tap => (double)tap).ToArray())];
        double peak = 0.5 * waves.Max(wave => wave.Max(Math.Abs)), top = Math.Min(ring.SampleRate / 2, 20000);
        double[] frequencies = [.. Enumerable.Range(0, 200).Select(i => top * (i + 0.5) / 200)];
        double[][] spectra = [.. ring.Pairs.Select(pair => HrirCues.Spectrum(pair.Left, ring.SampleRate, frequencies))];
        double loudest = 5 * Math.Ceiling(spectra.Max(spectrum => spectrum.Max()) / 5);

        PlotModel itd = Panel("Time difference, 200 to 1500 Hz", "Left ear earlier (µs)"),
            ild = Panel("Level difference", "Left ear louder (dB)");
        itd.AddLine(null, azimuths.Zip(cues.Select(cue => cue.ItdMicroseconds)));
        foreach (int band in new[] { 1, 7, 10, 13 })
        {
            ild.AddLine($"{HrirCues.Bands[band]:0} Hz", azimuths.Zip(cues.Select(cue => cue.Levels[0][band] - cue.Levels[1][band])));
        }

        ild.Legends[0].LegendPosition = LegendPosition.TopLeft;
        return Figure.Svg(
            "ring",
            2,
            Figure.PanelHeight,
            Panel($"{name}: left ear at {elevation:0.#}° elevation", "Time (ms)", 0, 1000 * waves[0].Length / ring.SampleRate)
                .AddPicture(waves, "Pressure", -peak, peak, OxyPalettes.BlueWhiteRed(255)),
            Panel("Left ear's spectrum", "Frequency (kHz)", 0, top / 1000)
                .AddPicture(spectra, "dB", loudest - 50, loudest, OxyPalettes.Viridis(255)),
            itd,
            ild);
    }

    public static string PolesAndZeros(CapzFit fit, string name)
    {
        const double Reach = 1.6;
        PlotModel model = Figure.Panel(
            $"{name}: J = {fit.ErrorDecibels:0.0} dB", Figure.Linear("Real", -Reach, Reach, 0.5),
            Figure.Linear("Imaginary", -Reach, Reach, 0.5));
        model.PlotType = PlotType.Cartesian;
        model.AddLine(null, Enumerable.Range(0, 361).Select(degree => (double.CosPi(degree / 180.0), double.SinPi(degree / 180.0)))).Color =
            OxyColors.Gray;

        void Mark(string title, IEnumerable<Complex> roots, MarkerType marker, OxyColor colour)
        {
            var series = new ScatterSeries
            {
                Title = title,
                MarkerType = marker,
                MarkerStroke = colour,
                MarkerFill = OxyColors.White,
                MarkerStrokeThickness = 1.5,
            };
            series.Points.AddRange(roots.Select(root => new ScatterPoint(root.Real, root.Imaginary, size: 4)));
            model.Series.Add(series);
        }

        Mark($"{fit.Zeros.Count} zeros: left ear, source ahead", fit.Zeros, MarkerType.Circle, Figure.Colours[0]);
        Mark($"{fit.Poles.Count} common poles", fit.Poles, MarkerType.Cross, Figure.Colours[1]);
        return Figure.Svg("roots", 1, Figure.PanelWidth, model);
    }

    public static string Equalization(Headphones headphones, string name)
    {
        double[] frequencies = [.. Enumerable.Range(0, 480).Select(i => 20 * double.Exp2(i / 48.0))];
        double reference = (headphones.Left.At(1000) + headphones.Right.At(1000)) / 2;
        PlotModel Panel(string ear, BandCurve measured, BandCurve correction)
        {
            PlotModel model = Figure.Panel($"{name}: {ear} ear", Figure.Hertz(20, 20000), Figure.Linear("dB", -30, 25, 10));
            model.AddLine("measured", frequencies.Select(f => (f, measured.At(f) - reference)));
            model.AddLine("correction", frequencies.Select(f => (f, correction.At(f))));
            model.AddLine("together", frequencies.Select(f => (f, measured.At(f) - reference + correction.At(f))));
            model.Legends[0].LegendPosition = LegendPosition.BottomLeft;
            return model;
        }

        BandCurve[] corrections = headphones.Correction();
        return Figure.Svg("phones", 2, Figure.PanelHeight, Panel("left", headphones.Left, corrections[0]),
            Panel("right", headphones.Right, corrections[1]));
    }
}
