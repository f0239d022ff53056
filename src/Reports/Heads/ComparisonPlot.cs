using MathNet.Numerics;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Hrtf;

namespace RenderFarm.Reports.Heads;

/// <summary>A picture of one HRTF set over another. The reference is drawn solid, and the set that is judged dashed.</summary>
public static class ComparisonPlot
{
    private const double LowestFrequency = 200;
    private const int SpectrumPoints = 300;

    private static readonly Vec3[] Examples = [Vec3.Toward(0, 0), Vec3.Toward(60, 0), Vec3.Toward(180, 0), Vec3.Toward(-30, 45)];

    /// <summary>The cues round the horizontal plane, spectra at four directions, and where the errors lie, as SVG.</summary>
    public static string Svg(HrirSet reference, string referenceName, HrirSet other, string otherName, HrirInterpolation interpolation)
    {
        HrirSet truth = HrirComparison.LeftOut(reference, other);
        HrirSet made = HrirComparison.Interpolate(other, truth.Pairs.Select(pair => pair.Direction), interpolation);
        int bands = HrirCues.BandsIn(truth, made);
        HrirCues[] CuesOf(HrirSet set) => HrirCues.Of(set.Pairs, set.SampleRate, bands);
        double[][] differences = [.. CuesOf(made).Zip(CuesOf(truth), Difference)];
        double gain = differences.Average(direction => direction.Average());
        double[][] errors = Array.ConvertAll(differences, direction => Array.ConvertAll(direction, difference => difference - gain));

        PlotModel itd = Ring.ItdPanel(), ild = Ring.IldPanel();
        void DrawRing(string name, HrirSet ring, LineStyle style)
        {
            HrirCues[] cues = CuesOf(ring);
            itd.AddLine(name, Ring.Azimuths.Zip(cues.Select(cue => cue.ItdMicroseconds))).LineStyle = style;
            ild.AddLine(name, Ring.Azimuths.Zip(cues.Select(cue => cue.IldDecibels))).LineStyle = style;
        }

        DrawRing($"{referenceName} (reference)", Ring.Of(reference, 0), LineStyle.Solid);
        DrawRing($"{otherName} ({interpolation.ToString().ToLowerInvariant()})", Ring.Of(other, 0, interpolation), LineStyle.Dash);
        IEnumerable<PlotModel> spectra = Examples
            .Select(example => truth.Pairs.Index().MaxBy(pair => pair.Item.Direction.Dot(example)).Index)
            .Select(index => Spectra(truth, made, index, gain));
        PlotModel[] panels = [itd.WithLegendBelow(), ild.WithLegendBelow(), .. spectra, ByBand(errors, bands), Map(truth, errors)];
        return Figure.Svg("compare", 2, Figure.PanelHeight, panels);
    }

    /// <summary>In decibels: the left ear's bands, and then the right ear's.</summary>
    private static double[] Difference(HrirCues made, HrirCues truth) =>
        [.. made.Levels.SelectMany(ear => ear).Zip(truth.Levels.SelectMany(ear => ear), (a, b) => a - b)];

    private static double Rms(IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));

    private static PlotModel Spectra(HrirSet truth, HrirSet made, int index, double gainDecibels)
    {
        double top = Math.Min(Math.Min(truth.SampleRate, made.SampleRate) / 2, 18000);
        double[] frequencies = Generate.LogSpaced(SpectrumPoints, Math.Log10(LowestFrequency), Math.Log10(top));
        Vec3 direction = truth.Pairs[index].Direction;
        PlotModel model = Figure.Panel(
            $"Azimuth {(int)Math.Round(direction.Azimuth)}°, elevation {(int)Math.Round(direction.Elevation)}°",
            Figure.Hertz(LowestFrequency, top),
            Figure.Linear("Level (dB)"));
        void Draw(string name, HrirSet set, int ear, double offset, LineStyle style)
        {
            double[] levels = HrirCues.Spectrum(set.Pairs[index][ear], set.SampleRate, frequencies);
            string side = ear == 0 ? "left" : "right";
            LineSeries line = model.AddLine($"{name}, {side}", frequencies.Zip(levels, (f, dB) => (f, dB + offset)));
            (line.Color, line.LineStyle) = (Figure.Colours[ear], style);
        }

        for (int ear = 0; ear < 2; ear++)
        {
            Draw("reference", truth, ear, gainDecibels, LineStyle.Solid);
            Draw("set", made, ear, 0, LineStyle.Dash);
        }

        return model.WithLegendBelow();
    }

    private static PlotModel ByBand(double[][] errors, int bands)
    {
        PlotModel model = Figure.Panel(
            $"Spectral error over {errors.Length} directions: {Rms(errors.SelectMany(direction => direction)):0.00} dB",
            Figure.Hertz(300, 16000),
            Figure.Linear("RMS error (dB)", 0));
        model.Axes[1].MinimumRange = 1;
        model.Axes[1].AbsoluteMinimum = 0;
        model.Axes[1].MaximumPadding = 0.1;
        for (int ear = 0; ear < 2; ear++)
        {
            IEnumerable<double> levels = Enumerable.Range(ear * bands, bands).Select(band => Rms(errors.Select(error => error[band])));
            model.AddLine(ear == 0 ? "left ear" : "right ear", HrirCues.Bands.Zip(levels)).MarkerType = MarkerType.Circle;
        }

        return model.WithLegendBelow();
    }

    private static PlotModel Map(HrirSet truth, double[][] errors)
    {
        PlotModel model = Ring.Panel("Spectral error at each direction", Figure.Linear("Elevation (°)", -90, 90, 30));
        var dots = new ScatterSeries { MarkerType = MarkerType.Circle, MarkerSize = 3, MarkerStrokeThickness = 0 };
        dots.Points.AddRange(truth.Pairs.Zip(
            errors, (pair, error) => new ScatterPoint(pair.Direction.Azimuth, pair.Direction.Elevation, value: Rms(error))));
        model.Axes.Add(new LinearColorAxis
        {
            Position = AxisPosition.Right,
            Title = "dB",
            Minimum = 0,
            Maximum = Math.Max(Math.Ceiling(dots.Points.Max(dot => dot.Value)), 1),
            Palette = OxyPalettes.Viridis(255),
        });
        model.Series.Add(dots);
        return model;
    }
}
